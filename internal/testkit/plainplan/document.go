// Package plainplan is the serial scheme written as plainly as possible: it reads a document
// itself and goes period by period. Tests hold the engine to it. It knows the spellings
// of projecttest.Real, and shares no code with the product.
package plainplan

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"time"
)

type document struct {
	Calendar         *calendar
	Calendars        map[string]calendar
	Now              any
	FixedNow         bool `json:"fixed_now"`
	Resources        map[string]resource
	Tasks, Summaries map[string]task
}

type calendar struct {
	Start              string
	Hours              any
	Workdays, Holidays []string
	Exceptions         []struct {
		From, To string
		Hours    []any
	}
}

type resource struct {
	Capacity       int
	Weight         float64
	Calendar       string
	Windows, Leave []struct {
		From, To any
		Capacity int
	}
}

type task struct {
	Duration, Remaining, Release, Due, Deadline, Pinned, Resume any
	ActualStart                                                 any  `json:"actual_start"`
	ActualFinish                                                any  `json:"actual_finish"`
	AtWorkStart                                                 bool `json:"at_work_start"`
	IgnoreResourceCalendars                                     bool `json:"ignore_resource_calendars"`
	Paused                                                      bool
	Weight                                                      *float64
	Demand                                                      map[string]int
	Parent, Calendar                                            string
	After                                                       []link
}

type link struct {
	Task, Type, Calendar string
	Lag                  any
}

const day = 24 * 60

// periods is a set of them, up to the horizon.
type periods []bool

func (d *document) timed() bool { return d.Calendar != nil && d.Calendar.Hours != nil }

func (d *document) horizon() int {
	if d.timed() {
		return 160 * day
	}
	return 400
}

// point reads a time, or gives -1. A date alone is the start of its day, or its end.
func (d *document) point(value any, end bool) int {
	text, isText := value.(string)
	if number, isNumber := value.(float64); isNumber {
		return int(number)
	} else if !isText {
		return -1
	}
	start, _ := time.Parse(time.DateOnly, d.Calendar.Start)
	at, err := time.Parse("2006-01-02T15:04", text)
	if err != nil {
		if at, _ = time.Parse(time.DateOnly, text); end {
			at = at.AddDate(0, 0, 1)
		}
	}
	return max(0, int(at.Sub(start).Minutes()))
}

// length reads an amount of time in a calendar's days.
func (d *document) length(value any, calendar string) int {
	if text, isText := value.(string); isText {
		minutes, _ := strconv.Atoi(strings.TrimSuffix(text, "m"))
		return minutes
	}
	days, _ := value.(float64)
	if !d.timed() {
		return int(days)
	}
	return int(days) * cmp.Or(d.longestDay(calendar), d.longestDay("project"))
}

func (d *document) longestDay(calendar string) (longest int) {
	for _, weekday := range weekdays {
		minutes := 0
		for _, hours := range d.usualHours(calendar, weekday) {
			from, to := bounds(hours)
			minutes += to - from
		}
		longest = max(longest, minutes)
	}
	return longest
}

var weekdays = []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"}

func bounds(hours any) (from, to int) {
	var a, b, c, e int
	_, _ = fmt.Sscanf(hours.(string), "%d:%d-%d:%d", &a, &b, &c, &e)
	if from, to = 60*a+b, 60*c+e; to <= from {
		to += day
	}
	return from, to
}

func (d *document) usualHours(name, weekday string) []any {
	if name == "always" {
		return []any{"00:00-24:00"}
	}
	own, project := d.Calendars[name], d.Calendar
	if byDay, is := own.Hours.(map[string]any); is {
		hours, _ := byDay[weekday].([]any)
		return hours
	}
	hours, _ := project.Hours.([]any)
	works := weekday != "sat" && weekday != "sun"
	if byDay, is := project.Hours.(map[string]any); is {
		hours, works = byDay[weekday].([]any)
	}
	if own.Hours != nil {
		hours = own.Hours.([]any)
	}
	if own.Workdays != nil {
		works = slices.Contains(own.Workdays, weekday)
	}
	if !works {
		return nil
	}
	return hours
}

func (d *document) unroll(name string) periods {
	if !d.timed() || name == "always" {
		return slices.Repeat(periods{true}, d.horizon())
	}
	own, worked := d.Calendars[name], make(periods, d.horizon())
	if own.Holidays == nil {
		own.Holidays = d.Calendar.Holidays
	}
	if own.Exceptions == nil {
		own.Exceptions = d.Calendar.Exceptions
	}
	start, _ := time.Parse(time.DateOnly, d.Calendar.Start)
	for n := -1; n*day < len(worked); n++ {
		date := start.AddDate(0, 0, n).Format(time.DateOnly)
		ranges := d.usualHours(name, weekdays[start.AddDate(0, 0, n).Weekday()])
		if slices.Contains(own.Holidays, date) {
			ranges = nil
		}
		for _, e := range own.Exceptions {
			if e.From <= date && date <= cmp.Or(e.To, e.From) {
				ranges = e.Hours
			}
		}
		for _, hours := range ranges {
			from, to := bounds(hours)
			for minute := max(0, n*day+from); minute < min(len(worked), n*day+to); minute++ {
				worked[minute] = true
			}
		}
	}
	return worked
}

// after is the time by which so much work from start is done, or -1.
func (p periods) after(start, work int) int {
	for ; work > 0; start++ {
		if start < 0 || start >= len(p) {
			return -1
		} else if p[start] {
			work--
		}
	}
	return start
}

// before is the latest start, not before 0, of work that is done by finish.
func (p periods) before(finish, work int) int {
	for ; work > 0 && finish > 0; finish-- {
		if p[finish-1] {
			work--
		}
	}
	return finish
}
