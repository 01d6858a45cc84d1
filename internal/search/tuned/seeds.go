package tuned

import (
	"math"
	"slices"

	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// sow decodes the job's next seed, or a fresh plan when none is left.
func (w *worker) sow() {
	j, plan := w.job, w.plan
	if len(j.seeds) == 0 {
		w.fresh(plan)
		w.decode(plan, w.zeros)
		w.justify(plan)
	} else {
		w.decodeSeed(plan, j.seeds[0])
		j.seeds = j.seeds[1:]
	}
	w.handBack(plan)
}

func (w *worker) decodeSeed(plan *Plan, seed schedule.Genes) {
	copy(plan.Order, seed.Order)
	clear(plan.Lags)
	copy(plan.Ceilings, w.open)
	if len(w.levelled) > 0 {
		copy(plan.Ceilings, seed.Ceilings)
	}
	if w.delays() {
		copy(plan.Lags, seed.Lags)
	}
	if seed.NotBefore == nil || !w.delays() {
		seed.NotBefore = w.zeros
	}
	w.decode(plan, seed.NotBefore)
}

// fresh writes genes from a priority rule with noise, under random ceilings.
func (w *worker) fresh(plan *Plan) {
	byDue := w.active[front.Tardiness] && (!w.active[front.Makespan] || w.chance(0.5))
	w.prioritise(plan.Order, byDue, w.rng.Float64()*w.rng.Float64()*knob("noise", 8))
	clear(plan.Lags)
	copy(plan.Ceilings, w.open)
	if share := w.rng.Float64(); w.chance(0.7) {
		for _, r := range w.levelled {
			resource := &w.Resources[r]
			plan.Ceilings[r] = resource.MinCeiling + int64(share*share*float64(resource.MaxCeiling-resource.MinCeiling)+w.rng.Float64())
		}
	}
}

// prioritise orders tasks by their latest start: for the shortest project, or for
// their due dates. Deadlines always count. Noise is in mean durations.
func (w *worker) prioritise(order []int32, byDue bool, noise float64) {
	keys, end := w.keys, int32(w.ideal.Objectives[front.Makespan])
	for _, task := range w.Free {
		t := &w.Tasks[task]
		keys[task] = end - t.Duration
		if byDue && t.Weight > 0 {
			keys[task] = t.Due - t.Duration
		}
	}
	for _, target := range w.Targets {
		keys[target.Task] = min(keys[target.Task], target.Latest-end/2)
	}
	for _, task := range slices.Backward(w.Free) {
		for _, arc := range w.Succs[task] {
			keys[task] = min(keys[task], keys[arc.Task]-arc.Gap)
		}
	}
	for _, task := range w.Free {
		keys[task] += w.Tasks[task].Duration/2 + int32(math.Min(w.rng.Float64()*noise*float64(w.stride), 1<<28))
		for _, arc := range w.Preds[task] {
			keys[task] = max(keys[task], keys[arc.Task])
		}
	}
	copy(order, w.Free)
	w.sorter.sort(order, keys)
}
