package stop

import (
	"context"
	"sync"
	"sync/atomic"
	"testing"
	"testing/synctest"
	"time"
)

// jobsIn counts the jobs of a millisecond that four threads get done on some cores.
func jobsIn(ctx context.Context, cores *Cores, span time.Duration) int64 {
	ctx, cancel := context.WithTimeout(ctx, span)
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
			if jobs := jobsIn(t.Context(), cores, time.Second); jobs < 3000 {
				t.Errorf("the first cores did %d jobs of 3000", jobs)
			}
		})
		if jobs := jobsIn(t.Context(), spare, time.Second); jobs < 40 || jobs > 60 {
			t.Errorf("beside a search, the spare cores did %d jobs; a twentieth of one core is 50", jobs)
		}
		first.Wait()
		if jobs := jobsIn(t.Context(), spare, time.Second); jobs < 1950 || jobs > 2010 {
			t.Errorf("alone, the two spare cores did %d jobs of 2000", jobs)
		}
		if held := spare.HeldBack(); held < 940*time.Millisecond || held > time.Second || cores.HeldBack() != 0 {
			t.Errorf("the spare cores were held back for %v, and the first for %v", held, cores.HeldBack())
		}
	})
}
