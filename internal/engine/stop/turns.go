package stop

import (
	"context"
	"time"
)

// slice is how long a search keeps a core before it queues again.
const slice = 2 * time.Millisecond

// Turns lets a search of one thread share the cores without being cut into jobs.
type Turns struct {
	cores   *Cores
	ctx     context.Context
	holding bool
	ends    time.Time
}

// TakeTurns waits for a first turn. Once ctx has ended, the search goes on without a core.
func (c *Cores) TakeTurns(ctx context.Context) *Turns {
	t := &Turns{cores: c, ctx: ctx}
	t.take()
	return t
}

func (t *Turns) take() {
	t.holding = t.cores.Acquire(t.ctx)
	t.ends = time.Now().Add(slice)
}

// Yield queues for the next turn if this one is over by now, and reports whether it was.
func (t *Turns) Yield(now time.Time) bool {
	if !now.After(t.ends) {
		return false
	}
	t.End()
	t.take()
	return true
}

// End gives the core back.
func (t *Turns) End() {
	if t.holding {
		t.cores.Release()
		t.holding = false
	}
}
