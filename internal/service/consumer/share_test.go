package consumer_test

import (
	"context"
	"strconv"
	"sync/atomic"
	"testing"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

// planReads counts the fetches that brought a replica plans, by partition.
type planReads struct {
	store.Log
	topic   string
	fetches [2]atomic.Int32
	owns    atomic.Int32 // a partition of the events topic
}

func (l *planReads) wrap(s *setup) {
	l.Log, l.topic, s.log = s.log, s.store.PlanTopic, l
	onAssignment(func(a *consumer.Assignment) {
		for partition := range a.Offsets {
			l.owns.Store(int32(partition))
		}
	})(s)
}

func (l *planReads) Fetch(ctx context.Context, topic string, partition int, from store.Position, wait time.Duration) (store.Fetched, error) {
	fetched, err := l.Log.Fetch(ctx, topic, partition, from, wait)
	if topic == l.topic && len(fetched.Records) > 0 {
		l.fetches[partition].Add(1)
	}
	return fetched, err
}

func TestAReplicaReadsOnlyItsShareOfThePlansAndTakesOverTheRest(t *testing.T) {
	t.Parallel()
	w := worldOn(t, stacktest.New(t, "EVENKEEL_KAFKA_SESSION_TIMEOUT=5m"))
	reads := [2]planReads{}
	first := w.start(reads[0].wrap)
	w.awaitSharing(first, w.start(reads[1].wrap))
	// Producers hash keys in different ways, so events and plans need not share a partition's number.
	ids := append(projectsOn(0, 2), projectsOn(1, 2)...)
	for i, id := range ids {
		w.sendOn(i%2, define(id))
	}
	for round := range 4 {
		for _, data := range []string{`{"name":"` + strconv.Itoa(round) + `"}`, `{"tasks":7}`} {
			w.awaitCommitted()
			for i, id := range ids {
				w.sendOn(i%2, newEvent(event.ProjectChanged, id, strconv.Itoa(round)+data, data))
			}
		}
	}
	w.audit()
	for i := range reads {
		// One may have been under way when the partition went to the other replica.
		if fetches := reads[i].fetches[1-reads[i].owns.Load()].Load(); fetches > 1 {
			t.Errorf("replica %d fetched the other's plans %d times", i, fetches)
		}
	}

	first.stop()
	w.makeAnew(w.topics.PlansTopic)
	for _, id := range ids {
		w.awaitPlanOf(id, `3{"name":"3"}`)
	}
}

func TestAPlanOutsideTheShareIsPublishedBeforeItsSuccessorOnlyIfItIsOwed(t *testing.T) {
	w := newWorld(t)
	ids := projectsOn(1, 2)
	published, owed := ids[0], ids[1]
	onlyFirst := onAssignment(func(a *consumer.Assignment) { delete(a.Offsets, 1) })
	w.sendOn(0, define(published))
	first := w.start()
	w.awaitCommitted()
	first.stop()
	w.sendOn(0, define(owed))
	w.startChild(script{KillAt: beforePlan}).awaitKill()

	w.start(onlyFirst, withoutRepairs)
	w.sendOn(0, addTask(published, "a"), addTask(owed, "a"))
	w.audit()
	if plans := w.read(w.topics.PlansTopic); len(plans) != 4 {
		t.Errorf("%d plans were sent, want 4", len(plans))
	}
}
