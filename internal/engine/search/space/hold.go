package space

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

// Hold decodes a plan that has no delays, and lets no task start early. It spends two schedules.
func (w *Worker) Hold(x *Individual, notBefore []int32) {
	w.place(x, notBefore)
	w.KeepModes(x)
	w.delayToStarts(x)
	w.Score(x)
}

// DecodeSeed decodes genes from an earlier search.
func (w *Worker) DecodeSeed(x *Individual, seed sgs.Genes) {
	if w.Adopt(x, seed); w.MayDelay() {
		copy(x.Delays, seed.Delays)
	}
	w.Decode(x)
}

// Adopt takes a seed's order and modes, and its ceilings if this search has a use for them.
func (w *Worker) Adopt(x *Individual, seed sgs.Genes) {
	copy(x.Order, seed.Order)
	for _, task := range w.Choosers {
		if x.Modes[task] = seed.Modes[task]; x.Modes[task] == problem.NoMode {
			x.Modes[task] = w.cheapest(task, w.pricings[len(w.pricings)/2], func() float32 { return 0 })
		}
	}
	clear(x.Delays)
	copy(x.Ceilings, w.Open)
	if len(w.Levelled) > 0 {
		copy(x.Ceilings, seed.Ceilings)
	}
}

// delayToStarts finds delays that lead to the plan's starts. A task that gets there
// without one has none, as it would hold the task back in every descendant.
func (w *Worker) delayToStarts(x *Individual) {
	w.Restart(x)
	for i, task := range x.Order {
		one, start := x.Order[i:i+1], x.Starts[task]
		if start == problem.Blocked {
			w.Forward.Place(one, x.Delays, w.Zeros, x.Starts)
			continue
		}
		w.Forward.Mark()
		if w.Forward.Place(one, x.Delays, w.Zeros, x.Starts); x.Starts[task] < start && x.Starts[task] != problem.Blocked {
			x.Delays[task] = start - w.Ready(task, x.Starts)
			w.Forward.Rewind()
			w.Forward.Place(one, x.Delays, w.Zeros, x.Starts)
		}
	}
}
