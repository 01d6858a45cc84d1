package problem

import (
	"cmp"
	"slices"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// Efforts returns the span of each level-of-effort task in a plan, by node. It begins with the
// earliest link at its start, and ends with the latest at its finish, whichever way the links point.
func Efforts(model *project.Model, p *plan.Plan) map[int]worktime.Span {
	if !slices.ContainsFunc(model.Summaries, func(t project.Task) bool { return t.LevelOfEffort }) {
		return nil
	}
	linked := map[int]worktime.Span{}
	take := func(effort int, atFinish bool, other int, otherFinish bool, calendar *worktime.Set, lag int) {
		place, placed := p.Place(model, other)
		if !placed {
			return
		}
		at := place.Start
		if otherFinish {
			at = place.Finish
		}
		if lag != 0 {
			at = min(max(0, calendar.Reach(calendar.Before(at)+lag)), project.MaxHorizon)
		}
		span := cmp.Or(linked[effort], unlinked)
		if atFinish {
			span.To = max(span.To, at)
		} else {
			span.From = min(span.From, at)
		}
		linked[effort] = span
	}
	for node := range model.Nodes() {
		for _, link := range model.Node(node).Follows {
			take(node, link.Type.ToFinish(), link.Task, link.Type.FromFinish(), link.Calendar, link.Lag)
		}
		for _, link := range model.Node(node).After {
			if model.Node(link.Task).LevelOfEffort {
				take(link.Task, link.Type.FromFinish(), node, link.Type.ToFinish(), link.Calendar, -link.Lag)
			}
		}
	}
	spans := map[int]worktime.Span{}
	for node := len(model.Tasks); node < model.Nodes(); node++ {
		if task := model.Node(node); task.LevelOfEffort {
			spans[node] = effortSpan(model, p, task, cmp.Or(linked[node], unlinked))
		}
	}
	return spans
}

var unlinked = worktime.Span{From: worktime.Never, To: -1}

func effortSpan(model *project.Model, p *plan.Plan, task *project.Task, linked worktime.Span) worktime.Span {
	if linked == unlinked && task.Duration == 0 {
		return enclosing(model, p, task.Parent)
	}
	start := max(model.Now, task.Release)
	if linked.From != unlinked.From {
		start = max(start, linked.From)
	}
	if first := task.Working.First(start); task.ActualStart != project.Unset {
		start = task.ActualStart
	} else if first < worktime.Never {
		start = first
	}
	switch {
	case task.ActualFinish != project.Unset:
		return worktime.Span{From: min(start, task.ActualFinish), To: task.ActualFinish}
	case linked == unlinked:
		linked.To = min(task.Working.Finish(start, task.Duration), project.MaxHorizon)
	}
	return worktime.Span{From: start, To: max(start, model.Now, task.Working.Reach(task.Working.Before(linked.To)))}
}

// enclosing is the span of a summary, or of the whole plan.
func enclosing(model *project.Model, p *plan.Plan, summary int) worktime.Span {
	if summary != project.Unset {
		if place, placed := p.Place(model, summary); placed {
			return worktime.Span{From: place.Start, To: place.Finish}
		}
		return worktime.Span{From: model.Now, To: model.Now}
	}
	span := worktime.Span{From: p.Objectives.End(), To: p.Objectives.End()}
	for _, task := range p.Tasks {
		span.From = min(span.From, task.Start)
	}
	return span
}
