package space

import (
	"math"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

// Justify packs a plan towards the end and then towards the start again, which
// closes gaps and rarely lengthens it.
func (w *Worker) Justify(x *Individual) {
	if w.MayGoBackward() {
		w.Reverse(w.Backward.Order, x.Order, x.Starts, x.Modes, w.Backward.Mirror)
		w.DecodeBackward(x, x)
	}
}

// Polish justifies a plan and hands back and returns the better of before and after, since
// justifying can make tasks later.
func (w *Worker) Polish(x *Individual) *Individual {
	wanted := w.Admits(x)
	if wanted {
		w.before.Set(x)
	}
	if w.Justify(x); wanted && w.Weights.Compare(w.before, x) < 0 {
		x = w.before
	}
	w.HandBack(x)
	return x
}

// MayGoBackward reports whether a backward and a forward pass can follow, and prepares the mirror.
func (w *Worker) MayGoBackward() bool {
	if !w.Uses(Justification) || !w.Affords(2) {
		return false
	}
	switch end, b := max(w.End, w.Now), w.Backward; {
	case w.IsRigid() && (b == nil || w.varies && b.End != end):
		w.Backward = sgs.NewBackward(w.Problem, end)
	case w.IsRigid():
	case b == nil || b.End < end:
		// Mirroring working time is dear, so one mirror serves every end before its own.
		w.Backward = sgs.NewBackward(w.Problem, end+(end-w.Now)/2)
	}
	return true
}

// limitBackward sets how late a backward pass may put each task. In a portfolio, no subproject may end later
// than it does in a plan, or than it is due: else all would be packed against the end of the last.
func (w *Worker) limitBackward(x *Individual) {
	b, end := w.Backward, max(w.End, w.Now)
	if b.NotBefore == nil {
		b.NotBefore = make([]int32, len(w.Tasks))
	}
	base := b.End - end
	if w.IsRigid() {
		base = 0
	}
	for task := 0; task < len(b.NotBefore) && b.NotBefore[task] != base; task++ {
		b.NotBefore[task] = base
	}
	for task := w.FirstJunction; task < int32(len(w.Tasks)) && w.Blocks != nil; task++ {
		if t := &w.Tasks[task]; t.Weight > 0 && w.Weights[pareto.Tardiness] > 0 {
			b.NotBefore[task] = base + max(0, end-max(x.Starts[task], t.Due))
		} else {
			b.NotBefore[task] = base
		}
	}
}

// DecodeBackward schedules the backward order from the end, and decodes the plan in the order that gives.
// On both ways some tasks try their other modes.
func (w *Worker) DecodeBackward(x, like *Individual) {
	w.Spent++
	b := w.Backward
	w.limitBackward(like)
	b.Ceilings, b.Modes = x.Ceilings, x.Modes
	clear(x.Delays)
	if len(w.Choosing) == 0 || w.Scarce {
		b.Place()
		w.Reverse(x.Order, b.Order, b.Starts, nil, w.Problem)
		w.Decode(x)
		return
	}
	w.Choose(x.Modes)
	b.Mirror.Choose(x.Modes)
	w.LiftCeilings(x.Ceilings)
	b.Scheme().Reset(x.Ceilings)
	placed := w.placeChoosing(b.Scheme(), b.Mirror, b.Genes, b.Starts)
	if w.KeepModes(x); !placed {
		b.Place()
	}
	w.Reverse(x.Order, b.Order, b.Starts, nil, w.Problem)
	w.Restart(x)
	w.placeChoosing(w.Forward, w.Problem, sgs.Genes{Order: x.Order, NotBefore: w.Zeros, Ceilings: x.Ceilings}, x.Starts) // which fits, as it has no delays
	w.sort(x)
	w.Score(x)
}

// Reverse writes the order for a pass in the other direction: the last to finish comes first.
func (w *Worker) Reverse(reversed, order, starts []int32, modes []problem.Mode, next *problem.Problem) {
	if next == w.Problem {
		w.Backward.Mirror.Finishes(starts, modes, w.Keys)
	} else {
		w.Finishes(starts, modes, w.Keys)
	}
	for i, task := range order {
		reversed[len(order)-1-i], w.Keys[task] = task, -w.Keys[task]
	}
	if next.Leads || w.Scarce || !w.IsRigid() {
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
