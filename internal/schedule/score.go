package schedule

import (
	"cmp"

	"evenkeel/internal/front"
)

// Score is how good a schedule is: first by its rank, then by its objectives.
type Score struct {
	Blocked int32
	// Missed counts the periods missed on deadlines and on links into pinned tasks.
	Missed     int64
	Objectives front.Vector
}

// Solution is a feasible schedule: a start for each task of the problem, or Blocked.
type Solution struct {
	Starts []int32
	Score
}

// CompareRank orders scores by blocked tasks, then periods missed. Less is better.
func (s Score) CompareRank(other Score) int {
	return cmp.Or(cmp.Compare(s.Blocked, other.Blocked), cmp.Compare(s.Missed, other.Missed))
}

func (s *Score) add(t *Task, finish int32) {
	s.Objectives[front.Makespan] = max(s.Objectives[front.Makespan], int64(finish))
	s.Objectives[front.Tardiness] += t.Weight * int64(max(0, finish-t.Due))
}

// Timing scores all that the starts alone decide, which is all but the imbalance.
func (p *Problem) Timing(starts []int32) Score {
	score := p.settled
	makespan, tardiness := int32(score.Objectives[front.Makespan]), score.Objectives[front.Tardiness]
	for _, task := range p.Free {
		start, t := starts[task], &p.Tasks[task]
		if start == Blocked {
			score.Blocked++
			continue
		}
		makespan = max(makespan, start+t.Duration)
		tardiness += t.Weight * int64(max(0, start+t.Duration-t.Due))
	}
	for _, target := range p.Targets {
		if start := starts[target.Task]; start != Blocked {
			score.Missed += int64(max(0, start-target.Latest))
		}
	}
	score.Objectives = front.Vector{front.Makespan: int64(makespan), front.Tardiness: tardiness}
	return score
}

// Level is a resource's lowest and highest use from now to the makespan, in
// units, and the number of periods spent at each.
type Level struct {
	Low, High     int64
	AtLow, AtHigh int32
}

// observe takes in a stretch of periods with one use. The zero Level has seen none.
func (l *Level) observe(use int64, periods int32) {
	if l.AtLow == 0 || use < l.Low {
		l.Low, l.AtLow = use, 0
	}
	if use > l.High {
		l.High, l.AtHigh = use, 0
	}
	if use == l.Low {
		l.AtLow += periods
	}
	if use == l.High {
		l.AtHigh += periods
	}
}

// Imbalance weighs and sums the levels of all resources.
func (p *Problem) Imbalance(levels []Level) int64 {
	var sum int64
	for i, level := range levels {
		sum += p.Resources[i].Cost * (level.High - level.Low)
	}
	return sum
}
