package stop

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// jobsInASecond counts the jobs of a millisecond that four threads get done on some cores.
func jobsInASecond(ctx context.Context, cores *Cores) int64 {
	ctx, cancel := context.WithTimeout(ctx, time.Second)
	defer cancel()
	var jobs atomic.Int64
	var threads sync.WaitGroup
	for range 4 {
		threads.Go(func() {
			for ctx.Err() == nil {
				cores.Use(ctx, func() { time.Sleep(time.Millisecond); jobs.Add(1) })
			}
		})
	}
	threads.Wait()
	return jobs.Load()
}

func TestSpareCoresGiveWayAndComeBack(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		cores := NewCores(3)
		spare := cores.Spare()
		var first sync.WaitGroup
		first.Go(func() {
			if jobs := jobsInASecond(t.Context(), cores); jobs < 3000 {
				t.Errorf("the first cores did %d jobs of 3000", jobs)
			}
		})
		if jobs := jobsInASecond(t.Context(), spare); jobs < 40 || jobs > 60 {
			t.Errorf("beside a search, the spare cores did %d jobs; a twentieth of one core is 50", jobs)
		}
		first.Wait()
		if jobs := jobsInASecond(t.Context(), spare); jobs < 1950 || jobs > 2010 {
			t.Errorf("alone, the two spare cores did %d jobs of 2000", jobs)
		}
		if held := spare.HeldBack(); held < 940*time.Millisecond || held > time.Second || cores.HeldBack() != 0 {
			t.Errorf("the spare cores were held back for %v, and the first for %v", held, cores.HeldBack())
		}
	})
}

func TestIdleCoresStandStillWhileTheyAreWanted(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var wanted atomic.Bool
		idle := Idle(3, wanted.Load)
		time.AfterFunc(time.Second, func() { wanted.Store(true) })
		time.AfterFunc(3*time.Second, func() { wanted.Store(false) })
		for second, want := range []int64{2000, 0, 0, 1980} {
			if jobs := jobsInASecond(t.Context(), idle); jobs < want-4-want/200 || jobs > want+4+want/200 { // timers of one instant fire in any order
				t.Errorf("in second %d they did %d jobs, want %d", second, jobs, want)
			}
		}
		if held := idle.HeldBack(); held < 1990*time.Millisecond || held > 2020*time.Millisecond {
			t.Errorf("they were held back for %v", held)
		}
		if jobs := jobsInASecond(t.Context(), Idle(1, wanted.Load)); jobs < 495 || jobs > 505 {
			t.Errorf("an only core did %d jobs, and should rest after each", jobs)
		}
	})
}
