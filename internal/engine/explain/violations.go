package explain

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Violations lists the conflicts that facts, pins and deadlines leave: those of
// tasks in the order of their ids, then the overloads.
func (s *Schedule) Violations() []plan.Violation {
	violations := []plan.Violation{}
	for task := range int32(len(s.starts)) {
		if s.open(task) {
			violations = s.appendConflicts(violations, task)
		}
	}
	return append(violations, Overloads(s.problem)...)
}

func (s *Schedule) appendConflicts(violations []plan.Violation, task int32) []plan.Violation {
	tasks, start := s.problem.Model.Tasks, s.starts[task]
	source := &tasks[task]
	note := func(kind plan.ViolationKind, after string, by int) {
		if by > 0 {
			violations = append(violations, plan.Violation{Kind: kind, Task: source.ID, After: after, By: by})
		}
	}
	for _, link := range source.After {
		if s.starts[link.Task] != problem.Blocked {
			note(plan.LinkViolation, tasks[link.Task].ID, -int(s.problem.Leeway(link, task, s.starts)))
		}
	}
	if source.Deadline != project.Unset {
		note(plan.DeadlineViolation, "", int(s.problem.Finish(task, start))-source.Deadline)
	}
	if s.problem.Tasks[task].State == problem.Pinned {
		note(plan.PinViolation, "", int(start)-source.Pinned)
	}
	return violations
}

// Overloads lists the stretches in which fixed tasks alone take more than a
// capacity. They are the same in every schedule.
func Overloads(p *problem.Problem) (overloads []plan.Violation) {
	for r := range p.Resources {
		steps := p.Resources[r].Steps
		for i := 0; i < len(steps); i++ {
			first := i
			for steps[i].Used > steps[i].Capacity { // nothing is used in the last step
				i++
			}
			if from, to := int(steps[first].From), int(steps[i].From); from < to {
				overloads = append(overloads, plan.Violation{
					Kind: plan.OverloadViolation, Resource: p.Model.Resources[r].ID, From: &from, To: &to, By: to - from,
				})
			}
		}
	}
	return overloads
}
