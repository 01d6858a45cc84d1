package space

import (
	"math"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

// Justify packs a plan towards the end and then towards the start again, which
// closes gaps and rarely lengthens it.
func (w *Worker) Justify(x *Individual) {
	if w.MayGoBackward() {
		w.Reverse(w.Backward.Order, x.Order, x.Starts, w.Backward.Mirror)
		w.DecodeBackward(x)
	}
}

// Polish justifies a plan and hands back the better of before and after, since
// justifying can make tasks later.
func (w *Worker) Polish(x *Individual) {
	wanted := w.Admits(x)
	if wanted {
		w.before.Set(x)
	}
	if w.Justify(x); wanted && w.Weights.Compare(w.before, x) < 0 {
		x = w.before
	}
	w.HandBack(x)
}

// MayGoBackward reports whether a backward and a forward pass can follow, and prepares the mirror.
func (w *Worker) MayGoBackward() bool {
	if !w.Uses(Justification) || !w.Affords(2) {
		return false
	}
	if end := max(w.End, w.Now); w.Backward == nil || w.varies && w.Backward.End != end {
		w.Backward = sgs.NewBackward(w.Problem, end)
	}
	return true
}

// DecodeBackward schedules the backward order from the end, and decodes the plan in the order that gives.
func (w *Worker) DecodeBackward(x *Individual) {
	w.Spent++
	w.Backward.Ceilings = x.Ceilings
	w.Backward.Place()
	w.Reverse(x.Order, w.Backward.Order, w.Backward.Starts, w.Problem)
	clear(x.Delays)
	w.Decode(x)
}

// Reverse writes the order for a pass in the other direction: the last to finish comes first.
func (w *Worker) Reverse(reversed, order, starts []int32, next *problem.Problem) {
	for i, task := range order {
		reversed[len(order)-1-i] = task
		w.Keys[task] = -w.Finish(task, starts[task])
	}
	if next.Leads || w.Scarce {
		for _, task := range reversed {
			if starts[task] == problem.Blocked {
				w.Keys[task] = math.MinInt32 / 2
			}
			for _, arc := range next.Preds[task] {
				w.Keys[task] = max(w.Keys[task], w.Keys[arc.Task])
			}
		}
	}
	w.Sorter.Sort(reversed, w.Keys)
}
