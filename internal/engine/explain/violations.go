package explain

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Violations lists the conflicts that facts, pins and deadlines leave: those of
// tasks in the order of their ids, then those of summaries, then the overloads and the budgets.
func (s *Schedule) Violations() []plan.Violation {
	violations := []plan.Violation{}
	for task := range int32(len(s.starts)) {
		if s.open(task) {
			violations = s.appendConflicts(violations, task)
		}
	}
	violations = append(violations, Overloads(s.problem)...)
	left, _ := s.problem.UnspentBy(s.starts)
	for i, budget := range s.problem.Model.Budgets {
		if left[i] < 0 {
			violations = append(violations, plan.Violation{Kind: plan.BudgetViolation, Budget: budget.ID, By: project.Amount(-left[i]).Float()})
		}
	}
	return violations
}

// Budgets returns what is spent of each, by id.
func (s *Schedule) Budgets() map[string]plan.Budget {
	left, _ := s.problem.UnspentBy(s.starts)
	budgets := map[string]plan.Budget{}
	for i, budget := range s.problem.Model.Budgets {
		budgets[budget.ID] = plan.Budget{Spent: (budget.Total - project.Amount(left[i])).Float(), Total: budget.Total.Float()}
	}
	return budgets
}

func (s *Schedule) appendConflicts(violations []plan.Violation, task int32) []plan.Violation {
	p, span := s.problem, s.Times[task]
	note := func(kind plan.ViolationKind, after string, by int) {
		if by > 0 {
			violations = append(violations, plan.Violation{Kind: kind, Task: p.Name(task), After: after, By: float64(by)})
		}
	}
	for _, link := range p.Links(task) {
		if task < p.FirstJunction && p.Tasks[task].State.Fixed() && s.starts[link.Task] != problem.Blocked {
			note(plan.LinkViolation, p.Name(int32(link.Task)), p.Shortfall(link, s.Times[link.Task], task, span))
		}
	}
	if _, deadline := p.Dates(task); deadline != project.Unset {
		note(plan.DeadlineViolation, "", span.To-deadline)
	}
	if p.Tasks[task].State == problem.Pinned {
		source := &p.Model.Tasks[task]
		pin := source.Pinned
		if source.AtWork {
			pin = source.Working.First(pin)
		}
		note(plan.PinViolation, "", span.From-pin)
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
			if first < i {
				from, to := p.Begin(steps[first].From), p.End(steps[i].From)
				overloads = append(overloads, plan.Violation{
					Kind: plan.OverloadViolation, Resource: p.Model.Resources[r].ID, From: &from, To: &to, By: float64(to - from),
				})
			}
		}
	}
	return overloads
}
