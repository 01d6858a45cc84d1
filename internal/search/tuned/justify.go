package tuned

import (
	"math"

	"evenkeel/internal/schedule"
)

// justify packs a plan towards the end and then towards the start again, which
// closes gaps and rarely lengthens it. It needs two schedules of the quota.
func (w *worker) justify(plan *Plan) {
	if w.uses(Justification) && w.more() && w.job.spent+2 <= w.job.quota {
		w.reverse(w.backOrder, plan.Order, plan.Starts, w.job.mirror)
		w.decodeBackward(plan)
	}
}

// decodeBackward schedules backOrder from the end, and decodes the plan in the order that gives.
func (w *worker) decodeBackward(plan *Plan) {
	if w.mirror != w.job.mirror {
		w.mirror, w.backward = w.job.mirror, schedule.NewProfile(w.job.mirror)
	}
	w.job.spent++
	w.backward.Reset(plan.Ceilings)
	w.backward.Place(w.backOrder, w.zeros, w.zeros, w.backStarts)
	w.reverse(plan.Order, w.backOrder, w.backStarts, w.Problem)
	clear(plan.Lags)
	w.decode(plan, w.zeros)
}

// reverse writes the order for a pass in the other direction: the last to finish comes first.
func (w *worker) reverse(reversed, order, starts []int32, next *schedule.Problem) {
	for i, task := range order {
		reversed[len(order)-1-i] = task
		w.keys[task] = -(starts[task] + w.Tasks[task].Duration)
	}
	if next.Leads || w.Scarce {
		for _, task := range reversed {
			if starts[task] == schedule.Blocked {
				w.keys[task] = math.MinInt32 / 2
			}
			for _, arc := range next.Preds[task] {
				w.keys[task] = max(w.keys[task], w.keys[arc.Task])
			}
		}
	}
	w.sorter.sort(reversed, w.keys)
}
