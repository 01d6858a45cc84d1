package mspdi

import (
	"fmt"
	"slices"
	"time"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

type calendarXML struct {
	UID             int
	Name            string
	IsBaseCalendar  bit
	BaseCalendarUID int
	WeekDays        []weekDayXML   `xml:"WeekDays>WeekDay"`
	Exceptions      []exceptionXML `xml:"Exceptions>Exception"`
}

type weekDayXML struct {
	DayType int
	dayXML
}

type exceptionXML struct {
	EnteredByOccurrences bit
	TimePeriod           struct{ FromDate, ToDate string }
	Occurrences, Type    int
	dayXML
}

type dayXML struct {
	DayWorking   bit
	WorkingTimes *struct{ WorkingTime []shiftXML }
}

type shiftXML struct{ FromTime, ToTime string }

func newDay(hours []worktime.Span) (day dayXML) {
	if len(hours) > 0 {
		day = dayXML{true, &struct{ WorkingTime []shiftXML }{}}
	}
	clock := func(minute int) string { return fmt.Sprintf("%02d:%02d:00", minute/60%24, minute%60) }
	for _, span := range hours {
		day.WorkingTimes.WorkingTime = append(day.WorkingTimes.WorkingTime, shiftXML{clock(span.From), clock(span.To)})
	}
	return day
}

// A project without hours is written in office days.
const officeDay = 8 * 60

// hoursOn returns the working time in the n-th day from the project's first, cut at midnight.
func (w *writer) hoursOn(working *worktime.Set, n int) (hours []worktime.Span) {
	if w.Timed() {
		for span := range working.Spans(n*worktime.Day, (n+1)*worktime.Day) {
			hours = append(hours, worktime.Span{From: span.From - n*worktime.Day, To: span.To - n*worktime.Day})
		}
		return hours
	}
	date := w.date(n)
	if period := w.Calendar.PeriodAt(date); w.Calendar.Time(period).Equal(date) && working.First(period) == period {
		return draft.OfficeWeek()[time.Monday]
	}
	return nil
}

func (w *writer) date(n int) time.Time { return w.Calendar.Time(0).AddDate(0, 0, n) }

// usualWeek has the commonest hours of each weekday.
func (w *writer) usualWeek(days [][]worktime.Span) (week worktime.Hours) {
	for first := range 7 {
		// A majority vote: it takes one pass, and with no majority any winner is as right, if less short.
		lead, winner := 0, days[first]
		for n := first; n < len(days); n += 7 {
			if lead == 0 {
				winner = days[n]
			}
			if lead--; slices.Equal(days[n], winner) {
				lead += 2
			}
		}
		week[w.date(first).Weekday()] = winner
	}
	return week
}

// baseCalendar returns the UID of a working time's calendar, and adds it if it is new.
func (w *writer) baseCalendar(name string, working *worktime.Set) int {
	if uid, known := w.calendarUIDs[working]; known {
		return uid
	}
	days := make([][]worktime.Span, w.days)
	for n := range days {
		days[n] = w.hoursOn(working, n)
	}
	week := w.usualWeek(days)
	c := w.addCalendar(w.calendarNames.Take(clip(name, 45)), working, func(n int) []worktime.Span { return week[w.date(n).Weekday()] })
	c.IsBaseCalendar, c.BaseCalendarUID, w.calendarUIDs[working] = true, -1, c.UID
	for weekday, hours := range week {
		c.WeekDays = append(c.WeekDays, weekDayXML{weekday + 1, newDay(hours)})
	}
	return c.UID
}

// resourceCalendar adds the calendar that each resource has: a base, and its leave.
func (w *writer) resourceCalendar(r *project.Resource) int {
	base := w.baseCalendar(r.Calendar, r.Working.Usual())
	c := w.addCalendar(clip(resourceName(r), 51), r.Working, func(n int) []worktime.Span { return w.hoursOn(r.Working.Usual(), n) })
	c.BaseCalendarUID = base
	return c.UID
}

// addCalendar writes, in order, the days on which a working time differs from what is usual.
func (w *writer) addCalendar(name string, working *worktime.Set, usual func(day int) []worktime.Span) *calendarXML {
	c := &calendarXML{UID: len(w.out.Calendars) + 1, Name: name}
	var lastHours []worktime.Span
	for n, last := 0, -2; n < w.days; n++ {
		hours := w.hoursOn(working, n)
		if slices.Equal(hours, usual(n)) {
			continue
		}
		date := w.date(n).Format(time.DateOnly)
		if n != last+1 || !slices.Equal(hours, lastHours) {
			c.Exceptions = append(c.Exceptions, exceptionXML{Type: everyDay, dayXML: newDay(hours)})
			c.Exceptions[len(c.Exceptions)-1].TimePeriod.FromDate = date + "T00:00:00"
		}
		exception := &c.Exceptions[len(c.Exceptions)-1]
		exception.TimePeriod.ToDate, exception.Occurrences, last, lastHours = date+"T23:59:00", exception.Occurrences+1, n, hours
	}
	w.out.Calendars = append(w.out.Calendars, c)
	return c
}

func clip(text string, characters int) string {
	runes := []rune(text)
	return string(runes[:min(len(runes), characters)])
}
