package stop

import (
	"context"
	"time"
)

const (
	// lookEvery is how many tasks are placed between two looks at the clock.
	lookEvery = 2000
	// turn is how long a search keeps a core before it queues again.
	turn = 2 * time.Millisecond
)

// Meter counts the schedules that one thread spends against a limit.
type Meter struct {
	Limit
	Spent int64
	// Over is set once the time is up. Setting it ends the work early.
	Over bool

	ctx             context.Context
	every, nextLook int64     // in schedules
	now             time.Time // as of the last look
	yield           func()    // nil unless the meter takes turns
}

// Meter begins to count the schedules of a problem with so many tasks.
func (l Limit) Meter(ctx context.Context, tasks int) Meter {
	return Meter{Limit: l, ctx: ctx, every: int64(lookEvery/(1+tasks)) + 1}
}

// Affords reports whether so many more schedules may be decoded.
func (m *Meter) Affords(schedules int64) bool {
	if m.Spent >= m.nextLook && !m.Over {
		m.look()
	}
	return !m.Over && (m.Schedules == 0 || m.Spent+schedules <= m.Schedules)
}

func (m *Meter) look() {
	if m.now = time.Now(); m.yield != nil {
		m.yield()
	}
	// The context's timer may fire late on a busy machine.
	m.nextLook, m.Over = m.Spent+m.every, m.ctx.Err() != nil || !m.Deadline.IsZero() && !m.now.Before(m.Deadline)
}

// Reason says why the work must stop, or Running.
func (m *Meter) Reason() Reason { return m.Reached(m.ctx, m.Spent) }

// TakeTurns lets a search share the cores without being cut into jobs. It waits for a first
// turn, and returns the function that ends the last. Once the time is up, work goes on without a core.
func (m *Meter) TakeTurns(cores *Cores) (end func()) {
	waiting, cancel := m.Context(m.ctx)
	var holding bool
	var ends time.Time
	release := func() {
		if holding {
			cores.releaseHeld(m.ctx, ends.Add(-turn))
		}
	}
	m.yield = func() {
		if !m.now.Before(ends) {
			release()
			holding = cores.Acquire(waiting)
			m.now = time.Now()
			ends = m.now.Add(turn)
		}
	}
	m.look()
	return func() {
		release()
		cancel()
	}
}

// Left is the time to the earlier of the limit's deadline and the context's, if there is one.
// Under a bound on schedules there is none, which keeps the clock out of every decision.
func (m *Meter) Left() (left time.Duration, timed bool) {
	deadline, timed := m.ctx.Deadline()
	if !m.Deadline.IsZero() && (!timed || m.Deadline.Before(deadline)) {
		deadline, timed = m.Deadline, true
	}
	return max(0, time.Until(deadline)), timed && m.Schedules == 0
}

// Phase is a part of a search.
type Phase struct {
	meter         *Meter
	first, length int64
	began         time.Time
	lasts         time.Duration // 0 keeps the clock out of it
}

// Phase begins one of so many schedules, or of a share of what is left if that is less.
func (m *Meter) Phase(schedules int64, share float64) Phase {
	p := Phase{meter: m, first: m.Spent, length: schedules, began: m.now}
	if left, timed := m.Left(); timed {
		p.lasts = max(1, time.Duration(share*float64(left)))
	} else if m.Schedules > 0 {
		p.length = max(1, min(schedules, int64(share*float64(m.Schedules-m.Spent))))
	}
	return p
}

// Spent counts the phase's schedules so far.
func (p *Phase) Spent() int64 { return p.meter.Spent - p.first }

// Progress runs from 0 to 1 over the phase.
func (p *Phase) Progress() float64 {
	progress := float64(p.Spent()) / float64(p.length)
	if p.lasts > 0 {
		progress = max(progress, float64(p.meter.now.Sub(p.began))/float64(p.lasts))
	}
	return progress
}
