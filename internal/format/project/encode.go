package project

import (
	"time"

	"evenkeel/internal/format/worktime"
)

func (d *Document) encode() []byte {
	text := appendText([]byte{'{'}, "name", d.name)
	if d.calendar != nil {
		text = d.calendar.appendRow(text, "calendar")
	}
	text = appendTable(text, "calendars", d.calendars)
	text = appendFlag(text, "fixed_now", d.fixedNow)
	text = appendMoment(text, "now", d.now)
	text = appendTable(d.appendMembers(text), subprojectsPart, d.subprojects)
	if d.options != (Overrides{}) {
		text = d.options.appendMember(text)
	}
	return closeWith(appendRaw(text, "meta", d.meta), '}')
}

func (s *scope) appendMembers(text []byte) []byte {
	text = appendTable(text, resourcesPart, s.resources)
	text = appendTable(text, budgetsPart, s.budgets)
	text = appendTable(text, summariesPart, s.summaries)
	return appendTable(text, tasksPart, s.tasks)
}

func (s *subprojectSpec) appendRow(text []byte, id string) []byte {
	return appendEnd(s.appendMembers(s.summary.appendMembers(appendOpen(text, id, '{'))), '}')
}

func (b *budgetSpec) appendRow(text []byte, id string) []byte {
	text = appendAmount(appendText(appendOpen(text, id, '{'), "name", b.name), "total", b.total)
	return appendEnd(appendRaw(text, "meta", b.meta), '}')
}

func (a Amount) appendRow(text []byte, id string) []byte { return appendAmount(text, id, a) }

func (c *calendarSpec) appendRow(text []byte, id string) []byte {
	text = appendMoment(appendOpen(text, id, '{'), "start", c.start)
	text = appendText(text, "zone", c.zone)
	if c.workdays != 0 {
		text = appendOpen(text, "workdays", '[')
		for i := range time.Weekday(7) {
			if weekday := (time.Monday + i) % 7; c.workdays.has(weekday) {
				text = append(appendQuoted(text, shortWeekdays[weekday]), ',')
			}
		}
		text = appendEnd(text, ']')
	}
	if c.holidays != nil {
		text = appendOpen(text, "holidays", '[')
		for _, holiday := range c.holidays {
			text = append(holiday.time().AppendFormat(append(text, '"'), time.DateOnly), '"', ',')
		}
		text = appendEnd(text, ']')
	}
	if c.hours != nil {
		text = c.hours.appendMember(text)
	}
	if c.exceptions != nil {
		text = appendOpen(text, "exceptions", '[')
		for _, e := range c.exceptions {
			if text = appendText(append(text, '{'), "from", e.from.String()); e.to != e.from {
				text = appendText(text, "to", e.to.String())
			}
			text = appendEnd(appendRanges(text, "hours", e.hours), '}')
		}
		text = appendEnd(text, ']')
	}
	return appendEnd(text, '}')
}

func (h *hoursSpec) appendMember(text []byte) []byte {
	if !h.byWeekday {
		return appendRanges(text, "hours", h.daily)
	}
	text = appendOpen(text, "hours", '{')
	for i := range time.Weekday(7) {
		if weekday := (time.Monday + i) % 7; len(h.weekly[weekday]) > 0 {
			text = appendRanges(text, shortWeekdays[weekday], h.weekly[weekday])
		}
	}
	return appendEnd(text, '}')
}

func appendRanges(text []byte, key string, ranges []worktime.Span) []byte {
	text = appendOpen(text, key, '[')
	for _, span := range ranges {
		text = append(appendQuoted(text, clockTime(span.From)+"-"+clockTime((span.To-1)%worktime.Day+1)), ',')
	}
	return appendEnd(text, ']')
}

func appendWindows(text []byte, key string, windows []windowSpec) []byte {
	if len(windows) == 0 {
		return text
	}
	text = appendOpen(text, key, '[')
	for _, window := range windows {
		text = appendMoment(append(text, '{'), "from", window.from)
		text = appendMoment(text, "to", window.to)
		text = appendEnd(appendAmount(text, "capacity", window.capacity), '}')
	}
	return appendEnd(text, ']')
}

func (r *resourceSpec) appendRow(text []byte, id string) []byte {
	text = appendText(appendOpen(text, id, '{'), "name", r.name)
	text = appendAmount(text, "capacity", r.capacity)
	text = appendAmount(text, "weight", r.weight)
	text = appendWindows(text, "windows", r.windows)
	text = appendWindows(text, "leave", r.leave)
	text = appendText(text, "calendar", r.calendar)
	return appendEnd(appendRaw(text, "meta", r.meta), '}')
}

func (t *taskSpec) appendRow(text []byte, id string) []byte {
	return appendEnd(t.appendMembers(appendOpen(text, id, '{')), '}')
}

func (t *taskSpec) appendMembers(text []byte) []byte {
	text = appendText(text, "name", t.name)
	text = t.duration.appendMember(text, "duration")
	text = appendTable(text, "demand", t.demand)
	text = appendTable(text, "spends", t.spends)
	text = appendText(appendTable(text, modesPart, t.modes), "mode", t.mode)
	if len(t.after) > 0 {
		text = appendOpen(text, "after", '[')
		for _, link := range t.after {
			text = link.appendElement(text)
		}
		text = appendEnd(text, ']')
	}
	text = appendMoment(text, "release", t.release)
	text = appendMoment(text, "due", t.due)
	text = appendAmount(text, "weight", t.weight)
	text = appendMoment(text, "deadline", t.deadline)
	text = appendMoment(text, "pinned", t.pinned)
	text = appendMoment(text, "actual_start", t.actualStart)
	text = appendMoment(text, "actual_finish", t.actualFinish)
	text = t.remaining.appendMember(text, "remaining")
	text = appendMoment(text, "resume", t.resume)
	text = appendFlag(text, "paused", t.paused)
	text = appendFlag(text, "as_late_as_possible", t.asLateAsPossible)
	text = appendText(text, "calendar", t.calendar)
	text = appendFlag(text, "ignore_resource_calendars", t.ignoreResourceCalendars)
	text = appendFlag(text, "at_work_start", t.atWorkStart)
	text = appendFlag(text, "level_of_effort", t.levelOfEffort)
	if text = appendText(text, "parent", t.parent); t.ordered {
		text = appendRatio(text, "order", &t.order)
	}
	return appendRaw(text, "meta", t.meta)
}

func (l linkSpec) appendElement(text []byte) []byte {
	if l == (linkSpec{task: l.task}) {
		return append(appendQuoted(text, l.task), ',')
	}
	text = appendText(append(text, '{'), "task", l.task)
	terms := l.terms()
	if terms.kind != FinishToStart {
		text = appendText(text, "type", terms.kind.String())
	}
	return appendEnd(appendText(terms.lag.appendMember(text, "lag"), "calendar", terms.calendar), '}')
}

func (o Overrides) appendMember(text []byte) []byte {
	text = appendOpen(text, "options", '{')
	if o.Algorithm != nil {
		text = appendText(text, "algorithm", string(*o.Algorithm))
	}
	if o.Budget != nil {
		text = appendInt(text, "budget_ms", o.Budget.Milliseconds())
	}
	if o.MaxSchedules != nil {
		text = appendInt(text, "max_schedules", *o.MaxSchedules)
	}
	if o.Seed != nil {
		text = appendInt(text, "seed", *o.Seed)
	}
	if o.Weights != [3]*Amount{} {
		text = appendOpen(text, "weights", '{')
		for objective, weight := range o.Weights {
			if weight != nil {
				text = appendAmount(text, objectiveNames[objective], *weight)
			}
		}
		text = appendEnd(text, '}')
	}
	text = appendRatio(text, "stretch", o.Stretch)
	if o.Lateness != nil {
		spelled, _ := o.Lateness.MarshalJSON() // which cannot fail
		text = appendRaw(text, "lateness", spelled)
	}
	if text = appendRatio(text, "stability", o.Stability); o.Freeze != nil {
		text = o.Freeze.appendMember(text, "freeze")
	}
	if o.Refine > 0 {
		text = appendInt(text, "refine_ms", o.Refine.Milliseconds())
	}
	return appendEnd(appendFlag(text, "ordered", o.Ordered), '}')
}
