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

// Level is a resource's lowest and highest use from now to the makespan, in units.
type Level struct {
	Low, High int64
	// NearLow and NearHigh count the periods at or close to each, an exact one as
	// Exact. They show a search that it is about to move an extreme.
	NearLow, NearHigh int64
}

// Exact is what a period at the extreme itself adds to NearLow or NearHigh.
const Exact = 255

// closeness is what a period adds, by its distance from the extreme.
var closeness = [16]uint8{Exact, 102, 41, 16, 7, 3, 1}

// SetCloseness is for experiments.
func SetCloseness(q float64) {
	x := 255.0
	for i := range closeness {
		closeness[i], x = uint8(x+0.5), x*q
	}
}

// near is the closeness of a distance in units.
func (r *Resource) near(distance int64) int64 {
	return int64(closeness[min(uint64(distance)>>(r.Coarse&63), 15)])
}

// Imbalance weighs and sums the levels of all resources.
func (p *Problem) Imbalance(levels []Level) int64 {
	var sum int64
	for i, level := range levels {
		sum += p.Resources[i].Cost * (level.High - level.Low)
	}
	return sum
}
