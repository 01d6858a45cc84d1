package consumer_test

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/twmb/franz-go/pkg/kgo"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

// blindLog keeps a replica from reading a topic, so that it misses what happens to it meanwhile.
type blindLog struct {
	store.Log
	topic      string
	withoutIDs bool
	blind      sync.RWMutex
}

func (l *blindLog) wrap(s *setup) { l.Log, s.log = s.log, l }

func (l *blindLog) Fetch(ctx context.Context, topic string, partition int, from store.Position, wait time.Duration) (store.Fetched, error) {
	if topic == l.topic {
		if !l.blind.TryRLock() {
			return store.Fetched{}, errors.New("the broker cannot be reached")
		}
		defer l.blind.RUnlock()
	}
	return l.Log.Fetch(ctx, topic, partition, from, min(wait, 100*time.Millisecond))
}

func (l *blindLog) TopicID(ctx context.Context, topic string, partition int) (string, error) {
	if l.withoutIDs {
		return "", nil
	}
	return l.Log.TopicID(ctx, topic, partition)
}

func (l *blindLog) during(change func()) {
	l.blind.Lock()
	defer l.blind.Unlock()
	time.Sleep(50 * time.Millisecond) // for the next fetch to fail
	change()
}

// logLines holds what a replica has logged.
type logLines struct{ lines sync.Map }

func (l *logLines) Write(line []byte) (int, error) {
	l.lines.Store(string(line), true)
	return len(line), nil
}

func (l *logLines) wrap(s *setup) { s.store.Logger = slog.New(slog.NewTextHandler(l, nil)) }

// find fails unless one line has all the parts.
func (l *logLines) find(parts ...string) error {
	var all strings.Builder
	for line := range l.lines.Range {
		if !slices.ContainsFunc(parts, func(part string) bool { return !strings.Contains(line.(string), part) }) {
			return nil
		}
		all.WriteString(line.(string))
	}
	return fmt.Errorf("no line has %q in\n%s", parts, &all)
}

// sendStamped sends on partition 0 as a producer does that sets its own timestamps.
func (w *world) sendStamped(at time.Time, records ...event.Record) {
	w.t.Helper()
	for _, r := range records {
		r.Topic, r.Time = w.topics.EventsTopic, at
		w.append(r)
	}
}

func (w *world) wantTasks(last string, want int) {
	w.t.Helper()
	if got := len(w.awaitPlanOf("bridge", last).Plan.Tasks); got != want {
		w.t.Errorf("the plan has %d tasks, want %d", got, want)
	}
}

func TestEveryEventOfAReplacedTopicThatHasRegrownIsPlanned(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		at         time.Time
		withoutIDs bool
		logs       store.Cause
	}{
		"new timestamps":             {logs: store.Replaced},
		"old timestamps":             {at: time.Now().Add(-time.Hour), logs: store.Replaced},
		"a broker without topic ids": {withoutIDs: true, logs: store.Truncated},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			log, logged := &blindLog{topic: w.topics.EventsTopic, withoutIDs: c.withoutIDs}, &logLines{}
			w.start(log.wrap, logged.wrap)
			w.sendOn(0, append([]event.Record{define("bridge")}, addTasks("a", 9)...)...)
			w.awaitCommitted()
			log.during(func() {
				w.makeAnew(w.topics.EventsTopic)
				w.sendStamped(c.at, addTasks("b", 30)...)
			})
			w.wantTasks("b29", 3+9+30)
			w.must(logged.find(string(c.logs), "partition=0"))
		})
	}
}

func TestEveryEventAfterATruncationIsPlannedThoughTheLogHasRegrown(t *testing.T) {
	t.Parallel()
	for name, meanwhile := range map[string]func(*world, *blindLog, *replica, func()) bool{
		"while the replica runs": func(_ *world, log *blindLog, _ *replica, truncate func()) bool {
			log.during(truncate)
			return false
		},
		"between two owners": func(_ *world, _ *blindLog, first *replica, truncate func()) bool {
			first.stop()
			truncate()
			return true
		},
	} {
		t.Run(name, func(t *testing.T) {
			w := exclusiveWorld(t)
			log, logged := &blindLog{topic: w.topics.EventsTopic}, &logLines{}
			first := w.start(log.wrap, logged.wrap)
			w.sendOn(0, define("bridge"), addTask("bridge", "kept"))
			restore := w.BackUp(w.topics.EventsTopic, 0)
			w.sendOn(0, addTasks("lost", 3)...)
			w.awaitCommitted()
			// The log ends where it did, so no later record gives the loss away.
			if meanwhile(w, log, first, func() { restore(); w.sendOn(0, addTasks("new", 3)...) }) {
				w.start(logged.wrap)
			}
			w.wantTasks("new2", 3+1+3+3)
			w.must(logged.find("the log was truncated", "partition=0", "offset=5"))
			if stacktest.Real() { // the embedded broker does not say where logs diverge
				w.must(logged.find("resume=2", "lost=3"))
			}
		})
	}
}

func TestAFaithfulCopyOfTheEventsTopicIsNotPlannedAgain(t *testing.T) {
	w := newWorld(t)
	first := w.start(neverCommitting)
	w.sendOn(0, addTask("bridge", "early"), define("bridge"))
	w.awaitPlanOf("bridge", "define")
	first.stop()
	records := w.read(w.topics.EventsTopic)
	w.makeAnew(w.topics.EventsTopic)
	for _, r := range records {
		w.append(r)
	}
	w.sendOn(0, addTask("bridge", "a"))
	w.start()
	// Judged a second time, the early change would apply.
	w.wantTasks("a", 3+1)
}

func TestAReplicaForgetsStateThatTheLogHasLostThoughItHasRegrown(t *testing.T) {
	w := exclusiveWorld(t)
	log, logged := &blindLog{topic: w.topics.StateTopic}, &logLines{}
	w.start(log.wrap, logged.wrap)
	w.send(define("bridge"))
	w.awaitCommitted()
	partition := store.PartitionOf([]byte("bridge"), 2)
	restore := w.BackUp(w.topics.StateTopic, partition)
	w.send(addTask("bridge", "lost"))
	w.awaitCommitted()
	log.during(func() {
		restore()
		w.append(event.Record{Topic: w.topics.StateTopic, Partition: partition, Key: []byte("erased")})
	})
	w.eventually(func() error { return logged.find("the log was truncated", w.topics.StateTopic) })
	// Built on the record that other replicas see, it is version 2 again.
	w.send(addTask("bridge", "a"))
	w.wantTasks("a", 3+1)
}

func TestEventsOfATopicMadeAnewAreNotTakenForRedeliveries(t *testing.T) {
	w := newWorld(t)
	first := w.start()
	w.sendOn(0, define("bridge"), addTask("bridge", "a"), addTask("bridge", "b"))
	w.awaitCommitted()
	first.stop()

	w.makeAnew(w.topics.EventsTopic)
	w.sendOn(0, addTask("bridge", "c"))
	w.start(onAssignment(func(a *consumer.Assignment) { a.Offsets[0] = store.Position{Offset: 3} })) // as if the commit had outlived the topic
	if p := w.awaitPlanOf("bridge", "c").Plan; len(p.Tasks) != 6 {
		t.Errorf("the plan has %d tasks, want 6", len(p.Tasks))
	}
}

func TestAPlanTopicMadeAnewGetsEachProjectsLastPlanBack(t *testing.T) {
	w := newWorld(t)
	w.start()
	w.send(define("bridge"), define("road"))
	w.audit()
	w.makeAnew(w.topics.PlansTopic)
	w.awaitPlanOf("bridge", "define")
	w.awaitPlanOf("road", "define")
	w.audit()
}

// laggingLog counts two partitions for a second after it has seen a new topic id, as cached metadata may.
type laggingLog struct {
	store.Log
	seen sync.Map // topic id to time.Time
}

func (l *laggingLog) TopicID(ctx context.Context, topic string, partition int) (string, error) {
	id, err := l.Log.TopicID(ctx, topic, partition)
	l.seen.LoadOrStore(id, time.Now())
	return id, err
}

func (l *laggingLog) Partitions(ctx context.Context, topic string) (int, error) {
	for _, at := range l.seen.Range {
		if time.Since(at.(time.Time)) < time.Second {
			return 2, nil
		}
	}
	return l.Log.Partitions(ctx, topic)
}

func TestAReplicaEndsRatherThanKeepTheLayoutOfAFormerStateTopic(t *testing.T) {
	w := newWorld(t)
	s := newSetup(w.Config, w.Kafka(), w.Redis(), slog.New(slog.NewTextHandler(t.Output(), nil)))
	s.log = &laggingLog{Log: s.log}
	service := s.service()
	var err error
	ended := make(chan struct{})
	go func() { err = service.Run(t.Context()); close(ended) }()
	w.eventually(service.Ready)

	// With as many partitions it goes on.
	w.makeAnew(w.topics.StateTopic)
	w.eventually(func() error {
		if len(w.read(w.topics.StateTopic)) == 0 {
			return errors.New("the topic has no layout")
		}
		return nil
	})
	w.send(define("bridge"))
	w.audit()

	w.makeAnew(w.topics.StateTopic, func(topic *kafka.Topic) { topic.Partitions = 3 })
	w.await("the replica to end", ended)
	if err == nil || !strings.Contains(err.Error(), w.topics.StateTopic) {
		t.Errorf("it ended with %v", err)
	}
}

func TestEventsThatRetentionDeletedUnreadAreSkipped(t *testing.T) {
	w := newWorld(t)
	w.sendOn(0, define("gone"), define("gone too"), define("bridge"))
	client, err := kgo.NewClient(kgo.SeedBrokers(w.topics.Brokers...))
	w.must(err)
	defer client.Close()
	request := kmsg.NewPtrDeleteRecordsRequest()
	request.Topics = []kmsg.DeleteRecordsRequestTopic{{Topic: w.topics.EventsTopic, Partitions: []kmsg.DeleteRecordsRequestTopicPartition{{Offset: 2}}}}
	_, err = request.RequestWith(t.Context(), client)
	w.must(err)

	w.start(onAssignment(func(a *consumer.Assignment) { a.Offsets[0] = store.Position{Offset: 1} }))
	if o := w.audit(); len(o.versions) != 1 {
		t.Errorf("%d projects have plans, want only bridge", len(o.versions))
	}
}

// makeAnew deletes a topic and creates it again.
func (w *world) makeAnew(name string, changes ...func(*kafka.Topic)) {
	w.t.Helper()
	reply, err := w.admin().DeleteTopics(w.t.Context(), &kafkago.DeleteTopicsRequest{Topics: []string{name}})
	w.must(err)
	w.must(reply.Errors[name])
	w.eventually(func() error {
		if _, err := w.client.Partitions(w.t.Context(), name); err == nil {
			return errors.New("the old topic is still there")
		}
		return nil
	})
	w.CreateTopics(changes...)
}
