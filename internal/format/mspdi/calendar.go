package mspdi

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

const (
	// maxBases bounds a chain of base calendars. MS Project has one.
	maxBases = 16
	// maxExceptionDays bounds the days that the exceptions of all calendars in use are tried on.
	maxExceptionDays = 5_000_000
)

// calendar returns nil for a UID that names none. Only calendars in use are read.
func (f *file) calendar(uid, depth int) *draft.Calendar {
	row := f.calendarRows[uid]
	if row == nil || depth > maxBases || f.fault != nil {
		return nil
	}
	if f.calendars[uid] != nil {
		return f.calendars[uid]
	}
	c := &draft.Calendar{Name: row.string("Name"), Week: draft.OfficeWeek(), Exceptions: map[draft.Day][]worktime.Span{}}
	if base := f.calendar(row.whole("BaseCalendarUID", -1), depth+1); base != nil && f.afford(row, len(base.Exceptions)) {
		c.Week, c.Exceptions = base.Week, maps.Clone(base.Exceptions)
	}
	old := readWeek(row, &c.Week)
	for _, week := range row.child("WorkWeeks").all("WorkWeek") {
		hours := c.Week
		readWeek(week, &hours)
		for day, last := f.days(week); day <= last; day++ {
			if _, inherited := c.Exceptions[day]; !inherited {
				c.Exceptions[day] = hours[day.Weekday()]
			}
		}
	}
	exceptions := row.child("Exceptions").all("Exception")
	if len(exceptions) == 0 { // or the old rows only repeat them
		exceptions = old
	}
	// A single exception beats a recurring one, and a rarer recurrence a more frequent one.
	slices.SortStableFunc(exceptions, func(a, b *element) int { return precedence[a.whole("Type", 1)] - precedence[b.whole("Type", 1)] })
	for _, exception := range exceptions {
		f.apply(exception, c)
	}
	f.calendars[uid] = c
	return c
}

// readWeek sets the weekdays that are listed, and returns the rows that are exceptions in the old form.
func readWeek(holder *element, week *worktime.Hours) (exceptions []*element) {
	for _, day := range holder.child("WeekDays").all("WeekDay") {
		switch weekday := day.whole("DayType", 0) - 1; {
		case weekday == -1:
			exceptions = append(exceptions, day)
		case weekday < 0 || weekday > 6:
			day.check(errors.New("DayType must be from 0 to 7"))
		default:
			week[weekday] = hoursOf(day)
		}
	}
	return exceptions
}

func hoursOf(day *element) (hours []worktime.Span) {
	shifts := day.child("WorkingTimes").all("WorkingTime")
	if !day.flag("DayWorking", len(shifts) > 0) {
		return nil
	}
	for _, shift := range shifts {
		from, fromOK := draft.ParseClock(shift.string("FromTime"))
		to, toOK := draft.ParseClock(shift.string("ToTime"))
		if fromOK && toOK {
			hours = append(hours, draft.Shift(from, to))
		} else if shift.string("FromTime")+shift.string("ToTime") != "" {
			shift.check(fmt.Errorf("%s is not a range of hours", project.Quote(shift.string("FromTime")+"-"+shift.string("ToTime"))))
		}
	}
	if len(hours) == 0 {
		return draft.OfficeWeek()[time.Monday]
	}
	return worktime.Merge(hours)
}

func (f *file) afford(e *element, days int) bool {
	if f.exceptionDays += max(0, days); f.exceptionDays > maxExceptionDays {
		e.check(project.Faultf(project.TooLarge, "the exceptions of the calendars cover more than %d days in all", maxExceptionDays))
	}
	return f.fault == nil
}

// days returns the first and last day of a TimePeriod, up to the longest project from it.
func (f *file) days(e *element) (first, last draft.Day) {
	period := e.child("TimePeriod")
	first, last = period.time("FromDate").Day(), period.time("ToDate").Day()
	if last = min(max(first, last), max(first, f.Now.Day())+project.MaxMinute/worktime.Day); first == 0 || !f.afford(e, int(last-first)+1) {
		return 1, 0
	}
	return first, last
}

// The types of exception.
const (
	everyDay = iota + 1
	yearlyByDate
	yearlyByPosition
	monthlyByDate
	monthlyByPosition
	weekly
	daily
	everyWeekday
)

var precedence = map[int]int{daily: -4, everyWeekday: -4, weekly: -3, monthlyByDate: -2, monthlyByPosition: -2, yearlyByDate: -1, yearlyByPosition: -1}

func (f *file) apply(exception *element, c *draft.Calendar) {
	first, last := f.days(exception)
	hours, falls, left := hoursOf(exception), recurrence(exception, first), int(last-first)+1
	if exception.flag("EnteredByOccurrences", false) && exception.whole("Type", everyDay) != everyDay {
		left = exception.whole("Occurrences", left)
	}
	for day := first; day <= last && left > 0; day++ {
		if falls(day) {
			c.Exceptions[day], left = hours, left-1
		}
	}
}

// recurrence returns the test for the days of an exception that begins on a day.
func recurrence(e *element, first draft.Day) func(draft.Day) bool {
	kind, every, weekdays := e.whole("Type", everyDay), max(1, e.whole("Period", 1)), e.whole("DaysOfWeek", 0)
	monthDay, item, position, month := e.whole("MonthDay", 1), e.whole("MonthItem", 0), e.whole("MonthPosition", 0), time.Month(e.whole("Month", 0)+1)
	firstYear, firstMonth, _ := first.Date().Date()
	return func(day draft.Day) bool {
		switch kind {
		case daily:
			return int(day-first)%every == 0
		case everyWeekday:
			return isItem(day, 1)
		case weekly:
			return weekdays>>day.Weekday()&1 == 1 && (int(day-first)+int(first.Weekday()))/7%every == 0
		case yearlyByDate, yearlyByPosition, monthlyByDate, monthlyByPosition:
		default:
			return true
		}
		year, own, date := day.Date().Date()
		if kind <= yearlyByPosition && own != month || kind > yearlyByPosition && (12*(year-firstYear)+int(own-firstMonth))%every != 0 {
			return false
		}
		opens, closes := day-draft.Day(date-1), draft.DayOf(year, own+1, 0)
		if kind == yearlyByDate || kind == monthlyByDate {
			return date == min(monthDay, int(closes-opens)+1)
		}
		const lastPosition = 4
		if position == lastPosition {
			return isItem(day, item) && countItems(day+1, closes, item) == 0
		}
		return isItem(day, item) && countItems(opens, day-1, item) == position
	}
}

// isItem tests a MonthItem: any day, a weekday, a day of the weekend, or from 3 on Sunday to Saturday.
func isItem(day draft.Day, item int) bool {
	weekend := day.Weekday() == time.Saturday || day.Weekday() == time.Sunday
	return item == 0 || item == 1 && !weekend || item == 2 && weekend || item-3 == int(day.Weekday())
}

func countItems(first, last draft.Day, item int) (count int) {
	for day := first; day <= last; day++ {
		if isItem(day, item) {
			count++
		}
	}
	return count
}
