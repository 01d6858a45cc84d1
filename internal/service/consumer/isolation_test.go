package consumer_test

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/store"
)

func TestALongSearchHoldsUpNoOtherProjectOfItsPartition(t *testing.T) {
	w := newWorld(t)
	held, searching, release := w.heldSearch("slow")
	w.start(held)
	w.sendOn(0, newEvent(event.ProjectDefined, "tunnel", "slow", smallProject))
	w.await("the search", searching)
	w.sendOn(0, define("bridge"))
	w.awaitPlanOf("bridge", "define")
	release()
	w.audit()
}

func TestALongSearchGivesWayToAProjectThatWaitsForAWorker(t *testing.T) {
	w := newWorld(t)
	endless, searching := endlessSearch("slow")
	w.start(endless, func(s *setup) { s.config.Workers = 1 })
	w.send(newEvent(event.ProjectDefined, "tunnel", "slow", smallProject))
	w.await("the search", searching)
	w.send(define("bridge"))
	w.audit()
}

func TestALongSearchGivesWayToItsProjectsNextEvent(t *testing.T) {
	w := newWorld(t)
	endless, searching := endlessSearch("define")
	w.start(endless)
	w.send(define("bridge"))
	w.await("the search", searching)
	w.send(addTask("bridge", "a"))
	if versions := len(w.audit().versions["bridge"]); versions != 2 {
		t.Errorf("there are %d versions; the search that was cut short should have its own", versions)
	}
}

func renames(project string, count, bytes int) (records []event.Record) {
	for i := range count {
		data := fmt.Sprintf(`{"meta":"%d %s"}`, i, strings.Repeat("x", bytes))
		records = append(records, newEvent(event.ProjectChanged, project, strconv.Itoa(i), data))
	}
	return records
}

func TestAFloodGetsPlansAndTakesTurnsWithOtherProjects(t *testing.T) {
	w := newWorld(t)
	w.send(define("flood"))
	w.send(renames("flood", 3500, 0)...)
	w.sendOn(store.PartitionOf([]byte("flood"), 2), define("bridge"))
	var floodPlans, before atomic.Int32
	w.start(func(s *setup) { s.config.Workers = 1 }, aroundSearch(func(s search) (replan.Result, error) {
		if s.events[0].Project == "flood" {
			floodPlans.Add(1)
		} else {
			before.Store(floodPlans.Load())
		}
		return s.run()
	}))
	w.audit()
	if before.Load() != 1 || floodPlans.Load() < 4 {
		t.Errorf("the other project waited for %d of the flood's %d plans", before.Load(), floodPlans.Load())
	}
}

// watchedLog notes how far the events topic is fetched, and how often its end is asked for.
type watchedLog struct {
	store.Log
	topic            string
	fetched, surveys atomic.Int64
}

func (l *watchedLog) Fetch(ctx context.Context, topic string, partition int, from store.Position, wait time.Duration) (store.Fetched, error) {
	fetched, err := l.Log.Fetch(ctx, topic, partition, from, wait)
	if topic == l.topic && len(fetched.Records) > 0 {
		fetched.Records = fetched.Records[:min(len(fetched.Records), 10)]
		fetched.Next = fetched.After[len(fetched.Records)-1]
		l.fetched.Store(fetched.Next.Offset)
	}
	return fetched, err
}

func (l *watchedLog) Bounds(ctx context.Context, topic string, partition int) (int64, int64, error) {
	if topic == l.topic && l.fetched.Load() > 0 {
		l.surveys.Add(1)
	}
	return l.Log.Bounds(ctx, topic, partition)
}

func TestAFullQueueStopsFetchingAndAStallShowsInReadiness(t *testing.T) {
	w := newWorld(t)
	w.send(append([]event.Record{define("flood")}, renames("flood", 300, 1000)...)...)
	held, searching, release := w.heldSearch("define")
	log := &watchedLog{topic: w.topics.EventsTopic}
	r := w.start(held, func(s *setup) {
		log.Log, s.log = s.log, log
		s.config.QueueBytes, s.config.StallAfter = 64<<10, 100*time.Millisecond
	})
	w.await("the search", searching)
	w.eventually(func() error {
		if log.surveys.Load() < 2 && log.fetched.Load() < 300 {
			return errors.New("still fetching")
		}
		return nil
	})
	// The batch under way, 32 kB of queue, and one fetch.
	if fetched := log.fetched.Load(); fetched > 10+32+10 {
		t.Errorf("%d events of 1 kB were fetched", fetched)
	}
	if reason := w.awaitUnready(r); !strings.Contains(reason.Error(), "has stood at offset 0") {
		t.Errorf("not ready because %v", reason)
	}
	release()
	w.audit()
	w.eventually(r.Ready)
}

func TestAFailingSearchCostsAtMostItsOwnEventARejection(t *testing.T) {
	t.Parallel()
	refused := map[string]project.Code{"poison": project.Invalid}
	for name, c := range map[string]struct {
		fails    func(search) error
		rejected map[string]project.Code
	}{
		"it panics when warm": {func(s search) error {
			if s.population != nil {
				panic("a bad population")
			}
			return nil
		}, nil},
		"it panics unless cut short": {func(s search) error {
			if s.has("poison") && s.ctx.Err() == nil {
				panic("a bad move")
			}
			return nil
		}, nil},
		"it always panics": {func(s search) error {
			if s.has("poison") {
				panic("a bad decoder")
			}
			return nil
		}, refused},
		"the verifier always refuses": {func(s search) error {
			if s.has("poison") {
				return errors.New("crew is overloaded")
			}
			return nil
		}, refused},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.start(aroundSearch(func(s search) (replan.Result, error) {
				if err := c.fails(s); err != nil {
					return replan.Result{}, err
				}
				return s.run()
			}))
			w.send(define("bridge"))
			w.awaitCommitted()
			w.send(addTask("bridge", "a"), addTask("bridge", "b"), addTask("bridge", "poison"), addTask("bridge", "c"), define("road"))
			o := w.audit()
			w.wantRejections(o, c.rejected)
			for _, rejection := range o.rejections {
				if len(rejection.Original.Value) == 0 {
					t.Error("the rejection does not carry the event")
				}
			}
		})
	}
}

func TestAFloodOfGarbageIsRejectedRecordByRecord(t *testing.T) {
	w := newWorld(t)
	var records []event.Record
	for range 50 {
		records = append(records, garbage("bridge"), event.Record{Key: []byte("bridge")}, event.Record{Value: []byte{0xff}})
	}
	w.send(append(records, define("bridge"))...)
	w.start()
	if o := w.audit(); len(o.rejections) != 150 || len(o.versions["bridge"]) != 1 {
		t.Errorf("%d rejections and %d plans, want 150 and 1", len(o.rejections), len(o.versions["bridge"]))
	}
}

func TestStateThatCannotBeReadIsNeverWrittenOver(t *testing.T) {
	t.Parallel()
	for name, c := range map[string]struct {
		format string
		want   error
	}{"a newer format": {fmt.Sprint(store.Format + 1), store.ErrNewerFormat}, "a corrupt value": {"1", store.ErrCorrupt}} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			foreign := event.Record{
				Topic: w.topics.StateTopic, Partition: store.PartitionOf([]byte("bridge"), 2), Key: []byte("bridge"), Value: []byte("unreadable"),
				Headers: []event.Header{
					{Key: "evenkeel-format", Value: []byte(c.format)}, {Key: "evenkeel-revision", Value: []byte("7")},
					{Key: "evenkeel-token", Value: []byte("abc")}, {Key: "evenkeel-version", Value: []byte("5")},
				},
			}
			w.append(foreign)
			w.sendOn(0, define("bridge"), define("road"))
			r := w.start()
			w.awaitPlanOf("road", "define")
			w.eventually(func() error {
				if reason := r.Ready(); !errors.Is(reason, c.want) {
					return fmt.Errorf("readiness says %w", reason)
				}
				return nil
			})
			if last := w.lastRecords(w.topics.StateTopic)["bridge"]; string(last.Value) != "unreadable" || w.committed(0) > 0 {
				t.Fatalf("the state is %q, and offset %d is committed", last.Value, w.committed(0))
			}

			foreign.Value, foreign.Headers = nil, nil // the operator erases the project
			w.append(foreign)
			w.audit()
			w.eventually(r.Ready)
		})
	}
}
