package explain

import (
	"cmp"
	"slices"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// cause is a reason to wait, and until when on the clock.
type cause struct {
	plan.Wait
	until int
}

func (c *cause) consider(other cause) {
	if other.until > c.until {
		*c = other
	}
}

// Wait returns the rule that a free task would break by starting one working period
// earlier. It reports false if there is none, and the task waits by choice.
func (s *Schedule) Wait(task int32) (plan.Wait, bool) {
	p, start := s.problem, s.Times[task].From
	model, source := p.Model, p.Source(task)
	last := cause{plan.Wait{Kind: plan.WaitsForNow}, model.Now}
	last.consider(s.lastLink(task))
	last.consider(cause{plan.Wait{Kind: plan.WaitsForRelease}, source.Release})
	for holder := range model.Lineage(source.Parent) {
		last.consider(cause{plan.Wait{Kind: plan.WaitsForRelease}, model.Node(holder).Release})
	}
	last.consider(cause{plan.Wait{Kind: plan.WaitsForResume}, max(source.Resume, source.ActualStart)})
	switch {
	case last.until >= start:
		return last.Wait, true
	case !source.AtWork:
		return plan.Wait{}, false
	case source.Working.First(last.until) == start:
		return cmp.Or(s.leave(source, last.until, start), last.Wait), true
	}
	return s.shortage(task)
}

// lastLink is the link that lets a task or junction start last. One that a summary hands down names its own predecessor.
func (s *Schedule) lastLink(task int32) cause {
	last := cause{until: -1}
	for _, link := range s.problem.Links(task) {
		before := int32(link.Task)
		if !s.problem.Opens(before) {
			last.consider(cause{plan.Wait{Kind: plan.WaitsForLink, Task: s.problem.Name(before)}, s.problem.Required(link, s.Times[before], task)})
			continue
		}
		if _, known := s.binding[before]; !known {
			s.binding[before] = s.lastLink(before)
		}
		last.consider(s.binding[before])
	}
	return last
}

// leave names the resource whose absence keeps a task from the last period before its start that its calendars have, if any.
func (s *Schedule) leave(task *project.Task, ready, start int) plan.Wait {
	missed := task.Working.Usual().Start(start, 1)
	for _, d := range task.Demands {
		resource := &s.problem.Model.Resources[d.Resource]
		if missed >= ready && slices.ContainsFunc(resource.Leave, func(leave worktime.Span) bool { return leave.From <= missed && missed < leave.To }) {
			return plan.Wait{Kind: plan.WaitsForLeave, Resource: resource.ID}
		}
	}
	return plan.Wait{}
}

// shortage names the resource that has no room for a task in its working tick before its start.
func (s *Schedule) shortage(task int32) (plan.Wait, bool) {
	p, start := s.problem, s.starts[task]
	before := p.LastWorking(task, start-1)
	for _, d := range p.Tasks[task].Demands {
		if before >= p.Now && s.bookings.Timelines[d.Resource].RoomUntil(nil, before, before+1, d.Units) == before {
			wait := plan.Wait{Kind: plan.WaitsForResource, Resource: p.Model.Resources[d.Resource].ID}
			if p.Resources[d.Resource].StepAt(before).Capacity >= d.Units {
				wait.Task = cmp.Or(s.releaser(d.Resource, start), s.releaser(d.Resource, before+1))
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
