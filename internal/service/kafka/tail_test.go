package kafka_test

import (
	"slices"
	"sync"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/stacktest"
)

// tail follows the events topic. caughtUp tells how many records had come by then.
func (r rig) tail(backlog int64) (records chan string, caughtUp chan int) {
	tail, err := r.client.Tail(r.t.Context(), r.events, backlog)
	must(r.t, err)
	return r.follow(tail)
}

func (r rig) follow(tail *kafka.Tail) (records chan string, caughtUp chan int) {
	records, caughtUp = make(chan string, 100), make(chan int, 1)
	var running sync.WaitGroup
	count := 0
	running.Go(func() {
		tail.Run(r.t.Context(), func(record event.Record) { count++; records <- string(record.Value) }, func() { caughtUp <- count })
	})
	r.t.Cleanup(running.Wait)
	return records, caughtUp
}

func TestATailStartsWithItsBacklogAndThenFollows(t *testing.T) {
	t.Parallel()
	for backlog, want := range map[int64][]string{kafka.FromStart: {"a", "b", "new"}, 1: {"b", "new"}, 0: {"new"}} {
		r := newRig(t, stacktest.New(t))
		r.append("a", "b")
		records, caughtUp := r.tail(backlog)
		if count := receive(t, caughtUp); count != len(want)-1 {
			t.Errorf("backlog %d: caught up after %d records", backlog, count)
		}
		r.append("new")
		var got []string
		for range want {
			got = append(got, receive(t, records))
		}
		if !slices.Equal(got, want) {
			t.Errorf("backlog %d: got %q", backlog, got)
		}
	}
}

func TestATailThatRetentionOvertookGoesOnFromWhatIsLeft(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t))
	tail, err := r.client.Tail(t.Context(), r.events, 0)
	must(t, err)
	r.append("gone", "kept")
	must(t, r.Fake().DeleteRecords(r.events, 0, 1))
	if records, _ := r.follow(tail); receive(t, records) != "kept" {
		t.Error("the tail did not resume at the start of the log")
	}
}
