package project

import (
	"slices"
	"sort"
	"time"
)

// Calendar converts between dates and periods, and is the only code that knows
// how long a period is. A conversion costs the same for any date, however far.
type Calendar struct {
	start day
	// week holds the workdays among the first seven days, as offsets from start.
	week []int
	// holidays holds, in order, the rank among all workdays of each one that is lost.
	holidays []int
}

// weekdays is a set with one bit for each time.Weekday.
type weekdays uint8

const mondayToFriday weekdays = 0b0111110

func (w weekdays) has(weekday time.Weekday) bool { return w&(1<<weekday) != 0 }

// edge says which end of its day a date stands for.
type edge uint8

const (
	startOfDay edge = iota
	endOfDay
)

func newCalendar(spec *calendarSpec) *Calendar {
	workdays := spec.workdays
	if workdays == 0 {
		workdays = mondayToFriday
	}
	c := &Calendar{start: day(spec.start.value)}
	for offset := range 7 {
		if workdays.has((c.start + day(offset)).time().Weekday()) {
			c.week = append(c.week, offset)
		}
	}
	for _, holiday := range spec.holidays {
		if holiday >= c.start && workdays.has(holiday.time().Weekday()) {
			c.holidays = append(c.holidays, c.workdaysBefore(holiday))
		}
	}
	return c
}

// workdaysBefore counts workdays from the start, holidays among them.
func (c *Calendar) workdaysBefore(date day) int {
	days := int(max(0, date-c.start))
	inLastWeek, _ := slices.BinarySearch(c.week, days%7)
	return days/7*len(c.week) + inLastWeek
}

func (c *Calendar) period(date day, at edge) int {
	if at == endOfDay {
		date++
	}
	workdays := c.workdaysBefore(date)
	lost, _ := slices.BinarySearch(c.holidays, workdays)
	return workdays - lost
}

// Time is midnight UTC of a period's working day. Periods before 0 count as 0.
func (c *Calendar) Time(period int) time.Time {
	period = max(0, period)
	// Holiday i has holidays[i]-i working days before it.
	rank := period + sort.Search(len(c.holidays), func(i int) bool { return c.holidays[i]-i > period })
	return (c.start + day(rank/len(c.week))*7 + day(c.week[rank%len(c.week)])).time()
}

// Date is a period's working day as YYYY-MM-DD.
func (c *Calendar) Date(period int) string { return c.Time(period).Format(time.DateOnly) }

// Period is the start of a date: the number of working days before it.
func (c *Calendar) Period(date string) (int, error) {
	parsed, err := parseDay(date)
	if err != nil {
		return 0, err
	}
	return c.period(parsed, startOfDay), nil
}
