package problem

import (
	"math"
	"slices"

	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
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

// Clone returns a copy that changes apart from the original.
func (b *Bookings) Clone() *Bookings {
	clone := &Bookings{problem: b.problem}
	for _, timeline := range b.Timelines {
		clone.Timelines = append(clone.Timelines, slices.Clone(timeline))
	}
	return clone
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
	return b.EarliestIn(b.problem.Tasks[task].Working, task, from)
}

// EarliestIn is Earliest for a task that has some other working time.
func (b *Bookings) EarliestIn(working *worktime.Set, task, from int32) int32 {
	fit := profile.Timeline.Earliest
	if working != nil {
		from = int32(working.First(int(from)))
		fit = func(line profile.Timeline, from, work int32, units int64) int32 {
			return line.EarliestIn(working, from, work, units)
		}
	}
	if from = b.agree(task, from, fit); from > project.MaxHorizon || working != nil && working.Finish(int(from), int(b.problem.Work(task))) >= worktime.Never {
		return Blocked
	}
	return from
}

// Latest returns the last start, until or earlier but not before now, at which a task fits, or Blocked.
func (b *Bookings) Latest(task, until int32) int32 {
	t, fit := &b.problem.Tasks[task], profile.Timeline.Latest
	if t.Working != nil {
		until = b.problem.LastWorking(task, until)
		fit = func(line profile.Timeline, until, work int32, units int64) int32 {
			return line.LatestIn(t.Working, until, work, units)
		}
	}
	if until < b.problem.Now {
		return Blocked
	}
	return b.agree(task, until, fit)
}

// RoomUntil returns the first tick of [from, to) in which a task would work and some resource lacks room for it, or to.
func (b *Bookings) RoomUntil(task, from, to int32) int32 {
	t := &b.problem.Tasks[task]
	for _, d := range t.Demands {
		to = b.Timelines[d.Resource].RoomUntil(t.Working, from, to, d.Units)
	}
	return to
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
		b.Timelines[d.Resource] = b.Timelines[d.Resource].TakeIn(t.Working, start, b.problem.Finish(task, start), sign*d.Units)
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
