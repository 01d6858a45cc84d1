package stability

import (
	"context"
	"time"

	"evenkeel/internal/engine/stop"
)

// clock counts schedules, takes turns on the cores, and says when to stop.
type clock struct {
	limit     stop.Limit
	turns     *stop.Turns
	ctx       context.Context
	schedules int64
	now       time.Time // as of the last tick
}

// start waits for a first turn, and returns the function that ends the last.
func (c *clock) start(ctx context.Context, cores *stop.Cores) (stop func()) {
	ctx, cancel := c.limit.Context(ctx)
	c.ctx, c.turns = ctx, cores.TakeTurns(ctx)
	c.now = time.Now()
	return func() {
		c.turns.End()
		cancel()
	}
}

// tick counts one decoding pass.
func (c *clock) tick() {
	c.schedules++
	if c.now = time.Now(); c.turns.Yield(c.now) {
		c.now = time.Now()
	}
}

func (c *clock) expired() bool { return !c.allows(1) }

// allows reports whether so many more passes may begin.
func (c *clock) allows(passes int64) bool {
	if c.limit.Schedules > 0 && c.schedules+passes > c.limit.Schedules {
		return false
	}
	// The context's timer may fire late on a busy machine.
	return c.ctx.Err() == nil && (c.limit.Deadline.IsZero() || c.now.Before(c.limit.Deadline))
}
