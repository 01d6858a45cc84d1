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
	Times    problem.Times
	makespan int   // on the clock
	end      int32 // in ticks
	bookings *problem.Bookings
	// finishing lists the tasks by the tick of their finish.
	finishing map[int32][]int32
	// binding is, for each opening of a summary, the link that holds it back most.
	binding map[int32]cause
}

// New takes a solution of the problem. Its score need not be set.
func New(p *problem.Problem, solution problem.Solution) *Schedule {
	p = p.In(solution.Modes)
	s := &Schedule{
		problem: p, starts: solution.Starts, Times: p.Times(solution), bookings: p.Booked(solution.Starts),
		finishing: map[int32][]int32{}, binding: map[int32]cause{},
	}
	for task, start := range s.starts[:p.FirstJunction] {
		if start != problem.Blocked {
			finish := p.Finish(int32(task), start)
			s.makespan, s.finishing[finish] = max(s.makespan, s.Times[task].To), append(s.finishing[finish], int32(task))
		}
	}
	s.end = p.Tick(s.makespan)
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
	if s.problem.Model.Tasks[task].Paused {
		return plan.Paused
	}
	return plan.Planned
}

// open reports whether a task is in the schedule and has not finished.
func (s *Schedule) open(task int32) bool {
	return s.starts[task] != problem.Blocked && s.problem.Tasks[task].State != problem.Done
}

// Use returns a resource's peak use from now to the makespan, and its mean in its working time, to thousandths.
func (s *Schedule) Use(resource int) plan.Resource {
	var peak int64
	var work float64
	r := &s.problem.Resources[resource]
	for span, use := range s.bookings.Timelines[resource].Uses(s.end) {
		peak, work = max(peak, use), work+float64(use)*float64(r.Working.Count(int(span.From), int(span.To)))
	}
	unit, ticks := float64(r.Unit), max(1, r.Working.Count(int(s.problem.Now), int(s.end)))
	return plan.Resource{
		Peak: float64(peak) * unit / float64(project.One),
		Mean: math.Round(work*unit/float64(ticks)) / float64(project.One),
	}
}
