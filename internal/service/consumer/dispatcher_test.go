package consumer

import (
	"context"
	"slices"
	"strconv"
	"testing"
	"testing/synctest"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/store"
)

func queueUp(l *dispatcher, p *partition, projects ...string) {
	var deliveries []*delivery
	fetched := store.Fetched{Next: p.position()}
	for _, id := range projects {
		deliveries = append(deliveries, &delivery{event: event.Event{Project: id}})
		fetched.Next.Offset++
		fetched.After, fetched.End = append(fetched.After, fetched.Next), fetched.Next.Offset
	}
	p.fetched(deliveries, fetched)
	l.add(deliveries)
}

func TestNothingIsKeptOfAProjectThatHasNoEvents(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l, p := newDispatcher(4, func(string) int { return 0 }), newPartition(0, store.Position{}, 1<<20)
		l.work = func(*turn) (int, error) { return 1, nil }
		for i := range 1000 {
			queueUp(l, p, strconv.Itoa(i), "busy", "busy")
		}
		synctest.Wait()
		if len(l.byKey)+len(l.line)+l.busy+p.queuedBytes()+p.pending.Len() != 0 || p.durable().Offset != 3000 {
			t.Errorf("%d queues, %d places and %d bytes are left, at offset %d", len(l.byKey), l.busy, p.queuedBytes(), p.durable().Offset)
		}
	})
}

func TestLargeProjectsTakeSeveralPlacesButNeverAll(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		sizes := map[string]int{"huge": 1 << 30, "large": 2 * storedBytesPerWorker}
		l, p := newDispatcher(8, func(id string) int { return sizes[id] }), newPartition(0, store.Position{}, 1<<20)
		began := make(chan string, 4)
		l.work = func(t *turn) (int, error) {
			began <- t.queue.key.project
			time.Sleep(time.Second)
			return 1, nil
		}
		queueUp(l, p, "huge", "large", "small", "last")
		synctest.Wait()
		if first := []string{<-began, <-began, <-began}; len(began) > 0 || slices.Contains(first, "last") {
			t.Errorf("%v began, and %d more", first, len(began))
		}
		if lag := p.consumerLag(); lag != 4 {
			t.Errorf("the lag is %d", lag)
		}
		<-began
		l.close()
	})
}

func TestASearchIsShortenedOnlyByWhatWaitsForIt(t *testing.T) {
	if allowed := (pressure{workers: 32}).allowance(); allowed < 365*24*time.Hour {
		t.Errorf("with nothing waiting a search may last %s", allowed)
	}
	for p, want := range map[pressure]time.Duration{
		{workers: 32, events: 20}:               125 * time.Millisecond,
		{workers: 32, events: 980}:              5 * time.Millisecond,
		{workers: 32, projects: 96}:             250 * time.Millisecond,
		{workers: 32, projects: 96, events: 20}: 125 * time.Millisecond,
		{workers: 32, setbacks: 2}:              250 * time.Millisecond,
		{workers: 32, setbacks: 200}:            0,
	} {
		if got := p.allowance(); got != want {
			t.Errorf("under %+v a search may last %s, want %s", p, got, want)
		}
	}
}

func TestAnInterjectedTurnComesOnlyBetweenAProjectsEvents(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		l, p := newDispatcher(4, func(string) int { return 0 }), newPartition(0, store.Position{}, 1<<20)
		var order []string
		l.work = func(*turn) (int, error) {
			order = append(order, "event")
			time.Sleep(time.Second)
			return 1, nil
		}
		l.interject("bridge", func(*turn) {
			queueUp(l, p, "bridge")
			synctest.Wait()
			order = append(order, "first")
		})
		synctest.Wait()
		l.interject("bridge", func(*turn) { order = append(order, "during the event") })
		l.close()
		l.interject("bridge", func(*turn) { order = append(order, "after the close") })
		if !slices.Equal(order, []string{"first", "event"}) || l.working() || len(l.byKey) > 0 {
			t.Errorf("the turns were %q, and %d places and %d queues are left", order, l.busy, len(l.byKey))
		}
	})
}

func TestANewPlanKeepsItsProjectsPlaceInTheBoundedLineForRefinement(t *testing.T) {
	q := newRefinements()
	for i := range maxRefinements + 1 {
		q.offer(strconv.Itoa(i), replan.Refinement{Version: 1, Left: time.Second})
	}
	q.offer("1", replan.Refinement{Version: 2})
	q.offer("2", replan.Refinement{Version: 2, Left: time.Second})
	q.serve(t.Context(), func(_ context.Context, r *refinement) replan.Refinement {
		if r.project != "2" || r.due.Version != 2 || !r.shared {
			t.Errorf("the first turn is %+v", r)
		}
		q.offer("2", replan.Refinement{Version: 3, Left: time.Second})
		return r.due
	})
	if due, _ := q.line.Peek("2"); due.Version != 3 || q.len() != maxRefinements-1 {
		t.Errorf("version %d waits, among %d", due.Version, q.len())
	}
}
