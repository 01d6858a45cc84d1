package stop

import (
	"context"
	"slices"
	"testing"
	"testing/synctest"
	"time"
)

func TestALimitNamesWhatEndedTheSearch(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	past, future := time.Now().Add(-time.Hour), time.Now().Add(time.Hour)
	for _, c := range []struct {
		ctx   context.Context
		limit Limit
		want  Reason
	}{
		{t.Context(), Limit{}, Running},
		{t.Context(), Limit{Deadline: future, Schedules: 11}, Running},
		{t.Context(), Limit{Deadline: past}, OutOfTime},
		{cancelled, Limit{Deadline: future}, Cancelled},
		{cancelled, Limit{Deadline: past, Schedules: 10}, Schedules},
	} {
		if got := c.limit.Reached(c.ctx, 10); got != c.want {
			t.Errorf("%+v: got %q, want %q", c.limit, got, c.want)
		}
	}
}

func TestACoreGoesToWhoeverWaitedLongest(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cores := NewCores(1)
		cores.Acquire(t.Context())
		var turns []int
		for i := range 3 {
			go func() {
				cores.Acquire(t.Context())
				turns = append(turns, i)
				cores.Release()
			}()
			synctest.Wait()
		}
		cores.Release()
		cores.Acquire(t.Context())
		if !slices.Equal(turns, []int{0, 1, 2}) {
			t.Fatalf("turns before the first holder's second: %v", turns)
		}
	})
}

func TestAMeterAffordsNoMoreThanItsSchedulesOrItsTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		m := Limit{Schedules: 10, Deadline: time.Now().Add(time.Second)}.Meter(t.Context(), lookEvery)
		if m.Spent = 8; !m.Affords(2) || m.Affords(3) {
			t.Error("it miscounts the last two schedules")
		}
		time.Sleep(time.Second)
		if m.Spent++; m.Affords(1) || m.Reason() != OutOfTime {
			t.Errorf("after its deadline it says %q", m.Reason())
		}
	})
}
