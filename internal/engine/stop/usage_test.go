package stop

import (
	"context"
	"sync"
	"testing"
	"testing/synctest"
	"time"
)

func TestUsageCountsTheTimeOnACoreAndNotTheWaitForIt(t *testing.T) {
	for name, work := range map[string]func(context.Context, *Cores){
		"in jobs": func(ctx context.Context, cores *Cores) {
			for range 100 {
				cores.Use(ctx, func() { time.Sleep(time.Millisecond) })
			}
		},
		"in turns": func(ctx context.Context, cores *Cores) {
			meter := Limit{Schedules: 100}.Meter(ctx, lookEvery)
			defer meter.TakeTurns(cores)()
			for ; meter.Affords(1); meter.Spent++ {
				time.Sleep(time.Millisecond)
			}
		},
	} {
		synctest.Test(t, func(t *testing.T) {
			cores := NewCores(1)
			var searches sync.WaitGroup
			for range 3 {
				searches.Go(func() {
					ctx, usage := WithUsage(t.Context())
					if work(ctx, cores); usage.Held() != 100*time.Millisecond {
						t.Errorf("%s: 100 ms of work held a core for %v", name, usage.Held())
					}
				})
			}
			searches.Wait()
		})
	}
}
