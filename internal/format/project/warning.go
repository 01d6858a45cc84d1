package project

import (
	"fmt"
	"slices"
)

// Warning is input that was accepted but is probably a mistake.
type Warning struct {
	Code    WarningCode `json:"code"`
	Field   string      `json:"field"`
	Message string      `json:"message"`
}

// WarningCode is the kind of a warning.
type WarningCode string

// The kinds of warning.
const (
	NowWentBack       WarningCode = "now_went_back"
	FarTime           WarningCode = "far_time"
	IdleWeight        WarningCode = "idle_weight"
	WaitsOutWindows   WarningCode = "waits_out_windows"
	Import            WarningCode = "import"
	SeveralPartitions WarningCode = "several_partitions"
	FreezeBroken      WarningCode = "freeze_broken"
)

// MaxWarnings is how many of one code a plan lists. A mistake in an ERP's mapping repeats on every task.
const MaxWarnings = 10

// Warnings gathers the first warnings of one code, and counts the others.
type Warnings struct {
	Code   WarningCode
	listed []Warning
	more   int
}

// Add notes a warning. Pass the sender's text through Quote.
func (w *Warnings) Add(field, format string, args ...any) {
	if len(w.listed) == MaxWarnings {
		w.more++
		return
	}
	w.listed = append(w.listed, Warning{w.Code, field, fmt.Sprintf(format, args...)})
}

// List returns the warnings. The last says how many were left out.
func (w *Warnings) List() []Warning {
	list := slices.Clone(w.listed)
	if w.more > 0 {
		list[MaxWarnings-1].Message += fmt.Sprintf(" (and %d more like it)", w.more)
	}
	return list
}

// Warnings returns what looks wrong in a document, and in its change since the one last planned, which may be nil.
func (d *Document) Warnings(last *Document) []Warning {
	return slices.Concat(d.nowWentBack(last), d.farTimes(), d.idleWeights())
}

func (d *Document) nowWentBack(last *Document) []Warning {
	if last == nil || (last.calendar == nil) != (d.calendar == nil) {
		return nil
	}
	was, is := last.model, d.model
	from, to, earlier := fmt.Sprint(was.Now), fmt.Sprint(is.Now), is.Now < was.Now
	if is.Calendar != nil {
		from, to, earlier = was.Calendar.spell(was.Now), is.Calendar.spell(is.Now), is.Calendar.Time(is.Now).Before(was.Calendar.Time(was.Now))
	}
	if !earlier {
		return nil
	}
	return []Warning{{NowWentBack, "now", fmt.Sprintf("went back from %s to %s; the events may have come out of order", from, to)}}
}

// twentyYears is in days.
const twentyYears = 7305

func (d *Document) farTimes() []Warning {
	calendar := d.model.Calendar
	if calendar == nil || calendar.Timed {
		return nil
	}
	warnings, last := Warnings{Code: FarTime}, calendar.period(calendar.start+twentyYears, startOfDay)
	check := func(when moment, field func() string) {
		if when.kind == inPeriods && int(when.value) > last {
			warnings.Add(field(), "%s counts working days from calendar.start, and so means %s; write a date as YYYY-MM-DD", when, calendar.Date(int(when.value)))
		}
	}
	check(d.now, func() string { return "now" })
	for node, task := range slices.Concat(d.flat.tasks, d.flat.summaries) {
		for _, time := range task.value.times() {
			check(time.stated, func() string { return d.model.Field(node) + "." + time.name })
		}
	}
	for _, resource := range d.flat.resources {
		checkSpans := func(field string, spans []windowSpec) {
			for i, span := range spans {
				check(span.from, func() string {
					return fmt.Sprintf("%s.%s[%d].from", resource.value.field(resourcesPart, resource.id), field, i)
				})
				check(span.to, func() string {
					return fmt.Sprintf("%s.%s[%d].to", resource.value.field(resourcesPart, resource.id), field, i)
				})
			}
		}
		checkSpans("windows", resource.value.windows)
		checkSpans("leave", resource.value.leave)
	}
	return warnings.List()
}

func (d *Document) idleWeights() []Warning {
	warnings := Warnings{Code: IdleWeight}
	for _, task := range d.flat.tasks {
		if task.value.weight != Unset && task.value.due.kind == absent {
			warnings.Add(task.value.field(tasksPart, task.id)+".weight", "has no effect without a due date; it is the cost of lateness, not a priority")
		}
	}
	return warnings.List()
}
