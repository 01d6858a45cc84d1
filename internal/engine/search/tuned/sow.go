package tuned

import (
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
)

// sow gives the job's herd a fresh plan.
func (w *worker) sow() {
	w.fresh(w.plan)
	w.decode(w.plan)
	w.polish(w.plan)
}

// fresh writes genes from a priority rule with noise, under random ceilings.
func (w *worker) fresh(plan *Plan) {
	byDue := w.active[pareto.Tardiness] && w.job.standard.weights[pareto.Tardiness] > 0 && w.chance(0.7)
	w.prioritise(plan.Order, byDue, w.job.noise*(0.3+0.7*w.rng.Float64()))
	clear(plan.Lags)
	copy(plan.Ceilings, w.open)
	if len(w.levelled) == 0 || w.job.standard.weights[pareto.Imbalance] == 0 || w.chance(0.1) {
		return
	}
	// Give each resource the ceiling at which its work takes the same time.
	var shortest, longest float64
	for _, r := range w.levelled {
		shortest = max(shortest, w.work[r]/float64(w.Resources[r].MaxCeiling))
		longest = max(longest, w.work[r]/float64(max(1, w.Resources[r].MinCeiling)))
	}
	time := max(1, shortest*math.Pow(1.2*longest/max(1, shortest), w.rng.Float64()))
	for _, r := range w.levelled {
		resource := &w.Resources[r]
		plan.Ceilings[r] = min(max(int64(w.work[r]/time+w.rng.Float64()), resource.MinCeiling), resource.MaxCeiling)
	}
}

// prioritise orders tasks by their latest start: for the shortest project, or for
// their due dates. Deadlines always count. Noise is a share of the project's length.
func (w *worker) prioritise(order []int32, byDue bool, noise float64) {
	keys, end := w.keys, int32(w.ideal.Objectives[pareto.Makespan])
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
		keys[task] += w.Tasks[task].Duration/2 + int32(w.rng.Float64()*noise*1.2*float64(max(end-w.Now, 2*w.stride)))
		for _, arc := range w.Preds[task] {
			keys[task] = max(keys[task], keys[arc.Task])
		}
	}
	copy(order, w.Free)
	w.sorter.sort(order, keys)
}
