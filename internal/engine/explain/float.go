package explain

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// Floats returns, by task, how much of its working time later it could finish, by links and calendars alone, before
// a deadline or due date that it leads to is missed. It is nil for a task that leads to none, or is done or blocked.
func (s *Schedule) Floats() []*int {
	floats := make([]*int, s.problem.FirstJunction)
	var pass *backwardPass
	for task := range int32(len(s.starts)) {
		if due, deadline := s.problem.Dates(task); pass == nil && (due != project.Unset || deadline != project.Unset) {
			pass = &backwardPass{s, s.listFollowers(), make([]worktime.Span, len(s.starts)), make([]bool, len(s.starts))}
		}
	}
	for task := int32(0); task < s.problem.FirstJunction && pass != nil; task++ {
		if !s.open(task) || pass.latest(task) == unbound {
			continue
		}
		planned, latest := s.Times[task].To, pass.latest(task).To
		if floats[task] = new(s.problem.Source(task).Working.Count(planned, latest)); latest < planned {
			*floats[task] = min(*floats[task], -1) // a milestone may be late by time off alone
		}
	}
	return floats
}

var unbound = worktime.Span{From: worktime.Never, To: worktime.Never}

// backwardPass is that of the critical path method, from the dates and not from the makespan.
type backwardPass struct {
	*Schedule
	followers [][]follower
	late      []worktime.Span
	known     []bool
}

// latest is the last span of a task or junction that misses no date. It may lie in the past.
func (b *backwardPass) latest(task int32) worktime.Span {
	if !b.known[task] {
		b.late[task], b.known[task] = b.within(task, b.limits(task)), true
	}
	return b.late[task]
}

func (b *backwardPass) limits(task int32) worktime.Span {
	p, limits := b.problem, unbound
	due, deadline := p.Dates(task)
	for _, date := range []int{due, deadline} {
		if date != project.Unset {
			limits.To = min(limits.To, date)
		}
	}
	for _, f := range b.followers[task] {
		running := f.task < p.FirstJunction && p.Tasks[f.task].State == problem.Running
		// A summary's start goes with the task that comes first.
		if _, isStart := p.FirstOf(f.task); running || isStart && b.starts[task] > b.starts[f.task] {
			continue
		}
		if late := b.latest(f.task); late != unbound {
			allowed := p.Allows(*f.link, f.task, late)
			limits = worktime.Span{From: min(limits.From, allowed.From), To: min(limits.To, allowed.To)}
		}
	}
	return limits
}

// within returns a task's last span that starts and finishes by its limits.
func (b *backwardPass) within(task int32, limits worktime.Span) worktime.Span {
	source, planned := b.problem.Source(task), b.Times[task]
	working, at := source.Working, min(limits.From, limits.To)
	switch {
	case limits == unbound:
		return unbound
	case planned.From < planned.To:
		work := working.Count(planned.From, planned.To)
		done := min(working.Before(limits.From+1)-1+work, working.Before(limits.To))
		return worktime.Span{From: working.Period(done - work), To: working.Reach(done)}
	case source.AtWork:
		at = working.Period(working.Before(at+1) - 1)
	}
	return worktime.Span{From: at, To: at}
}
