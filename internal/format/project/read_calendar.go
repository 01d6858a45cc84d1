package project

import (
	"slices"
	"time"
)

var (
	calendarFields = []string{"start", "zone", "workdays", "holidays", "hours", "exceptions"}

	// These follow time.Weekday.
	shortWeekdays = []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}
	longWeekdays  = []string{"sunday", "monday", "tuesday", "wednesday", "thursday", "friday", "saturday"}
)

func (r *reader) projectCalendar(old *calendarSpec) *calendarSpec {
	if r.null() {
		return nil
	}
	calendar := r.calendar(old, calendarFields)
	r.require(calendar.start.kind != absent, "start")
	// It inherits nothing, so an empty list is none.
	if len(calendar.holidays) == 0 {
		calendar.holidays = nil
	}
	if len(calendar.exceptions) == 0 {
		calendar.exceptions = nil
	}
	return calendar
}

// The built-in calendars.
const (
	alwaysCalendar  = "always"
	projectCalendar = "project"
)

func (r *reader) calendars(old table[*calendarSpec]) table[*calendarSpec] {
	if r.null() {
		return nil
	}
	calendars, _ := readTable(r, old, MaxCalendars, "calendars", func(id string, present *calendarSpec) *calendarSpec {
		if id == alwaysCalendar || id == projectCalendar {
			r.refuse(Invalid, "this calendar is built in; choose another id")
		}
		return r.calendar(present, calendarFields[2:])
	})
	return calendars
}

func (r *reader) calendar(old *calendarSpec, fields []string) *calendarSpec {
	var calendar calendarSpec
	if old != nil {
		calendar = *old
	}
	for field := range r.members() {
		if !slices.Contains(fields, field) {
			r.unknownField(field, fields)
		}
		switch field {
		case "start":
			if calendar.start = (moment{}); !r.null() {
				calendar.start = moment{kind: asDate, value: int32(r.day())}
			}
		case "workdays":
			calendar.workdays = r.workdays()
		case "holidays":
			calendar.holidays = r.holidays()
		case "hours":
			calendar.hours = r.hours(calendar.hours)
		case "exceptions":
			r.onlyTimed()
			calendar.exceptions = r.exceptions()
		case "zone":
			if r.onlyTimed(); r.null() {
				calendar.zone = ""
			} else {
				calendar.zone = parsed(r, "text", parseZone)
			}
		}
	}
	return &calendar
}

func (r *reader) workdays() (workdays weekdays) {
	if r.null() {
		return 0
	}
	for range r.elements() {
		workdays |= 1 << parsed(r, "a day of the week", parseWeekday)
	}
	if workdays == 0 {
		r.refuse(Invalid, "needs at least one day")
	}
	return workdays
}

// parseWeekday reads an English day name, whole or cut to three letters or more.
// Numbers are refused because systems disagree on which day is 1.
func parseWeekday(text string) (time.Weekday, error) {
	if length := len(trim(text)); length >= 3 {
		for weekday, name := range longWeekdays {
			if length <= len(name) && indexFold([]string{name[:length]}, text) == 0 {
				return time.Weekday(weekday), nil
			}
		}
	}
	known := shortWeekdays
	if len(text) > 4 {
		known = longWeekdays
	}
	return 0, Faultf(Invalid, "%s is not a day of the week; %s", Quote(text), Choices(text, known))
}

func (r *reader) holidays() []day {
	if r.null() {
		return nil
	}
	holidays := []day{}
	for range r.elements() {
		if holidays = append(holidays, r.day()); len(holidays) > MaxHolidays {
			r.refuse(TooLarge, "more than %d holidays", MaxHolidays)
		}
	}
	slices.Sort(holidays)
	return slices.Compact(holidays)
}
