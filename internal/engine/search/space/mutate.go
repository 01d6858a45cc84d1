package space

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
)

// MaxReach is the most positions that a move takes a task along the order.
const MaxReach = 40

// MoveCeilings takes a plan's ceilings part of the way to the peaks of another: a gain often needs several to move at once.
// Without another, it lowers a ceiling below its peak, raises one, or does both.
func (w *Worker) MoveCeilings(ceilings []int64, x, towards *Individual) {
	if len(w.Levelled) == 0 {
		return
	}
	if towards != nil {
		share := w.Rand.Float64()
		for _, r := range w.Levelled {
			from, to := float64(x.Levels[r].High), float64(towards.Levels[r].High)
			ceilings[r] = max(int64(from+share*(to-from)+w.Rand.Float64()), w.Resources[r].MinCeiling)
		}
		return
	}
	for range 1 + w.Rand.IntN(1+len(w.Levelled)/8) {
		draw := w.Rand.Float64()
		if draw < 0.6 {
			w.moveCeiling(ceilings, x.Levels, 1)
		}
		if draw >= 0.4 {
			w.moveCeiling(ceilings, x.Levels, -1)
		}
	}
}

func (w *Worker) moveCeiling(ceilings []int64, levels []profile.Level, sign int64) {
	i, other := w.Levelled[w.Rand.IntN(len(w.Levelled))], w.Levelled[w.Rand.IntN(len(w.Levelled))]
	// Of two resources, mostly raise the busier or lower the idler.
	if busier := w.Resources[other].Load*float64(levels[i].High) > w.Resources[i].Load*float64(levels[other].High); busier == (sign > 0) && w.Chance(0.7) {
		i = other
	}
	r, change := &w.Resources[i], sign
	for w.Chance(0.3) {
		change += sign
	}
	// Fine amounts have peaks between the coarse steps, which only a step of one unit finds.
	if r.Coarse > 0 && w.Chance(0.7) {
		change <<= r.Coarse
	}
	ceilings[i] = min(max(levels[i].High+change, r.MinCeiling), r.MaxCeiling)
}

// Sink moves the task at a position back to another, or until it meets a successor.
func Sink(p *problem.Problem, order []int32, at, to int) int {
	task := order[at]
	for ; at < to && !p.Precedes(task, order[at+1]); at++ {
		order[at] = order[at+1]
	}
	order[at] = task
	return at
}

// SortByKeys sorts a valid order by Keys, as far as the links allow.
func (w *Worker) SortByKeys(order []int32) {
	for _, task := range order {
		for _, arc := range w.Preds[task] {
			w.Keys[task] = max(w.Keys[task], w.Keys[arc.Task])
		}
	}
	w.Sorter.Sort(order, w.Keys)
}
