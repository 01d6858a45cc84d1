// Package stop bounds searches and shares the cores among them.
package stop

import (
	"context"
	"time"
)

// Reason says why a search ended.
type Reason string

// The reasons to stop. Running is none yet.
const (
	Running     Reason = ""
	Converged   Reason = "converged"
	OutOfTime   Reason = "budget"
	Schedules   Reason = "max_schedules"
	Generations Reason = "generations"
	Cancelled   Reason = "cancelled"
)

// Limit bounds a search. A zero field is no bound.
type Limit struct {
	Deadline  time.Time
	Schedules int64
}

// Reached says why a search that has decoded so many schedules must stop, or Running.
func (l Limit) Reached(ctx context.Context, schedules int64) Reason {
	switch {
	case l.Schedules > 0 && schedules >= l.Schedules:
		return Schedules
	case ctx.Err() != nil:
		return Cancelled
	case !l.Deadline.IsZero() && !time.Now().Before(l.Deadline):
		return OutOfTime
	}
	return Running
}

// Context returns ctx bounded by the deadline, for waits that must not outlast the search.
func (l Limit) Context(ctx context.Context) (context.Context, context.CancelFunc) {
	if l.Deadline.IsZero() {
		return context.WithCancel(ctx)
	}
	return context.WithDeadline(ctx, l.Deadline)
}
