// Package explain says why a schedule is as it is: what each start waits for, how
// far each task may slip, how resources are used, and which rules are in conflict.
package explain

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
)

// Schedule is a feasible schedule, ready to be explained.
type Schedule struct {
	problem  *problem.Problem
	starts   []int32
	makespan int32
	loads    []load // by resource
}

// New takes a start for each task of the problem, or schedule.Blocked.
func New(p *problem.Problem, starts []int32) *Schedule {
	s := &Schedule{problem: p, starts: starts}
	for task, start := range starts {
		if start != problem.Blocked {
			s.makespan = max(s.makespan, p.Finish(int32(task), start))
		}
	}
	s.loads = measureLoads(p, starts)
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
