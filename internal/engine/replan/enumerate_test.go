package replan

import (
	"cmp"
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/projecttest"
)

func TestTinyProjectsMatchEnumeration(t *testing.T) {
	for seed := range 150 * *effort {
		definition := projecttest.New(seed, projecttest.Shape{Tasks: 4, Resources: 1 + int(seed%2), Longest: 2}).Definition()
		var truth *enumeration
		for _, algorithm := range []project.Algorithm{project.Auto, algorithms[1+seed%4]} {
			h := begin(t, bounded(2000))
			h.planner.Defaults.Algorithm = algorithm
			p := h.define(string(definition))
			model, starts := h.last.State.Document.Model(), h.last.State.Last.Starts
			if truth == nil {
				truth = enumerate(model)
			}
			report, _ := verify.New(model).Schedule(starts)
			exact := truth.fronts[blockedSet(starts)]
			switch {
			case compareRank(report, truth.best) != 0:
				t.Errorf("seed %d, %s: blocks %d and misses %d, where %d and %d will do\n%s",
					seed, algorithm, report.Blocked, report.Missed, truth.best.Blocked, truth.best.Missed, definition)
			case int64(p.LowerBound) > exact[0][pareto.Makespan]:
				t.Errorf("seed %d: the lower bound %d is above the front %v\n%s", seed, p.LowerBound, exact, definition)
			case algorithm == project.Auto && !slices.Equal(frontOf(p), exact):
				t.Errorf("seed %d: the front is %v, want %v\n%s", seed, frontOf(p), exact, definition)
			}
		}
	}
}

// enumeration holds the best rank of a project, and the exact front for each set
// of blocked tasks that reaches it.
type enumeration struct {
	best   verify.Report
	fronts map[uint][]pareto.Vector
}

// enumerate puts every vector of starts before the verifier, and so owes nothing to the decoder.
func enumerate(model *project.Model) *enumeration {
	e := &enumeration{best: verify.Report{Blocked: len(model.Tasks) + 1}}
	verifier, starts := verify.New(model), make([]int32, len(model.Tasks))
	candidates := candidateStarts(model)
	var try func(task int)
	try = func(task int) {
		if task < len(starts) {
			for _, starts[task] = range candidates[task] {
				try(task + 1)
			}
		} else if report, err := verifier.Schedule(starts); err == nil {
			e.add(starts, report)
		}
	}
	try(0)
	return e
}

func (e *enumeration) add(starts []int32, report verify.Report) {
	switch compareRank(report, e.best) {
	case 1:
		return
	case -1:
		e.best, e.fronts = report, map[uint][]pareto.Vector{}
	}
	set, found := blockedSet(starts), pareto.Vector{report.Makespan, report.Tardiness, report.Imbalance}
	if !slices.ContainsFunc(e.fronts[set], func(v pareto.Vector) bool { return v.Covers(found) }) {
		e.fronts[set] = append(slices.DeleteFunc(e.fronts[set], found.Covers), found)
		slices.SortFunc(e.fronts[set], pareto.Compare)
	}
}

// candidateStarts reaches to where the tasks could run one at a time after the
// last fixed thing. Anything later only adds idle periods.
func candidateStarts(model *project.Model) [][]int32 {
	steady, work := model.Now+1, 0
	for _, resource := range model.Resources {
		for _, window := range resource.Windows {
			steady = max(steady, window.To)
		}
	}
	for _, task := range model.Tasks {
		lag := 0
		for _, link := range task.After {
			lag = max(lag, link.Lag)
		}
		steady, work = max(steady, task.Release, task.Pinned), work+task.Duration+lag
	}
	candidates := make([][]int32, len(model.Tasks))
	for i, task := range model.Tasks {
		switch {
		case task.ActualStart != project.Unset:
			candidates[i] = []int32{int32(task.ActualStart)}
		case task.ActualFinish != project.Unset:
			candidates[i] = []int32{int32(max(0, task.ActualFinish-task.Duration))}
		case task.Pinned != project.Unset:
			candidates[i] = []int32{int32(max(model.Now, task.Pinned))}
		default:
			candidates[i] = []int32{-1}
			for start := max(model.Now, task.Release); start+task.Duration <= steady+work; start++ {
				candidates[i] = append(candidates[i], int32(start))
			}
		}
	}
	return candidates
}

func compareRank(a, b verify.Report) int {
	return cmp.Or(cmp.Compare(a.Blocked, b.Blocked), cmp.Compare(a.Missed, b.Missed))
}

// blockedSet has a bit for each blocked task.
func blockedSet(starts []int32) (set uint) {
	for task, start := range starts {
		if start < 0 {
			set |= 1 << task
		}
	}
	return set
}
