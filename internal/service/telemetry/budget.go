package telemetry

import (
	"time"

	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/plan"
)

// Overtaken notes that only newer events of its own project waited when the search ended.
func (b *Batch) Overtaken() { b.overtaken = true }

// measureBudget counts what a search wanted, which is one core for its budget, and how much of
// that it got. A starved service keeps its lag low by searching less, and only these show it.
func (b *Batch) measureBudget(p *plan.Plan) {
	held, wanted := b.usage.Held(), time.Duration(p.Options.BudgetMS)*time.Millisecond
	switch stopped := stop.Reason(p.Search.Stopped); {
	case stopped == stop.Cancelled && b.overtaken:
		// The next search goes on from here, and no further replica could have given this one longer.
		wanted = min(wanted, time.Duration(p.Search.ElapsedMS)*time.Millisecond)
	case stopped != stop.Cancelled && stopped != stop.OutOfTime:
		wanted = min(wanted, held)
	}
	b.telemetry.metrics.budgetWanted.Add(b.ctx, wanted.Seconds())
	b.telemetry.metrics.budgetGranted.Add(b.ctx, min(held, wanted).Seconds())
}
