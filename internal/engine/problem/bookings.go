package problem

import (
	"math"

	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
)

// Bookings tracks the resources while free tasks are placed and removed one by one.
// It knows capacities and fixed tasks, and leaves links to the caller.
type Bookings struct {
	problem   *Problem
	Timelines []profile.Timeline
}

// NewBookings returns bookings that hold only the fixed tasks.
func NewBookings(p *Problem) *Bookings {
	b := &Bookings{problem: p, Timelines: make([]profile.Timeline, len(p.Resources))}
	b.Clear()
	return b
}

// Clear removes every free task.
func (b *Bookings) Clear() {
	for i := range b.Timelines {
		b.Timelines[i] = b.Timelines[i].Reset(b.problem.Resources[i].Steps, math.MaxInt64)
	}
}

// Earliest returns the first start, from or later, at which a task fits, or Blocked.
// from is not before now.
func (b *Bookings) Earliest(task, from int32) int32 {
	if from = b.agree(task, from, profile.Timeline.Earliest); from > project.MaxHorizon {
		return Blocked
	}
	return from
}

// Latest returns the last start, until or earlier but not before now, at which a task fits, or Blocked.
func (b *Bookings) Latest(task, until int32) int32 {
	if until < b.problem.Now {
		return Blocked
	}
	return b.agree(task, until, profile.Timeline.Latest)
}

// agree lets each of the task's resources push the start in turn until none does.
func (b *Bookings) agree(task, start int32, fit func(profile.Timeline, int32, int32, int64) int32) int32 {
	t := &b.problem.Tasks[task]
	for i, agreed := 0, 0; agreed < len(t.Demands) && start != Blocked; agreed++ {
		d := t.Demands[i]
		if pushed := fit(b.Timelines[d.Resource], start, t.work, d.Units); pushed != start {
			start, agreed = pushed, 0
		}
		if i++; i == len(t.Demands) {
			i = 0
		}
	}
	return start
}

// Place takes a task's resources from start on. It does not check that they are free.
func (b *Bookings) Place(task, start int32) { b.take(task, start, 1) }

// Remove undoes a Place.
func (b *Bookings) Remove(task, start int32) { b.take(task, start, -1) }

func (b *Bookings) take(task, start int32, sign int64) {
	t := &b.problem.Tasks[task]
	for _, d := range t.Demands {
		b.Timelines[d.Resource] = b.Timelines[d.Resource].Take(start, start+t.work, sign*d.Units)
	}
}

// Booked returns the bookings of a schedule.
func (p *Problem) Booked(starts []int32) *Bookings {
	b := NewBookings(p)
	for _, task := range p.OrderBy(starts) { // so each lands near the end of its timelines
		if starts[task] != Blocked {
			b.Place(task, starts[task])
		}
	}
	return b
}
