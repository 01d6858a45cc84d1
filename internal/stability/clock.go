package stability

import (
	"context"
	"time"

	"evenkeel/internal/budget"
)

// clock counts schedules, takes turns on the cores, and says when to stop.
type clock struct {
	limit     budget.Limit
	cores     *budget.Cores
	ctx       context.Context
	schedules int64
	now       time.Time // as of the last tick
	turnEnds  time.Time
	holding   bool
}

// start waits for a first turn, and returns the function that ends the last.
func (c *clock) start(ctx context.Context) (stop func()) {
	ctx, cancel := c.limit.Context(ctx)
	c.ctx = ctx
	c.takeTurn()
	return func() {
		c.endTurn()
		cancel()
	}
}

func (c *clock) takeTurn() {
	c.holding = c.cores.Acquire(c.ctx)
	c.now = time.Now()
	c.turnEnds = c.now.Add(budget.Slice)
}

func (c *clock) endTurn() {
	if c.holding {
		c.cores.Release()
		c.holding = false
	}
}

// tick counts one decoding pass.
func (c *clock) tick() {
	c.schedules++
	if c.now = time.Now(); c.now.After(c.turnEnds) {
		c.endTurn()
		c.takeTurn()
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

// stage is a part of the search: so many schedules, or a share of what is left.
type stage struct {
	clock         *clock
	first, length int64
	began         time.Time
	lasts         time.Duration // 0 keeps the wall clock out of it
}

func (c *clock) stage(schedules int64, share float64) stage {
	s := stage{clock: c, first: c.schedules, length: schedules, began: c.now}
	if c.limit.Schedules > 0 {
		s.length = max(1, min(schedules, int64(share*float64(c.limit.Schedules-c.schedules))))
	} else if deadline, ok := c.ctx.Deadline(); ok {
		s.lasts = max(1, time.Duration(share*float64(deadline.Sub(c.now))))
	}
	return s
}

// progress runs from 0 to 1 over the stage.
func (s *stage) progress() float64 {
	progress := float64(s.clock.schedules-s.first) / float64(s.length)
	if s.lasts > 0 {
		progress = max(progress, float64(s.clock.now.Sub(s.began))/float64(s.lasts))
	}
	return progress
}

// expected is the number of schedules that the stage will get at its pace so far.
func (s *stage) expected(progress float64) float64 {
	if progress == 0 {
		return 0
	}
	return float64(s.clock.schedules-s.first) / progress
}
