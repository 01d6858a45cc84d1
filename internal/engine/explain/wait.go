package explain

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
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
		if s.leeway(s.starts, link, task) == 0 {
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

// leeway is the number of periods by which a task comes later than one of its
// links asks; it is negative for a broken link. Neither end is blocked.
func (s *Schedule) leeway(starts []int32, link project.Link, task int32) int32 {
	from, to := starts[link.Task], starts[task]
	if link.Type.FromFinish() {
		from = s.problem.Finish(int32(link.Task), from)
	}
	if link.Type.ToFinish() {
		to = s.problem.Finish(task, to)
	}
	return to - from - int32(link.Lag)
}

// open reports whether a task is in the schedule and has not finished.
func (s *Schedule) open(task int32) bool {
	return s.starts[task] != problem.Blocked && s.problem.Tasks[task].State != problem.Done
}
