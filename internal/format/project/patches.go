package project

import (
	"slices"
	"strconv"
	"time"

	"evenkeel/internal/format/worktime"
)

// These write merge patches that change one thing, named by its index in the model. Each goes
// where the thing was stated, and repeats the rest of a list as it was stated.

// MoreCapacity returns the patch that adds to a resource's capacity throughout a span.
func (d *Document) MoreCapacity(resource int, span worktime.Span, extra Amount) []byte {
	r := &d.model.Resources[resource]
	windows, levels := slices.Clone(d.flat.resources[resource].value.windows), r.Levels()
	for i, level := range levels {
		from, to := max(level.From, span.From), span.To
		if i+1 < len(levels) {
			to = min(to, levels[i+1].From)
		}
		if from < to {
			windows = append(windows, windowSpec{d.moment(from, startOfDay), d.moment(to, endOfDay), level.Capacity + extra})
		}
	}
	return r.patch(resourcesPart, r.ID, appendWindows(nil, "windows", windows))
}

// WithoutLeave returns the patch that removes one span of a resource's Leave.
func (d *Document) WithoutLeave(resource int, leave worktime.Span) []byte {
	r, times := &d.model.Resources[resource], &resolver{model: d.model}
	left := slices.DeleteFunc(slices.Clone(d.flat.resources[resource].value.leave), func(stated windowSpec) bool {
		span, _ := times.span(stated) // which it has done before
		return span.From < leave.To && leave.From < span.To
	})
	if len(left) == 0 {
		return r.patch(resourcesPart, r.ID, appendRaw(nil, "leave", []byte("null")))
	}
	return r.patch(resourcesPart, r.ID, appendWindows(nil, "leave", left))
}

// MoreBudget returns the patch that adds to a budget's total.
func (d *Document) MoreBudget(budget int, extra Amount) []byte {
	row := d.flat.budgets[budget]
	return row.value.patch(budgetsPart, row.id, appendAmount(nil, "total", row.value.total+extra))
}

// Shorter returns the patch that takes periods off a task of the model, in the mode that it is in.
func (d *Document) Shorter(task *Task, by int) []byte {
	member := d.appendPeriods(nil, "duration", task.Duration-by)
	if task.Remaining != Unset {
		member = d.appendPeriods(nil, "remaining", task.Remaining-by)
	} else if task.Mode != "" {
		member = nested(member, modesPart, task.Mode)
	}
	return task.patch(tasksPart, task.ID, member)
}

// Give is how much a link can be loosened: by half of a lag, or else until the two ends overlap by so much.
func (l Link) Give(overlap int) (periods int, ofLag bool) {
	if l.Lag > 0 {
		return (l.Lag + 1) / 2, true
	}
	return max(0, overlap+l.Lag), false
}

// Looser returns the patch that takes periods off the lag of one of a node's links.
func (d *Document) Looser(node, link, by int) []byte {
	member := appendOpen(nil, "after", '[')
	for i, stated := range d.stated(node).after {
		if i != link {
			member = stated.appendElement(member)
			continue
		}
		member = appendText(append(member, '{'), "task", stated.task)
		terms := stated.terms()
		if terms.kind != FinishToStart {
			member = appendText(member, "type", terms.kind.String())
		}
		member = d.appendPeriods(member, "lag", d.model.Node(node).After[i].Lag-by)
		member = appendEnd(appendText(member, "calendar", terms.calendar), '}')
	}
	return d.patchNode(node, appendEnd(member, ']'))
}

// Released returns the patch that sets a node's release.
func (d *Document) Released(node, period int) []byte {
	at := startOfDay
	if node < len(d.model.Tasks) && !d.timed() {
		at, _ = actualEdges(d.model.Node(node))
	}
	return d.patchNode(node, appendMoment(nil, "release", d.moment(period, at)))
}

// stated is a node as it stands in its own scope, where names are not yet full ids.
func (d *Document) stated(node int) *taskSpec {
	task, within := d.model.Node(node), &d.scope
	if task.Subproject != "" {
		subproject := d.subprojects.get(task.Subproject)
		if within = &subproject.scope; task.Subproject == task.ID {
			return subproject.summary
		}
	}
	if node < len(d.model.Tasks) {
		return within.tasks.get(task.localID(task.ID))
	}
	return within.summaries.get(task.localID(task.ID))
}

func (d *Document) patchNode(node int, members []byte) []byte {
	task := d.model.Node(node)
	if node < len(d.model.Tasks) {
		return task.patch(tasksPart, task.ID, members)
	}
	return task.patch(summariesPart, task.ID, members)
}

// patch puts members into what has a full id and stands in a part such as "tasks".
func (o origin) patch(part, id string, members []byte) []byte {
	if o.Subproject != id {
		members = nested(members, part, o.localID(id))
	}
	if o.Subproject != "" {
		members = nested(members, subprojectsPart, o.Subproject)
	}
	return closeWith(append([]byte{'{'}, members...), '}')
}

func (o origin) localID(id string) string { return id[len(fullID(o.Subproject, "")):] }

func nested(members []byte, outer, inner string) []byte {
	text := append(appendOpen(appendOpen(nil, outer, '{'), inner, '{'), members...)
	return appendEnd(appendEnd(text, '}'), '}')
}

// moment spells a period as a date wherever one says it exactly.
func (d *Document) moment(period int, at edge) moment {
	c := d.model.Calendar
	if c == nil || !c.Timed && at == endOfDay && period == 0 {
		return moment{kind: inPeriods, value: int32(period)}
	}
	minute := period % worktime.Day
	spelled := moment{kind: asDate}
	if c.Timed && minute != 0 {
		spelled = moment{kind: asLocalTime, minute: int16(minute)}
	} else if at == endOfDay {
		period--
	}
	spelled.value = int32(c.Time(period).Truncate(secondsPerDay*time.Second).Unix() / secondsPerDay)
	return spelled
}

// appendPeriods avoids days in a timed project, where their length depends on the calendar.
func (d *Document) appendPeriods(text []byte, key string, periods int) []byte {
	switch {
	case !d.timed():
		return appendInt(text, key, int64(periods))
	case periods%60 == 0:
		return appendText(text, key, strconv.Itoa(periods/60)+"h")
	}
	return appendText(text, key, strconv.Itoa(periods)+"m")
}
