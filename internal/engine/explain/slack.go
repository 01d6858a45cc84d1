package explain

import (
	"cmp"
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/worktime"
)

// Slack returns, by task, by how much time on the clock it may be delayed (a running task:
// may overrun) without moving the makespan, breaking a rule, or deepening a
// missed deadline or link into a pinned task. Other planned tasks may be pushed
// later to make way. Done and blocked tasks have none.
//
// Each figure has a witness. The free tasks slide later one by one, last first,
// and every position on the way is a feasible schedule. Tasks that run side by
// side compete for the same room, so each is also measured before its
// neighbours take it.
func (s *Schedule) Slack() []int32 {
	p, slider, slack := s.problem, newSlider(s), make([]int32, len(s.starts))
	measure := func(task int32) worktime.Span {
		late := slider.reach(task)
		slack[task] = max(slack[task], int32(s.delay(task, late)))
		return late
	}
	var open []int32
	for task := range p.FirstJunction {
		if s.open(task) {
			open = append(open, task)
			measure(task)
		}
	}
	slices.SortFunc(open, func(a, b int32) int { return cmp.Compare(s.Times[b].To, s.Times[a].To) })

	waiting := open
	for _, task := range slices.Backward(p.OrderBy(s.starts)) {
		if s.starts[task] == problem.Blocked {
			continue
		}
		for ; len(waiting) > 0 && s.Times[waiting[0]].To > s.Times[task].From; waiting = waiting[1:] {
			if waiting[0] != task {
				measure(waiting[0])
			}
		}
		slider.move(task, measure(task))
	}
	for _, task := range open {
		if p.Tasks[task].State.Fixed() {
			measure(task)
		}
	}
	return slack[:p.FirstJunction]
}

// delay is how much later than planned a span is. Time off alone is no slack.
func (s *Schedule) delay(task int32, late worktime.Span) int {
	planned := s.Times[task]
	switch {
	case task >= s.problem.FirstJunction:
		return 0
	case s.problem.Tasks[task].State == problem.Running:
		return late.To - planned.To
	case s.problem.Source(task).Working.Count(planned.From, late.From) == 0:
		return 0
	}
	return late.From - planned.From
}
