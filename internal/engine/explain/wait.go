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
		if before := s.loads[d.Resource].at(start - 1); before.use+d.Units > before.capacity {
			wait := plan.Wait{Kind: plan.WaitsForResource, Resource: model.Resources[d.Resource].ID}
			if holder := s.loads[d.Resource].at(start).freedBy; holder != nobody && before.capacity >= d.Units {
				wait.Task = model.Tasks[holder].ID
			}
			return wait, true
		}
	}
	return plan.Wait{}, false
}

// open reports whether a task is in the schedule and has not finished.
func (s *Schedule) open(task int32) bool {
	return s.starts[task] != problem.Blocked && s.problem.Tasks[task].State != problem.Done
}
