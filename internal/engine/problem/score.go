package problem

import (
	"cmp"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
)

// Score is how good a schedule is: first by its rank, then by its objectives.
type Score struct {
	Blocked int32
	// Missed counts the periods missed on deadlines and on links into pinned tasks.
	Missed     int64
	Objectives pareto.Vector
}

// Solution is a feasible schedule: a start for each task of the problem, or Blocked.
type Solution struct {
	Starts []int32
	Score
}

// ObjectivesOf returns the objectives of each solution.
func ObjectivesOf(solutions []Solution) []pareto.Vector {
	vectors := make([]pareto.Vector, len(solutions))
	for i := range solutions {
		vectors[i] = solutions[i].Objectives
	}
	return vectors
}

// BlocksAlike reports whether two solutions block the same tasks.
func (s Solution) BlocksAlike(other Solution) bool {
	return slices.EqualFunc(s.Starts, other.Starts, func(a, b int32) bool { return (a == Blocked) == (b == Blocked) })
}

// Preference is how the options choose among the problem's schedules.
func (p *Problem) Preference(options project.Options) pareto.Preference {
	preference := pareto.Preference{Stretch: options.Stretch, Now: int64(p.Now), Lateness: float64(options.Lateness), Incurred: p.incurred}
	for i, weight := range options.Weights {
		preference.Weights[i] = int64(weight)
	}
	return preference
}

// Rank is the part of the score that counts before the objectives.
func (s Score) Rank() pareto.Rank { return pareto.Rank{int64(s.Blocked), s.Missed} }

// CompareRank orders scores by blocked tasks, then periods missed. Less is better.
func (s Score) CompareRank(other Score) int {
	return cmp.Or(cmp.Compare(s.Blocked, other.Blocked), cmp.Compare(s.Missed, other.Missed))
}

func (t *Task) tardiness(finish int32) int64 { return t.Weight * int64(max(0, finish-t.Due)) }

func (s *Score) add(t *Task, finish int32) {
	s.Objectives[pareto.Makespan] = max(s.Objectives[pareto.Makespan], int64(finish))
	s.Objectives[pareto.Tardiness] += t.tardiness(finish)
}

// Timing scores all that the starts alone decide, which is all but the imbalance.
func (p *Problem) Timing(starts []int32) Score {
	score := p.fixed
	makespan, tardiness := int32(score.Objectives[pareto.Makespan]), score.Objectives[pareto.Tardiness]
	for _, task := range p.Free {
		start, t := starts[task], &p.Tasks[task]
		if start == Blocked {
			score.Blocked++
			continue
		}
		makespan = max(makespan, start+t.work)
		tardiness += t.tardiness(start + t.work)
	}
	for _, target := range p.Targets {
		if start := starts[target.Task]; start != Blocked {
			score.Missed += int64(max(0, start-target.Latest))
		}
	}
	score.Objectives = pareto.Vector{pareto.Makespan: int64(makespan), pareto.Tardiness: tardiness}
	return score
}

// Imbalance weighs and sums the levels of all resources.
func (p *Problem) Imbalance(levels []profile.Level) int64 {
	var sum int64
	for i, level := range levels {
		sum += p.Resources[i].Cost * (level.High - level.Low)
	}
	return sum
}
