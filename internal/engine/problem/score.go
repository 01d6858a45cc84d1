package problem

import (
	"cmp"
	"slices"
	"sync"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// Score is how good a schedule is: first by its rank, then by its objectives.
type Score struct {
	Blocked int32
	// End is the makespan in ticks.
	End int32
	// Overspent sums, in thousandths, what is spent beyond the budgets.
	Overspent int64
	// Missed counts the periods missed on deadlines and on links into pinned tasks.
	Missed     int64
	Objectives pareto.Vector
}

// Solution is a feasible schedule: a start for each task of the problem, or Blocked.
type Solution struct {
	Starts []int32
	// Modes are by task, and nil in a problem without.
	Modes []Mode
	// Instants, if any, keep milestones of a timed project as late in their time off as these times, which are by task.
	Instants []int32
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
	preference := pareto.Preference{Stretch: options.Stretch, Now: int64(p.Model.Now), Lateness: float64(options.Lateness), Incurred: p.incurred}
	for i, weight := range options.Weights {
		preference.Weights[i] = int64(weight)
	}
	return preference
}

// Rank is the part of the score that counts before the objectives.
func (s Score) Rank() pareto.Rank { return pareto.Rank{int64(s.Blocked), s.Overspent, s.Missed} }

// CompareRank orders scores by blocked tasks, then overspending, then periods missed. Less is better.
func (s Score) CompareRank(other Score) int {
	return cmp.Or(cmp.Compare(s.Blocked, other.Blocked), cmp.Compare(s.Overspent, other.Overspent), cmp.Compare(s.Missed, other.Missed))
}

// Timing scores all that the starts and the present modes decide, which is all but the imbalance.
func (p *Problem) Timing(starts []int32) Score {
	if !p.plain {
		return p.TimingOf(Solution{Starts: starts})
	}
	score, grain := p.fixed, int64(p.Grain())
	end, tardiness := score.End, score.Objectives[pareto.Tardiness]
	for _, task := range p.Free {
		start, t := starts[task], &p.Tasks[task]
		if start == Blocked {
			return p.TimingOf(Solution{Starts: starts})
		}
		end = max(end, start+t.work) // no junction is later than all tasks
		tardiness += t.Weight * max(0, int64(start+t.work-t.Due)*grain-int64(t.grace))
	}
	for _, target := range p.Targets {
		score.Missed += max(0, int64(starts[target.Task]-target.Latest)*grain-int64(target.grace))
	}
	score.Overspent = p.overspent
	score.End, score.Objectives = end, pareto.Vector{pareto.Makespan: int64(p.now) + int64(end)*grain, pareto.Tardiness: tardiness}
	return score
}

func (p *Problem) tardiness(task int32, finish int) int64 {
	return p.Tasks[task].Weight * int64(max(0, finish-p.nodes[task].due))
}

// instantBuffers spare each timing an allocation, as a problem serves many threads.
var instantBuffers = sync.Pool{New: func() any { return new([]int32) }}

// TimingOf is Timing on the clock, which serves any problem.
func (p *Problem) TimingOf(s Solution) Score {
	p = p.In(s.Modes)
	buffer := instantBuffers.Get().(*[]int32)
	defer instantBuffers.Put(buffer)
	*buffer = slices.Grow((*buffer)[:0], len(p.Tasks))[:len(p.Tasks)]
	score, instants, makespan, tardiness := p.fixed, *buffer, 0, int64(0)
	for _, task := range p.Free {
		start, t := s.Starts[task], &p.Tasks[task]
		switch {
		case start == Blocked && task < p.FirstJunction:
			score.Blocked++
		case start == Blocked:
		case t.work > 0:
			finish := start + t.work
			if t.Working != nil {
				finish = t.finish(start)
			}
			if score.End = max(score.End, finish); finish > t.Due {
				tardiness += p.tardiness(task, p.End(finish))
			}
		default:
			at := p.instant(task, s, func(before int32) int { return int(instants[before]) })
			if instants[task], tardiness = int32(at), tardiness+p.tardiness(task, at); task < p.FirstJunction {
				score.End, makespan = max(score.End, start), max(makespan, at)
			}
		}
	}
	for _, target := range p.Targets {
		task, start := target.Task, s.Starts[target.Task]
		switch {
		case start == Blocked:
		case p.Work(task) == 0:
			score.Missed += int64(p.missed(target, worktime.Span{From: int(instants[task]), To: int(instants[task])}))
		case start > target.Latest || p.nodes[task].began != project.Unset:
			score.Missed += int64(p.missed(target, p.SpanAt(task, start)))
		}
	}
	if score.Overspent = p.overspent; score.Overspent > 0 && score.Blocked > p.fixed.Blocked {
		_, score.Overspent = p.UnspentBy(s.Starts)
	}
	if score.End > p.fixed.End {
		makespan = max(makespan, p.End(score.End))
	}
	score.Objectives[pareto.Makespan] = max(score.Objectives[pareto.Makespan], int64(makespan))
	score.Objectives[pareto.Tardiness] += tardiness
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
