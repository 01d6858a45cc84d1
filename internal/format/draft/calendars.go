package draft

import (
	"cmp"
	"fmt"
	"maps"
	"slices"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// OfficeWeek is what both tools assume of a calendar that says nothing.
func OfficeWeek() worktime.Hours {
	day := []worktime.Span{{From: 8 * 60, To: 12 * 60}, {From: 13 * 60, To: 17 * 60}}
	return worktime.Hours{nil, day, day, day, day, day, nil}
}

// On returns a day's hours.
func (c *Calendar) On(day Day) []worktime.Span {
	if hours, special := c.Exceptions[day]; special {
		return hours
	}
	return c.Week[day.Weekday()]
}

type calendarJSON struct {
	Start      string              `json:"start,omitzero"`
	Hours      map[string][]string `json:"hours"`
	Exceptions []exceptionJSON     `json:"exceptions"` // even if empty, or the project's would apply
}

type exceptionJSON struct {
	From  string   `json:"from"`
	To    string   `json:"to,omitzero"`
	Hours []string `json:"hours"`
}

func ranges(hours []worktime.Span) (texts []string) {
	hours = worktime.Merge(slices.Clone(hours))
	for _, span := range hours {
		if to := min(span.To, hours[0].From+worktime.Day); span.From < to {
			texts = append(texts, fmt.Sprintf("%02d:%02d-%02d:%02d", span.From/60%24, span.From%60, to/60%24, to%60))
		}
	}
	return texts
}

// spell leaves out the exceptions that change nothing, or lie outside what a project can reach.
func (c *Calendar) spell(start Day) calendarJSON {
	spelled := calendarJSON{Hours: map[string][]string{}}
	for weekday, name := range []string{"sun", "mon", "tue", "wed", "thu", "fri", "sat"} {
		if len(c.Week[weekday]) > 0 {
			spelled.Hours[name] = ranges(c.Week[weekday])
		}
	}
	var last Day
	for _, day := range slices.Sorted(maps.Keys(c.Exceptions)) {
		hours := c.Exceptions[day]
		if day < start-1 || day > start+project.MaxMinute/worktime.Day || slices.Equal(hours, c.Week[day.Weekday()]) {
			continue
		}
		if n := len(spelled.Exceptions); day == last+1 && slices.Equal(hours, c.Exceptions[last]) {
			spelled.Exceptions[n-1].To = day.String()
		} else {
			spelled.Exceptions = append(spelled.Exceptions, exceptionJSON{From: day.String(), Hours: ranges(hours)})
		}
		last = day
	}
	return spelled
}

// adopt gives a calendar its id and working time, and returns the first one that was like it. nil is the project's.
func (w *writer) adopt(c *Calendar) *Calendar {
	if c = cmp.Or(c, w.Calendar); c == Always {
		return c
	}
	if alike, known := w.adopted[c]; known {
		return alike
	}
	spelled := c.spell(w.start)
	key := fmt.Sprint(spelled)
	if w.alike[key] == nil {
		w.alike[key], c.id = c, "project"
		if c != w.Calendar {
			c.id = w.calendarIDs.Take(cmp.Or(c.Name, "calendar"))
		}
		c.working, w.spelled[c.id] = w.unroll(c.id, spelled), spelled
	}
	w.adopted[c] = w.alike[key]
	return w.alike[key]
}

// unroll asks the document's own reader, so that both mean the same by a calendar.
func (w *writer) unroll(id string, spelled calendarJSON) *worktime.Set {
	if w.fault != nil {
		return nil
	}
	document, err := parse(documentJSON{
		Calendar:  calendarJSON{Start: w.start.String(), Hours: map[string][]string{"mon": {"08:00-09:00"}}},
		Calendars: map[string]calendarJSON{"c": spelled}, Tasks: map[string]*taskJSON{"t": {Duration: "1m", Calendar: "c"}},
	})
	if err != nil {
		w.fault = project.Faultf(project.AsFault(err).Code, "calendar %s: %v", project.Quote(id), err)
		return nil
	}
	return document.Model().Tasks[0].Working
}

// union is the time in which any of some adopted calendars works.
func (w *writer) union(calendars []*Calendar) *Calendar {
	var ids []string
	for _, c := range calendars {
		ids = append(ids, c.id)
	}
	slices.Sort(ids)
	name := fmt.Sprintf("any of %q", slices.Compact(ids))
	if w.unions[name] == nil {
		union := &Calendar{Name: name, Exceptions: map[Day][]worktime.Span{}}
		for _, c := range calendars {
			for weekday, hours := range c.Week {
				union.Week[weekday] = worktime.Merge(slices.Concat(union.Week[weekday], hours))
			}
			for day := range c.Exceptions {
				var hours []worktime.Span
				for _, other := range calendars {
					hours = append(hours, other.On(day)...)
				}
				union.Exceptions[day] = worktime.Merge(hours)
			}
		}
		w.unions[name] = w.adopt(union)
	}
	return w.unions[name]
}

// common is the time in which all of them work.
func (w *writer) common(calendars []*Calendar) (working *worktime.Set) {
	for _, c := range calendars {
		pair := [2]*worktime.Set{working, c.working}
		if _, known := w.shared[pair]; !known {
			w.shared[pair] = worktime.Common(working, c.working)
		}
		working = w.shared[pair]
	}
	return working
}
