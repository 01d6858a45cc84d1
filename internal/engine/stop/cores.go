package stop

import (
	"context"
	"runtime"
	"time"
)

// Cores hands out cores in turn, first come first served. Left to the Go
// scheduler, a hundred busy searches would put a second between two heartbeats.
// A nil *Cores never makes anyone wait.
type Cores struct {
	taken  chan struct{}
	yields *yielding // nil unless the cores are Spare
}

// NewCores shares n cores.
func NewCores(n int) *Cores { return &Cores{taken: make(chan struct{}, max(n, 1))} }

// Acquire waits for a core. It gives up, and reports false, when ctx ends.
func (c *Cores) Acquire(ctx context.Context) bool {
	if c == nil {
		return true
	}
	select {
	case c.taken <- struct{}{}:
		if c.yields.begin(ctx) {
			return true
		}
		<-c.taken
		return false
	case <-ctx.Done():
		return false
	}
}

// Release gives a core back, and lets goroutines that wait on I/O or timers run.
func (c *Cores) Release() {
	if c != nil {
		c.yields.end()
		<-c.taken
	}
	runtime.Gosched()
}

// Use does work on a core, unless ctx ends before one is free.
func (c *Cores) Use(ctx context.Context, work func()) {
	if c.Acquire(ctx) {
		defer c.releaseHeld(ctx, time.Now())
		work()
	}
}
