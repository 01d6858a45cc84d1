package store_test

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"sync/atomic"
	"testing"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

func newStack(t *testing.T) *stacktest.Stack {
	t.Helper()
	t.Parallel()
	return stacktest.New(t).CreateTopics()
}

// run starts a store; its methods wait for it to catch up.
func run(t *testing.T, stack *stacktest.Stack, log store.Log, repairEvery time.Duration) *store.Store {
	s := store.NewStore(log, stack.Redis(), store.Config{
		StateTopic: stack.Config.Kafka.StateTopic, PlanTopic: stack.Config.Kafka.PlansTopic,
		RepairEvery: repairEvery, CheckpointEvery: 10,
	})
	var running sync.WaitGroup
	running.Go(func() { _ = s.Run(t.Context()) }) // no test here replaces the topic
	t.Cleanup(running.Wait)
	return s
}

// advance records the next version of the project bridge.
func advance(ctx context.Context, s *store.Store, message string) (*store.Record, error) {
	parent, err := s.Load(ctx, "bridge")
	if err != nil {
		return nil, err
	}
	return s.Write(ctx, "bridge", parent, store.Record{Project: replan.State{Version: parent.Version() + 1}, Message: []byte(message)})
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantLatest(t *testing.T, s *store.Store, message string) {
	t.Helper()
	stacktest.Eventually(t, func() error {
		record, err := s.Latest(t.Context(), "bridge")
		if err == nil && (record == nil || string(record.Message) != message) {
			t.Fatalf("the latest record is %+v, want that of %q", record, message)
		}
		return err
	})
}

func TestOfStoresThatStartAndWriteAtOnceAtMostOneWinsEachVersion(t *testing.T) {
	stack := newStack(t)
	var winners sync.Map
	var writers sync.WaitGroup
	for writer := range 4 {
		s := run(t, stack, stack.Kafka(), 20*time.Millisecond)
		writers.Go(func() {
			for won := 0; won < 10; {
				record, err := advance(t.Context(), s, fmt.Sprint("writer ", writer))
				if errors.Is(err, store.ErrConflict) {
					continue
				}
				if err != nil {
					t.Error(err)
					return
				}
				if other, taken := winners.LoadOrStore(record.Version(), writer); taken {
					t.Errorf("writers %d and %d both won version %d", writer, other, record.Version())
				}
				won++
			}
		})
	}
	writers.Wait()
}

func TestAPlanThatWasRecordedIsPublishedWithItsTraceByAnyReplica(t *testing.T) {
	stack := newStack(t)
	writer := run(t, stack, stack.Kafka(), time.Hour)
	parent, err := writer.Load(t.Context(), "bridge")
	must(t, err)
	_, err = writer.Write(t.Context(), "bridge", parent, store.Record{
		Project: replan.State{Version: 1}, Message: []byte("one"), Trace: map[string]string{"traceparent": "parent"},
	})
	must(t, err)

	client := stack.Kafka()
	run(t, stack, client, 20*time.Millisecond)
	stacktest.Eventually(t, func() error {
		plans, err := client.ReadAll(t.Context(), stack.Config.Kafka.PlansTopic)
		if err == nil && (len(plans) == 0 || string(plans[0].Value) != "one" || plans[0].Header("traceparent") != "parent") {
			err = fmt.Errorf("the plans are %+v", plans)
		}
		return err
	})
}

// viewedLog shows a store the state topic through view, one record a fetch.
type viewedLog struct {
	store.Log
	topic string
	view  func(event.Record) (visible bool)
}

func (l viewedLog) Fetch(ctx context.Context, topic string, partition int, from store.Position, wait time.Duration) (store.Fetched, error) {
	fetched, err := l.Log.Fetch(ctx, topic, partition, from, wait)
	if topic == l.topic && len(fetched.Records) > 0 {
		fetched.Records, fetched.Next = fetched.Records[:1], fetched.After[0]
		if string(fetched.Records[0].Key) == "bridge" && !l.view(fetched.Records[0]) {
			fetched.Records = nil
		}
	}
	return fetched, err
}

func TestAStoreResumesFromACheckpoint(t *testing.T) {
	stack := newStack(t)
	first := run(t, stack, stack.Kafka(), time.Hour)
	for i := range 50 {
		_, err := advance(t.Context(), first, fmt.Sprint(i))
		must(t, err)
	}
	stacktest.Eventually(t, func() error {
		var read atomic.Int32
		wantLatest(t, run(t, stack, viewedLog{stack.Kafka(), stack.Config.Kafka.StateTopic, func(event.Record) bool {
			read.Add(1)
			return true
		}}, time.Hour), "49")
		if read.Load() >= 50 {
			return errors.New("it read every record")
		}
		return nil
	})
}

// sleepyLog lets time pass before and after each write.
type sleepyLog struct {
	store.Log
	before, after func()
}

func (l sleepyLog) Append(ctx context.Context, r event.Record) (int64, error) {
	l.before()
	defer l.after()
	return l.Log.Append(ctx, r)
}

func TestAWriterThatSleptThroughCompactionDoesNotTakeItselfForTheWinner(t *testing.T) {
	stack := newStack(t)
	topic := stack.Config.Kafka.StateTopic
	owner := run(t, stack, stack.Kafka(), 20*time.Millisecond)
	must(t, owner.Wait(t.Context()))

	// The sleeper's reading stalls from the winner until the repair, and by then the winner is erased.
	repaired, written := make(chan struct{}), make(chan struct{})
	var erased atomic.Bool
	sleeper := run(t, stack, sleepyLog{
		Log: viewedLog{stack.Kafka(), topic, func(r event.Record) bool {
			if r.Header("evenkeel-copy") != "" {
				// A writer that did not wait for the end of the log has this long to return.
				select {
				case <-written:
				case <-time.After(200 * time.Millisecond):
				}
			}
			<-repaired
			return erased.Swap(true)
		}},
		before: func() {
			_, err := advance(t.Context(), owner, "winner")
			must(t, err)
		},
		after: func() {
			defer close(repaired)
			client := stack.Kafka()
			stacktest.Eventually(t, func() error {
				records, err := client.ReadAll(t.Context(), topic)
				if err == nil && !slices.ContainsFunc(records, func(r event.Record) bool { return r.Header("evenkeel-copy") != "" }) {
					err = errors.New("there is no copy yet")
				}
				return err
			})
		},
	}, time.Hour)
	_, err := advance(t.Context(), sleeper, "rival")
	close(written)
	if !errors.Is(err, store.ErrConflict) {
		t.Fatalf("the rival's write gave %v", err)
	}
	wantLatest(t, sleeper, "winner")
}

func TestStateOpensAfterTheBrokerHasCompactedIt(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t).CreateTopics(func(topic *kafka.Topic) { delete(topic.Configs, "min.compaction.lag.ms") })
	client := stack.Kafka()
	first := run(t, stack, client, time.Hour)
	for i := range 5 {
		_, err := advance(t.Context(), first, fmt.Sprint(i))
		must(t, err)
	}
	stack.Fake().Compact()
	records, err := client.ReadAll(t.Context(), stack.Config.Kafka.StateTopic)
	must(t, err)
	if len(records) > 3 {
		t.Fatalf("compaction left %d records", len(records))
	}
	second := run(t, stack, client, time.Hour)
	wantLatest(t, second, "4")
	if record, err := advance(t.Context(), second, "5"); err != nil || record.Version() != 6 {
		t.Errorf("the next record is %+v, %v", record, err)
	}
}

// throttledLog is under a quota while throttled is set, and counts the rounds of repair.
type throttledLog struct {
	store.Log
	throttled     atomic.Bool
	rounds, total atomic.Int64
}

func (l *throttledLog) Throttled() time.Duration {
	if l.rounds.Add(1); l.throttled.Load() {
		l.total.Add(1)
	}
	return time.Duration(l.total.Load())
}

func TestUnderAQuotaAPlanIsLeftToItsWriter(t *testing.T) {
	stack := newStack(t)
	client := stack.Kafka()
	log := &throttledLog{Log: client}
	log.throttled.Store(true)
	_, err := advance(t.Context(), run(t, stack, log, 10*time.Millisecond), "one")
	must(t, err)
	plans := func() int {
		records, err := client.ReadAll(t.Context(), stack.Config.Kafka.PlansTopic)
		must(t, err)
		return len(records)
	}
	for until := log.rounds.Load() + 10; log.rounds.Load() < until; {
		if plans() > 0 {
			t.Fatal("the plan was published")
		}
	}
	log.throttled.Store(false)
	stacktest.Eventually(t, func() error {
		if plans() == 0 {
			return errors.New("the plan is not published")
		}
		return nil
	})
}

// halfAwayLog fails the writes to partition 1 of a topic, and counts them and the rounds of repair.
type halfAwayLog struct {
	throttledLog
	topic  string
	failed atomic.Int64
}

func (l *halfAwayLog) Append(ctx context.Context, r event.Record) (int64, error) {
	if r.Topic == l.topic && r.Partition == 1 {
		l.failed.Add(1)
		return 0, context.DeadlineExceeded
	}
	return l.Log.Append(ctx, r)
}

func TestAPartitionThatIsAwayCostsARoundOfRepairsOneWait(t *testing.T) {
	stack := newStack(t)
	writer := run(t, stack, stack.Kafka(), time.Hour)
	must(t, writer.Wait(t.Context()))
	for i := range 20 {
		_, err := writer.Write(t.Context(), fmt.Sprint(i), &store.Record{}, store.Record{Project: replan.State{Version: 1}, Message: []byte("one")})
		must(t, err)
	}
	log := &halfAwayLog{topic: stack.Config.Kafka.PlansTopic}
	log.Log = stack.Kafka()
	run(t, stack, log, 10*time.Millisecond)
	stacktest.Eventually(t, func() error {
		if log.failed.Load() < 10 {
			return errors.New("few repairs have been tried")
		}
		return nil
	})
	if failed, rounds := log.failed.Load(), log.rounds.Load(); failed > rounds {
		t.Errorf("%d rounds waited for %d writes", rounds, failed)
	}
}
