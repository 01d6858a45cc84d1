package replan

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

// leftShiftWork bounds leftShift: each try decodes a schedule, which costs all of a project's items.
const leftShiftWork = 100_000

// leftShift pulls forward the tasks that a search left waiting for nothing, and
// leaves the objectives that count as they were. Many schedules share one score,
// and a search has no reason to prefer the one that makes sense to a planner.
// No task is pulled before its floor, and none goes later.
func (r *round) leftShift(s problem.Solution, floors []int32) problem.Solution {
	p, tries := r.problem.In(s.Modes), leftShiftWork/countItems(r.problem.Model)
	if tries < 3 { // finding the peaks and the first two pulls
		return s
	}
	genes := sgs.Genes{Order: p.OrderBy(s.Starts), NotBefore: make([]int32, len(s.Starts)), Modes: slices.Clone(s.Modes), Ceilings: r.peaks(s)}
	trial := p.NewStarts()
	pull := func(loose func(task int32) bool) bool {
		tries--
		for _, task := range p.Free {
			if genes.NotBefore[task] = s.Starts[task]; loose(task) {
				genes.NotBefore[task] = min(s.Starts[task], floors[task])
			}
		}
		pulled := problem.Solution{Starts: trial, Score: r.decoder.Decode(genes, trial)}
		if !slices.Equal(genes.Modes, s.Modes) || !r.alike(pulled, s) {
			copy(genes.Modes, s.Modes)
			return false
		}
		s = problem.Solution{Starts: slices.Clone(trial), Modes: s.Modes, Score: pulled.Score}
		return true
	}
	if pull(func(int32) bool { return true }) {
		return s
	}
	// Some task waits to fill a trough in the use of a resource.
	pull(func(task int32) bool { return len(p.Tasks[task].Demands) == 0 })
	for _, task := range genes.Order {
		if tries > 0 && task < p.FirstJunction && s.Starts[task] > max(floors[task], p.Ready(task, s.Starts)) {
			pull(func(other int32) bool { return other == task })
		}
	}
	return s
}

// peaks returns ceilings at a schedule's highest use of each resource that is levelled.
func (r *round) peaks(s problem.Solution) []int64 {
	ceilings := r.problem.OpenCeilings()
	if _, feasible := r.decoder.Evaluate(s.Starts, s.Modes); feasible && r.preference.Weights[pareto.Imbalance] > 0 {
		for i, level := range r.decoder.Levels() {
			if r.problem.Resources[i].Cost > 0 {
				ceilings[i] = level.High
			}
		}
	}
	return ceilings
}

// alike reports whether a starts nothing later than b, and scores alike.
func (r *round) alike(a, b problem.Solution) bool {
	return r.scoresAlike(a, b) && slices.EqualFunc(a.Starts, b.Starts, func(x, y int32) bool { return x <= y })
}

// scoresAlike reports whether a can take the place of b without changing a front's compromise or the distance from it.
func (r *round) scoresAlike(a, b problem.Solution) bool {
	return peers(a, b) && r.preference.Active(a.Objectives) == r.preference.Active(b.Objectives) &&
		a.Objectives[pareto.Makespan] == b.Objectives[pareto.Makespan]
}
