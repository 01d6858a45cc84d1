package stop

import (
	"context"
	"sync/atomic"
	"time"
)

// Usage adds up how long some work held cores. The time that it waited for one does not count.
type Usage struct{ held atomic.Int64 }

type usageKey struct{}

// WithUsage measures the work that takes Cores under the returned context.
func WithUsage(ctx context.Context) (context.Context, *Usage) {
	usage := &Usage{}
	return context.WithValue(ctx, usageKey{}, usage), usage
}

// Held is the sum over all cores that have been given back.
func (u *Usage) Held() time.Duration { return time.Duration(u.held.Load()) }

// releaseHeld is Release for a core that was taken at since, and enters it in the Usage of ctx.
func (c *Cores) releaseHeld(ctx context.Context, since time.Time) {
	if usage, measured := ctx.Value(usageKey{}).(*Usage); measured {
		usage.held.Add(int64(time.Since(since)))
	}
	c.Release()
}
