package replan

import (
	"context"
	"math"
	"time"

	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/project"
)

// What follows the searches takes time in proportion to a project's items: its
// tasks, links, demands and windows. These are rough costs, from BenchmarkFinishing.
const (
	explainingPerItem = 1300 * time.Nanosecond
	verifyingPerItem  = 40 * time.Nanosecond // for each plan of the front
)

const (
	stretchesPerItem = 2  // of a demand that time off cuts up
	stabilityShare   = 4  // the stability search gets one part in so many
	frontShare       = 20 // as does verifying the front
	// Even the smallest budget may publish so many plans, or so many items in all.
	ampleFront = 32
	ampleItems = 500_000
	// From so many items on, the front shrinks to the plans that decide the compromise.
	hugeProject = 100_000
	leastFront  = 10
)

// allowance shares a plan's budget among the two searches and the work after them.
type allowance struct {
	total stop.Limit // for both searches
	share time.Duration
	plans int // the largest front that there is time to verify
}

// allow expects a front at least as large as the population that the search starts from.
func (r *round) allow(ctx context.Context, began time.Time, members int) allowance {
	span := r.options.Budget
	a := allowance{total: stop.Limit{Schedules: r.options.MaxSchedules}, plans: math.MaxInt}
	items := time.Duration(countItems(r.problem.Model))
	finishing := items * explainingPerItem
	if r.options.MaxSchedules > 0 {
		span = r.Ceiling
	} else {
		a.plans = max(min(ampleFront, max(leastFront, int(ampleFront*hugeProject/items))), int(ampleItems/items), int(span/frontShare/(items*verifyingPerItem)))
		finishing += max(span/frontShare, time.Duration(members)*items*verifyingPerItem)
	}
	if deadline, set := ctx.Deadline(); set && (span == 0 || deadline.Sub(began) < span) {
		span = max(deadline.Sub(began), 1)
	}
	if span > 0 {
		// A project too large for its budget still gives half of it to the search.
		span -= min(finishing, span/2)
		a.total.Deadline, a.share = began.Add(span), span/stabilityShare
	}
	return a
}

func countItems(model *project.Model) int {
	items := 1 + model.Nodes() + len(model.Resources)
	for node := range model.Nodes() {
		task := model.Node(node)
		items += len(task.After) + len(task.Demands)*max(1, task.Stretches()/stretchesPerItem)
	}
	for i := range model.Resources {
		items += len(model.Resources[i].Windows)
	}
	return items
}

// forSearch is the limit of the search for the front.
func (a allowance) forSearch(leaveShare bool) stop.Limit {
	limit := a.total
	if leaveShare {
		limit.Schedules -= limit.Schedules / stabilityShare
		if !limit.Deadline.IsZero() {
			limit.Deadline = limit.Deadline.Add(-a.share)
		}
	}
	return limit
}

// forStability is the limit of the search for the least movement, after the
// other has decoded so many schedules. It may use some of what the other left.
func (a allowance) forStability(spent int64) stop.Limit {
	limit := a.total
	if limit.Schedules > 0 {
		limit.Schedules = max(1, min(2*(limit.Schedules/stabilityShare), limit.Schedules-spent))
	}
	if soon := time.Now().Add(2 * a.share); soon.Before(limit.Deadline) {
		limit.Deadline = soon
	}
	return limit
}
