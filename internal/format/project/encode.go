package project

import (
	"strconv"
	"time"

	"github.com/go-json-experiment/json/jsontext"
)

// The canonical form is written by hand because each patch measures what it
// changed. Every helper leaves out an absent value and ends on a comma.

func closeWith(text []byte, bracket byte) []byte {
	if last := len(text) - 1; text[last] == ',' {
		text = text[:last]
	}
	return append(text, bracket)
}

func appendEnd(text []byte, bracket byte) []byte { return append(closeWith(text, bracket), ',') }

func appendQuoted(text []byte, value string) []byte {
	text, _ = jsontext.AppendQuote(text, value) // the reader let in only valid Unicode
	return text
}

func appendKey(text []byte, key string) []byte { return append(appendQuoted(text, key), ':') }

func appendOpen(text []byte, key string, bracket byte) []byte {
	return append(appendKey(text, key), bracket)
}

func appendText(text []byte, key, value string) []byte {
	if value == "" {
		return text
	}
	return append(appendQuoted(appendKey(text, key), value), ',')
}

func appendRaw(text []byte, key string, value []byte) []byte {
	if len(value) == 0 {
		return text
	}
	return append(append(appendKey(text, key), value...), ',')
}

func appendInt(text []byte, key string, value int64) []byte {
	return append(strconv.AppendInt(appendKey(text, key), value, 10), ',')
}

func appendAmount(text []byte, key string, value Amount) []byte {
	if value == Unset {
		return text
	}
	return append(value.append(appendKey(text, key)), ',')
}

func appendMoment(text []byte, key string, value moment) []byte {
	switch value.kind {
	case inPeriods:
		return appendInt(text, key, int64(value.value))
	case asDate:
		return appendText(text, key, value.String())
	}
	return text
}

func appendRatio(text []byte, key string, value *float64) []byte {
	if value == nil {
		return text
	}
	return append(jsontext.AppendFloat(appendKey(text, key), *value, 64), ',')
}

func (d *Document) encode() []byte {
	text := appendText([]byte{'{'}, "name", d.name)
	if d.calendar != nil {
		text = d.calendar.appendMember(text)
	}
	text = appendMoment(text, "now", d.now)
	if len(d.resources) > 0 {
		text = appendOpen(text, "resources", '{')
		for _, resource := range d.resources {
			text = resource.value.appendRow(text, resource.id)
		}
		text = appendEnd(text, '}')
	}
	text = appendOpen(text, "tasks", '{')
	for _, task := range d.tasks {
		text = task.value.appendRow(text, task.id)
	}
	text = appendEnd(text, '}')
	if d.options != (Overrides{}) {
		text = d.options.appendMember(text)
	}
	return closeWith(appendRaw(text, "meta", d.meta), '}')
}

func (c *calendarSpec) appendMember(text []byte) []byte {
	text = appendMoment(appendOpen(text, "calendar", '{'), "start", c.start)
	if c.workdays != 0 {
		text = appendOpen(text, "workdays", '[')
		for i := range time.Weekday(7) {
			if weekday := (time.Monday + i) % 7; c.workdays.has(weekday) {
				text = append(appendQuoted(text, shortWeekdays[weekday]), ',')
			}
		}
		text = appendEnd(text, ']')
	}
	if len(c.holidays) > 0 {
		text = appendOpen(text, "holidays", '[')
		for _, holiday := range c.holidays {
			text = append(holiday.time().AppendFormat(append(text, '"'), time.DateOnly), '"', ',')
		}
		text = appendEnd(text, ']')
	}
	return appendEnd(text, '}')
}

func (r *resourceSpec) appendRow(text []byte, id string) []byte {
	text = appendText(appendOpen(text, id, '{'), "name", r.name)
	text = appendAmount(text, "capacity", r.capacity)
	text = appendAmount(text, "weight", r.weight)
	if len(r.windows) > 0 {
		text = appendOpen(text, "windows", '[')
		for _, window := range r.windows {
			text = appendMoment(append(text, '{'), "from", window.from)
			text = appendMoment(text, "to", window.to)
			text = appendEnd(appendAmount(text, "capacity", window.capacity), '}')
		}
		text = appendEnd(text, ']')
	}
	return appendEnd(appendRaw(text, "meta", r.meta), '}')
}

func (t *taskSpec) appendRow(text []byte, id string) []byte {
	text = appendText(appendOpen(text, id, '{'), "name", t.name)
	text = appendInt(text, "duration", int64(t.duration))
	if len(t.demand) > 0 {
		text = appendOpen(text, "demand", '{')
		for _, demand := range t.demand {
			text = appendAmount(text, demand.id, demand.value)
		}
		text = appendEnd(text, '}')
	}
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
	return appendEnd(appendRaw(text, "meta", t.meta), '}')
}

func (l linkSpec) appendElement(text []byte) []byte {
	if l.kind == FinishToStart && l.lag == 0 {
		return append(appendQuoted(text, l.task), ',')
	}
	text = appendText(append(text, '{'), "task", l.task)
	if l.kind != FinishToStart {
		text = appendText(text, "type", l.kind.String())
	}
	if l.lag != 0 {
		text = appendInt(text, "lag", int64(l.lag))
	}
	return appendEnd(text, '}')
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
	return appendEnd(appendRatio(text, "stability", o.Stability), '}')
}
