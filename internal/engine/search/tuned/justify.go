package tuned

import (
	"math"

	"evenkeel/internal/engine/schedule"
)

// justify packs a plan towards the end and then towards the start again, which
// closes gaps and rarely lengthens it.
func (w *worker) justify(plan *Plan) {
	if w.mayGoBackward() {
		w.reverse(w.backOrder, plan.Order, plan.Starts, w.mirror)
		w.decodeBackward(plan)
	}
}

// polish justifies a plan and hands back the better of before and after, since
// justifying can make tasks later.
func (w *worker) polish(plan *Plan) {
	wanted := w.admits(plan)
	if wanted {
		w.before.set(plan)
	}
	if w.justify(plan); wanted && w.job.standard.compare(w.before, plan) < 0 {
		plan = w.before
	}
	w.handBack(plan)
}

// mayGoBackward reports whether a backward and a forward pass can follow, and prepares the mirror.
func (w *worker) mayGoBackward() bool {
	if !w.uses(Justification) || !w.affords(2) {
		return false
	}
	if end := max(w.job.end, w.Now); w.mirror == nil || w.timed && w.mirrorEnd != end {
		w.mirror, w.mirrorEnd = w.Mirror(end), end
		w.backward = schedule.NewProfile(w.mirror)
	}
	return true
}

// decodeBackward schedules backOrder from the end, and decodes the plan in the order that gives.
func (w *worker) decodeBackward(plan *Plan) {
	w.job.spent++
	w.backward.Reset(plan.Ceilings)
	w.backward.Place(w.backOrder, w.zeros, w.zeros, w.backStarts)
	w.reverse(plan.Order, w.backOrder, w.backStarts, w.Problem)
	clear(plan.Lags)
	w.decode(plan)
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
