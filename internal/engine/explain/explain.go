// Package explain says why a schedule is as it is: what each start waits for, how
// far each task may slip, how resources are used, and which rules are in conflict.
package explain

import (
	"math"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Schedule is a feasible schedule, ready to be explained.
type Schedule struct {
	problem  *problem.Problem
	starts   []int32
	makespan int32
	bookings *problem.Bookings
	// finishing lists the tasks by their finish.
	finishing map[int32][]int32
}

// New takes a start for each task of the problem, or schedule.Blocked.
func New(p *problem.Problem, starts []int32) *Schedule {
	s := &Schedule{problem: p, starts: starts, bookings: p.Booked(starts), finishing: map[int32][]int32{}}
	for task, start := range starts {
		if start != problem.Blocked {
			finish := p.Finish(int32(task), start)
			s.makespan, s.finishing[finish] = max(s.makespan, finish), append(s.finishing[finish], int32(task))
		}
	}
	return s
}

// Status says how far a task that is not blocked has come.
func (s *Schedule) Status(task int32) plan.Status {
	switch s.problem.Tasks[task].State {
	case problem.Pinned:
		return plan.Pinned
	case problem.Running:
		return plan.Running
	case problem.Done:
		return plan.Done
	}
	return plan.Planned
}

// Use returns a resource's peak and mean use from now to the makespan, to thousandths.
func (s *Schedule) Use(resource int) plan.Resource {
	var peak int64
	var work float64
	for span, use := range s.bookings.Timelines[resource].Uses(s.makespan) {
		peak, work = max(peak, use), work+float64(use)*float64(span.To-span.From)
	}
	unit, periods := float64(s.problem.Resources[resource].Unit), max(1, s.makespan-s.problem.Now)
	return plan.Resource{
		Peak: float64(peak) * unit / float64(project.One),
		Mean: math.Round(work*unit/float64(periods)) / float64(project.One),
	}
}
