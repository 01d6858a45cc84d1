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
	// pollRest is the rest between two jobs on the only core, in which the runtime polls the network.
	pollRest = time.Millisecond
)

// Spare returns cores for work that gives way to all who use c. They are one fewer than
// c's, if it has several: the runtime polls the network promptly only while a core is idle.
func (c *Cores) Spare() *Cores {
	spare := NewCores(cap(c.taken) - 1)
	spare.yields = &yielding{wanted: c.InUse, share: spareShare}
	return spare
}

// Idle is Spare for work that can wait: it gets no share at all of so many cores while they are wanted.
func Idle(cores int, wanted func() bool) *Cores {
	idle := NewCores(cores - 1)
	idle.yields = &yielding{wanted: wanted, onlyCore: cores <= 1}
	return idle
}

// InUse reports whether anyone has a core, or is about to.
func (c *Cores) InUse() bool { return c != nil && len(c.taken) > 0 }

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
	wanted   func() bool
	share    int // one part in so many may be worked all the same; 0 is none
	onlyCore bool

	mu           sync.Mutex
	working      int
	looked, busy time.Time     // the last look, and the last that found the first cores in use
	owed         time.Duration // rest that the work done meanwhile still calls for
	rested       time.Duration
}

// begin waits until work may begin, and reports false if ctx ends first.
func (y *yielding) begin(ctx context.Context) bool {
	if y != nil && y.onlyCore {
		time.Sleep(pollRest)
	}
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
	if y.wanted() {
		y.busy = now
	}
	if y.working == 0 {
		y.rested += min(y.owed, now.Sub(y.looked))
	}
	switch sinceBusy := now.Sub(y.busy); {
	case sinceBusy >= idleAfter:
		y.owed = 0
	case y.share == 0:
		y.owed = idleAfter - sinceBusy
	default:
		y.owed = max(0, y.owed+now.Sub(y.looked)*time.Duration(y.working*y.share-1))
	}
	y.looked = now
	if change > 0 && y.owed > 0 {
		return false
	}
	y.working += change
	return true
}
