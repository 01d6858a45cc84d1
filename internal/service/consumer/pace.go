package consumer

import (
	"context"
	"math"
	"time"
)

const (
	// A search may go on for so long while one more event of its project waits,
	// while one project waits for a worker, and after it was outrun once.
	withEventWaiting   = 250 * time.Millisecond
	withProjectWaiting = time.Second
	afterSetback       = 500 * time.Millisecond
	// eventsToHalve is how many waiting events halve withEventWaiting.
	eventsToHalve = 20
	// paceEvery is how often a search is checked, and so the least time it gets.
	paceEvery = 10 * time.Millisecond
)

// pressure is what speaks for ending a search before its budget.
type pressure struct {
	events   int // of the same project, waiting
	projects int // waiting for a worker
	workers  int
	// setbacks counts the batch's earlier searches, which came to nothing. Halving
	// the time with each lets a replica win a race that it keeps losing.
	setbacks int
}

// allowance is how long a search may run under this pressure.
func (p pressure) allowance() time.Duration {
	allowed := time.Duration(math.MaxInt64)
	if p.events > 0 {
		allowed = withEventWaiting * eventsToHalve / time.Duration(eventsToHalve+p.events)
	}
	if p.projects > 0 {
		allowed = min(allowed, withProjectWaiting*time.Duration(p.workers)/time.Duration(p.workers+p.projects))
	}
	if p.setbacks > 0 {
		allowed = min(allowed, afterSetback>>(p.setbacks-1))
	}
	return allowed
}

// paced gives a context that ends once over reports true. It is asked at once, and then every paceEvery.
func paced(ctx context.Context, over func(elapsed time.Duration) bool) (context.Context, context.CancelFunc) {
	ctx, cut := context.WithCancel(ctx)
	began := time.Now()
	if over(0) {
		cut()
		return ctx, cut
	}
	go func() {
		defer cut()
		ticks := time.NewTicker(paceEvery)
		defer ticks.Stop()
		for {
			select {
			case <-ticks.C:
				if over(time.Since(began)) {
					return
				}
			case <-ctx.Done():
				return
			}
		}
	}()
	return ctx, cut
}
