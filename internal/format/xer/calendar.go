package xer

import (
	"errors"
	"fmt"
	"maps"
	"strconv"
	"strings"
	"time"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// maxNesting bounds clndr_data, which needs 4, and chains of base calendars.
const maxNesting = 16

// calendarRow is read only if something uses it: files carry broken calendars that nothing does.
type calendarRow struct {
	line             int
	name, base, data string
	isDefault        bool
	read             *draft.Calendar
}

// record is (0||name(key|value|…)(records)).
type record struct {
	name     string
	values   map[string]string
	children []record
}

var errCalendar = errors.New("is cut off or broken")

func parseRecord(text string, depth int) (r record, rest string, err error) {
	const padding = " \x7f\r\n"
	head, rest, _ := strings.Cut(strings.TrimPrefix(text, "("), "(")
	pairs, rest, _ := strings.Cut(rest, ")")
	rest, opened := strings.CutPrefix(strings.TrimLeft(rest, padding), "(")
	if !opened || depth > maxNesting {
		return r, "", errCalendar
	}
	r.name, r.values = strings.Trim(head[strings.LastIndexByte(head, '|')+1:], padding), map[string]string{}
	for fields := strings.Split(pairs, "|"); len(fields) > 1; fields = fields[2:] {
		r.values[fields[0]] = fields[1]
	}
	for rest = strings.TrimLeft(rest, padding); strings.HasPrefix(rest, "("); rest = strings.TrimLeft(rest, padding) {
		var child record
		if child, rest, err = parseRecord(rest, depth+1); err != nil {
			return r, "", err
		}
		r.children = append(r.children, child)
	}
	for range 2 {
		if rest, opened = strings.CutPrefix(strings.TrimLeft(rest, padding), ")"); !opened {
			return r, "", errCalendar
		}
	}
	return r, rest, nil
}

func (r record) shifts() (hours []worktime.Span, err error) {
	for _, shift := range r.children {
		if shift.values["s"] == "" || shift.values["f"] == "" {
			continue
		}
		from, fromOK := draft.ParseClock(shift.values["s"])
		to, toOK := draft.ParseClock(shift.values["f"])
		if !fromOK || !toOK {
			return nil, fmt.Errorf("%s is not a shift", project.Quote(shift.values["s"]+"-"+shift.values["f"]))
		}
		hours = append(hours, draft.Shift(from, to))
	}
	return worktime.Merge(hours), nil
}

// fill adds clndr_data to what a calendar has from its base.
func fill(c *draft.Calendar, data string) error {
	root, _, err := parseRecord(strings.TrimLeft(data, " \x7f"), 0)
	if err != nil {
		return err
	}
	for _, part := range root.children {
		if part.name == "DaysOfWeek" && len(part.children) > 0 {
			c.Week = worktime.Hours{}
		}
		for _, day := range part.children {
			hours, err := day.shifts()
			weekday, _ := strconv.Atoi(day.name)
			serial, serialErr := strconv.ParseInt(day.values["d"], 10, 23)
			switch {
			case err != nil:
				return err
			case part.name == "DaysOfWeek" && weekday >= 1 && weekday <= 7:
				c.Week[weekday-1] = hours
			case part.name == "Exceptions" && serialErr == nil:
				c.Exceptions[draft.DayOf(1899, time.December, 30)+draft.Day(serial)] = hours
			case part.name == "DaysOfWeek" || part.name == "Exceptions":
				return errCalendar
			}
		}
	}
	return nil
}

// calendar returns nil for an id that names none.
func (f *file) calendar(id string, depth int) *draft.Calendar {
	row := f.calendars[id]
	if row == nil || depth > maxNesting {
		if id != "" && depth == 0 {
			f.Note("calendar", "calendars that the file names but lacks were replaced by the project's", id)
		}
		return nil
	}
	if row.read == nil {
		c := &draft.Calendar{Name: row.name, Week: draft.OfficeWeek(), Exceptions: map[draft.Day][]worktime.Span{}}
		if base := f.calendar(row.base, depth+1); base != nil {
			c.Week, c.Exceptions = base.Week, maps.Clone(base.Exceptions)
		}
		if f.exceptions += len(c.Exceptions); f.exceptions > draft.MaxRows && f.fault == nil {
			f.fault = draft.TooMany(row.line, "days of exception")
		}
		if row.data != "" && f.fault == nil {
			if err := fill(c, row.data); err != nil {
				f.fault = draft.At(row.line, "CALENDAR.clndr_data", err)
			}
		}
		if row.read = c; f.fault != nil {
			c.Exceptions = map[draft.Day][]worktime.Span{}
		}
	}
	return row.read
}
