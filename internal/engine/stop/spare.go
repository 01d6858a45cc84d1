package stop

import (
	"context"
	"sync"
	"time"
)

const (
	// spareShare is the part of the time, one in so many, that one spare core may work
	// while the first cores are in use. Without any, a busy replica would answer with a plan unsearched.
	spareShare = 20
	// Searches give their cores back between jobs, so one look does not show that they have ended.
	idleAfter = 10 * time.Millisecond
	spareLook = 2 * time.Millisecond
)

// Spare returns cores for work that gives way to all who use c. They are one fewer than
// c's, if it has several: the runtime polls the network promptly only while a core is idle.
func (c *Cores) Spare() *Cores {
	spare := NewCores(cap(c.taken) - 1)
	spare.yields = &yielding{to: c}
	return spare
}

// HeldBack is for how long, in all, spare cores have stood still to give way. For other cores it is 0.
func (c *Cores) HeldBack() time.Duration {
	if c == nil || c.yields == nil {
		return 0
	}
	c.yields.mu.Lock()
	defer c.yields.mu.Unlock()
	return c.yields.rested
}

// yielding holds spare cores back. A nil one never does.
type yielding struct {
	to *Cores

	mu           sync.Mutex
	working      int
	looked, busy time.Time     // the last look, and the last that found the first cores in use
	owed         time.Duration // rest that the work done meanwhile still calls for
	rested       time.Duration
}

// begin waits until work may begin, and reports false if ctx ends first.
func (y *yielding) begin(ctx context.Context) bool {
	for y != nil && !y.enter(1) {
		select {
		case <-time.After(spareLook):
		case <-ctx.Done():
			return false
		}
	}
	return true
}

func (y *yielding) end() {
	if y != nil {
		y.enter(-1)
	}
}

// enter brings the account up to date and changes the count of those working. It refuses one more while rest is owed.
func (y *yielding) enter(change int) bool {
	y.mu.Lock()
	defer y.mu.Unlock()
	now := time.Now()
	if len(y.to.taken) > 0 {
		y.busy = now
	}
	if y.working == 0 {
		y.rested += min(y.owed, now.Sub(y.looked))
	}
	y.owed = max(0, y.owed+now.Sub(y.looked)*time.Duration(y.working*spareShare-1))
	if y.looked = now; now.Sub(y.busy) >= idleAfter {
		y.owed = 0
	}
	if change > 0 && y.owed > 0 {
		return false
	}
	y.working += change
	return true
}
