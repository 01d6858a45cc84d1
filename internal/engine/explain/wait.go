package explain

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
)

// Wait returns the rule that a planned task would break by starting one period
// earlier. It reports false if there is none, and the task waits by choice.
func (s *Schedule) Wait(task int32) (plan.Wait, bool) {
	model, start := s.problem.Model, s.starts[task]
	source := &model.Tasks[task]
	if start == s.problem.Now {
		return plan.Wait{Kind: plan.WaitsForNow}, true
	}
	for _, link := range source.After {
		if s.problem.Leeway(link, task, s.starts) == 0 {
			return plan.Wait{Kind: plan.WaitsForLink, Task: model.Tasks[link.Task].ID}, true
		}
	}
	if int(start) == source.Release {
		return plan.Wait{Kind: plan.WaitsForRelease}, true
	}
	for _, d := range s.problem.Tasks[task].Demands {
		if s.bookings.Timelines[d.Resource].RoomUntil(start-1, start, d.Units) < start {
			wait := plan.Wait{Kind: plan.WaitsForResource, Resource: model.Resources[d.Resource].ID}
			if s.problem.Resources[d.Resource].StepAt(start-1).Capacity >= d.Units {
				wait.Task = s.releaser(d.Resource, start)
			}
			return wait, true
		}
	}
	return plan.Wait{}, false
}

// releaser names the task that gives most of a resource back at a time, if any does.
func (s *Schedule) releaser(resource, time int32) (id string) {
	var most int64
	for _, task := range s.finishing[time] {
		if units := s.problem.Tasks[task].Units(resource); units > most {
			id, most = s.problem.Model.Tasks[task].ID, units
		}
	}
	return id
}

// open reports whether a task is in the schedule and has not finished.
func (s *Schedule) open(task int32) bool {
	return s.starts[task] != problem.Blocked && s.problem.Tasks[task].State != problem.Done
}
