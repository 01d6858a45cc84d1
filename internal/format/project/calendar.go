package project

import (
	"slices"
	"sort"
	"time"

	"evenkeel/internal/format/worktime"
)

// Calendar converts between dates and periods, and is the only code that knows
// how long a period is. A conversion costs the same for any date, however far.
type Calendar struct {
	// Timed says that a period is a minute of the local clock, and Working is then the project's working time.
	Timed   bool
	Working *worktime.Set
	// DayLength is the periods of work in the project's longest usual day.
	DayLength int
	zone      *time.Location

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
	c := &Calendar{start: day(spec.start.value), Timed: spec.hours != nil, DayLength: 1}
	if spec.zone != "" {
		c.zone, _ = time.LoadLocation(spec.zone) // the reader has
	}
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
	if c.Timed {
		return int(min(max(0, date-c.start)*worktime.Day, worktime.Never))
	}
	workdays := c.workdaysBefore(date)
	lost, _ := slices.BinarySearch(c.holidays, workdays)
	return workdays - lost
}

// Time is a period's minute, or else midnight of its working day, with the local clock read as UTC. Periods before 0 count as 0.
func (c *Calendar) Time(period int) time.Time {
	period = max(0, period)
	if c.Timed {
		return time.Unix(c.start.time().Unix()+60*int64(period), 0).UTC()
	}
	// Holiday i has holidays[i]-i working days before it.
	rank := period + sort.Search(len(c.holidays), func(i int) bool { return c.holidays[i]-i > period })
	return (c.start + day(rank/len(c.week))*7 + day(c.week[rank%len(c.week)])).time()
}

// Date is a period's working day as YYYY-MM-DD.
func (c *Calendar) Date(period int) string { return c.Time(period).Format(time.DateOnly) }

// Stamp is a timed project's instant as a local date-time, with its offset if there is a zone.
func (c *Calendar) Stamp(period int) string {
	t := c.Time(period)
	stamp := t.Format("2006-01-02T15:04")
	if c.zone == nil {
		return stamp
	}
	_, offset := time.Date(t.Year(), t.Month(), t.Day(), t.Hour(), t.Minute(), 0, 0, c.zone).Zone()
	return stamp + offsetText(offset/60)
}

func (c *Calendar) spell(period int) string {
	if c.Timed {
		return c.Stamp(period)
	}
	return c.Date(period)
}

// PeriodAt is the period in which a local time lies, or the next if nobody works that day.
func (c *Calendar) PeriodAt(t time.Time) int {
	midnight := t.Truncate(secondsPerDay * time.Second)
	date := day(midnight.Unix() / secondsPerDay)
	if !c.Timed || date < c.start {
		return c.period(date, startOfDay)
	}
	return min(c.period(date, startOfDay)+int(t.Sub(midnight).Minutes()), worktime.Never)
}

// minute is the period of a date-time.
func (c *Calendar) minute(when moment) (int, error) {
	t := day(when.value).time().Add(time.Duration(when.minute) * time.Minute)
	if when.kind == withOffset {
		if c.zone == nil {
			return 0, Faultf(Invalid, "%s is ambiguous, as it has an offset and the project no calendar.zone; set that, or write local time", when)
		}
		t = t.Add(-time.Duration(when.offset) * time.Minute)
		_, offset := t.In(c.zone).Zone()
		t = t.Add(time.Duration(offset) * time.Second)
	}
	return c.PeriodAt(t), nil
}

// Period is the start of a date: the number of working days before it.
func (c *Calendar) Period(date string) (int, error) {
	parsed, err := parseDay(date)
	if err != nil {
		return 0, err
	}
	return c.period(parsed, startOfDay), nil
}
