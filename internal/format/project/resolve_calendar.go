package project

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"time"

	"evenkeel/internal/format/worktime"
)

// namedCalendar is a calendar of a timed project, or the one way in which other projects count.
type namedCalendar struct {
	working *worktime.Set
	day     int // the periods in its longest usual day
}

func (r *resolver) calendars() error {
	r.named = map[string]namedCalendar{projectCalendar: {day: 1}}
	d := r.document
	switch {
	case d.calendar == nil:
		return nil
	case r.sameCalendar() && !d.timed():
		r.model.Calendar = r.before.model.Calendar
		return nil
	}
	if r.model.Calendar = newCalendar(d.calendar); !d.timed() {
		return nil
	}
	own := r.unroll(d.calendar)
	if own.day == 0 {
		return Faultf(Invalid, "calendar.hours: no day of the week has any")
	}
	r.model.Calendar.Working, r.model.Calendar.DayLength = own.working, own.day
	r.named[projectCalendar], r.named[alwaysCalendar] = own, namedCalendar{day: worktime.Day}
	for _, row := range d.calendars {
		calendar := r.unroll(row.value)
		r.named[row.id] = namedCalendar{calendar.working, cmp.Or(calendar.day, own.day)}
		if err := r.keep(calendar.working); err != nil {
			return err
		}
	}
	return nil
}

// usualHours are those of a calendar's week, with what it lacks taken from the project's.
func usualHours(spec, project *calendarSpec) *worktime.Hours {
	hours := cmp.Or(spec.hours, project.hours)
	workdays := spec.workdays
	switch {
	case hours.byWeekday && (spec.hours != nil || workdays == 0):
		return &hours.weekly
	case workdays == 0 && project.hours.byWeekday:
		for weekday, spans := range project.hours.weekly {
			if len(spans) > 0 {
				workdays |= 1 << weekday
			}
		}
	case workdays == 0:
		workdays = cmp.Or(project.workdays, mondayToFriday)
	}
	var usual worktime.Hours
	for weekday := range time.Weekday(7) {
		if workdays.has(weekday) {
			usual[weekday] = slices.Concat(hours.daily, hours.weekly[weekday]) // one of them is empty
		}
	}
	return &usual
}

func (r *resolver) unroll(spec *calendarSpec) namedCalendar {
	project, start := r.document.calendar, r.model.Calendar.start
	holidays, exceptions := spec.holidays, spec.exceptions
	if holidays == nil {
		holidays = project.holidays
	}
	if exceptions == nil {
		exceptions = project.exceptions
	}
	special := make([]exceptionSpec, len(holidays), len(holidays)+len(exceptions))
	for i, holiday := range holidays {
		special[i] = exceptionSpec{from: holiday, to: holiday}
	}
	special = append(special, exceptions...)

	const lastDay = MaxMinute / worktime.Day // an exception that reaches it lasts for ever
	index := func(date day) int { return int(min(max(date-start, -1), lastDay)) }
	usual, alike := usualHours(spec, project), map[string]*worktime.Hours{}
	var rules []worktime.Rule
	for from, winner := range overlay(len(special), -1, func(i int) (int, int) { return index(special[i].from), index(special[i].to + 1) }) {
		hours := usual
		if winner != Unset {
			daily := special[winner].hours
			key := string(appendRanges(nil, "", daily))
			if hours = alike[key]; hours == nil {
				hours = &worktime.Hours{daily, daily, daily, daily, daily, daily, daily}
				alike[key] = hours
			}
		}
		if from < lastDay {
			rules = append(rules, worktime.Rule{Day: from, Hours: hours})
		}
	}
	return namedCalendar{worktime.Calendar(start.time().Weekday(), rules), usual.LongestDay()}
}

// calendarNamed takes "" for the project's.
func (r *resolver) calendarNamed(id string) (namedCalendar, error) {
	calendar, found := r.named[cmp.Or(id, projectCalendar)]
	if !found {
		return calendar, Faultf(UnknownReference, "calendar: there is no calendar %s%s", Quote(id), hint(id, slices.Values(slices.Sorted(maps.Keys(r.named)))))
	}
	return calendar, nil
}

// keep counts one more distinct working time against the limit.
func (r *resolver) keep(working *worktime.Set) error {
	r.distinct++
	if r.pieces += working.Pieces(); r.pieces > MaxPieces {
		return tooIrregular()
	}
	return nil
}

func tooIrregular() error {
	return Faultf(TooLarge, "%s: holidays, exceptions and leave change the working times of its tasks more than %d times in all", wholeDocument, MaxPieces)
}

// workingTime is what a task's calendar and those of its resources share, less their leave. Tasks that agree in that share one set.
func (r *resolver) workingTime(task *Task, spec *taskSpec) (*worktime.Set, error) {
	var calendars []string
	var absent []int
	if spec.calendar != "" {
		calendars = append(calendars, spec.calendar)
	}
	for _, demand := range task.Demands {
		if spec.ignoreResourceCalendars {
			break
		}
		if own := r.document.resources[demand.Resource].value.calendar; own != "" {
			calendars = append(calendars, own)
		}
		if len(r.model.Resources[demand.Resource].Leave) > 0 {
			absent = append(absent, demand.Resource)
		}
	}
	return r.shared(calendars, absent)
}

func (r *resolver) shared(calendars []string, absent []int) (*worktime.Set, error) {
	slices.Sort(calendars)
	if calendars = slices.Compact(calendars); len(calendars) == 0 {
		calendars = []string{projectCalendar}
	}
	if len(calendars) == 1 && len(absent) == 0 {
		return r.named[calendars[0]].working, nil
	}
	key := fmt.Sprintf("%q%v", calendars, absent)
	working, known := r.combined[key]
	if known {
		return working, nil
	}
	if len(absent) == 0 {
		for _, id := range calendars {
			working = worktime.Common(working, r.named[id].working)
		}
	} else {
		usual, err := r.shared(calendars, nil)
		if err != nil {
			return nil, err
		}
		var leave []worktime.Span
		for _, resource := range absent {
			leave = append(leave, r.model.Resources[resource].Leave...)
		}
		working, r.pieces = usual.Without(leave), r.pieces+len(leave)
	}
	r.combined[key] = working
	return working, r.keep(working)
}

// checkWorkingTimes refuses time off that would cost the planner too much memory or time.
func (r *resolver) checkWorkingTimes() error {
	// The planner lays each working time over all calendars together.
	all := r.named[projectCalendar].working
	for _, row := range r.document.calendars {
		if all = worktime.Union(all, r.named[row.id].working); r.pieces+r.distinct*all.Pieces() > MaxPieces {
			return tooIrregular()
		}
	}
	stretches := 0
	for i := range r.model.Tasks {
		most := 0
		for task := range r.model.Tasks[i].EachMode() {
			if task.Working != nil {
				most = max(most, (1+len(task.Demands))*task.Stretches())
			}
		}
		stretches += most
	}
	if stretches > MaxStretches {
		return Faultf(TooLarge, "tasks: time off cuts their work and demands into about %d stretches; the limit is %d", stretches, MaxStretches)
	}
	return nil
}
