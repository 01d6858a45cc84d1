package schedule

import (
	"math"

	"evenkeel/internal/format/project"
)

// Board tracks the resources while free tasks are placed and removed one by one.
// It knows capacities and fixed tasks, and leaves links to the caller.
type Board struct {
	problem *Problem
	lines   []timeline
}

// NewBoard returns a board that holds only the fixed tasks.
func NewBoard(p *Problem) *Board {
	b := &Board{problem: p, lines: make([]timeline, len(p.Resources))}
	b.Clear()
	return b
}

// Clear removes every free task.
func (b *Board) Clear() {
	for i := range b.lines {
		b.lines[i] = b.lines[i].reset(b.problem.Resources[i].Steps, math.MaxInt64)
	}
}

// Earliest returns the first start, from or later, at which a task fits, or Blocked.
// from is not before now.
func (b *Board) Earliest(task, from int32) int32 {
	if from = b.agree(task, from, timeline.earliest); from > project.MaxHorizon {
		return Blocked
	}
	return from
}

// Latest returns the last start, until or earlier but not before now, at which a task fits, or Blocked.
func (b *Board) Latest(task, until int32) int32 {
	if until < b.problem.Now {
		return Blocked
	}
	return b.agree(task, until, timeline.latest)
}

// agree lets each of the task's resources push the start in turn until none does.
func (b *Board) agree(task, start int32, fit func(timeline, int32, int32, int64) int32) int32 {
	t := &b.problem.Tasks[task]
	for i, agreed := 0, 0; agreed < len(t.Demands) && start != Blocked; agreed++ {
		d := t.Demands[i]
		if pushed := fit(b.lines[d.Resource], start, t.Duration, d.Units); pushed != start {
			start, agreed = pushed, 0
		}
		if i++; i == len(t.Demands) {
			i = 0
		}
	}
	return start
}

// Place takes a task's resources from start on. It does not check that they are free.
func (b *Board) Place(task, start int32) { b.take(task, start, 1) }

// Remove undoes a Place.
func (b *Board) Remove(task, start int32) { b.take(task, start, -1) }

func (b *Board) take(task, start int32, sign int64) {
	t := &b.problem.Tasks[task]
	for _, d := range t.Demands {
		b.lines[d.Resource] = b.lines[d.Resource].take(start, start+t.Duration, sign*d.Units)
	}
}

// Imbalance is that of the placed and fixed tasks from now to the makespan.
func (b *Board) Imbalance(makespan int32) int64 {
	var sum int64
	for i, line := range b.lines {
		low, high := line.extremes(makespan)
		sum += b.problem.Resources[i].Cost * (high - low)
	}
	return sum
}
