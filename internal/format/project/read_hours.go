package project

import (
	"bytes"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"time"
	_ "time/tzdata" // for machines and images without zone files

	"github.com/go-json-experiment/json"
	"github.com/go-json-experiment/json/jsontext"

	"evenkeel/internal/format/worktime"
)

// timedAfter looks ahead for calendar.hours, which decides how every time is read and may come last.
func timedAfter(data []byte, before bool) bool {
	if !before && !bytes.Contains(data, []byte(`"hours"`)) && !bytes.Contains(data, []byte(`\u`)) {
		return false
	}
	var document struct {
		Calendar jsontext.Value `json:"calendar"`
	}
	var calendar struct {
		Hours jsontext.Value `json:"hours"`
	}
	// The reader names any fault. What was read before it still helps to read that far.
	if _ = json.Unmarshal(data, &document); document.Calendar.Kind() == 'n' {
		return false
	}
	if _ = json.Unmarshal(document.Calendar, &calendar); calendar.Hours == nil {
		return before
	}
	return calendar.Hours.Kind() != 'n'
}

// hours reads a list, or merges an object of lists by weekday.
func (r *reader) hours(old *hoursSpec) *hoursSpec {
	if r.null() {
		return nil
	}
	if r.decoder.PeekKind() != '{' {
		return &hoursSpec{daily: r.ranges()}
	}
	hours := hoursSpec{byWeekday: true}
	if old != nil {
		hours.weekly = old.weekly
	}
	var named weekdays
	for name := range r.members() {
		weekday, err := parseWeekday(name)
		if r.check(err); named.has(weekday) {
			r.refuse(Invalid, "names %s a second time", weekday)
		}
		hours.weekly[weekday], named = r.ranges(), named|1<<weekday
	}
	return &hours
}

func (r *reader) ranges() (ranges []worktime.Span) {
	for range r.elements() {
		if ranges = append(ranges, parsed(r, "text", parseRange)); len(ranges) > MaxRanges {
			r.refuse(TooLarge, "more than %d ranges in a day", MaxRanges)
		}
	}
	if ranges = worktime.Merge(ranges); len(ranges) > 0 && ranges[len(ranges)-1].To > ranges[0].From+worktime.Day {
		r.refuse(Invalid, "the ranges reach over more than 24 hours")
	}
	return ranges
}

var hoursRange = regexp.MustCompile(`^([01]?\d|2[0-3]):([0-5]\d)(?::00)? ?[-–] ?(?:([01]?\d|2[0-3]):([0-5]\d)|24:00)(?::00)?$`)

// parseRange reads hours of a day. Those that end no later than they begin pass midnight.
func parseRange(text string) (worktime.Span, error) {
	parts := hoursRange.FindStringSubmatch(trim(text))
	if parts == nil {
		return worktime.Span{}, Faultf(Invalid, `%s is not a range of hours; write it like "08:00-12:00"`, Quote(text))
	}
	number := func(i int) int { n, _ := strconv.Atoi(parts[i]); return n }
	span := worktime.Span{From: 60*number(1) + number(2), To: 60*number(3) + number(4)}
	if span.To <= span.From {
		span.To += worktime.Day
	}
	return span, nil
}

var exceptionFields = []string{"from", "to", "hours"}

func (r *reader) exceptions() []exceptionSpec {
	if r.null() {
		return nil
	}
	exceptions := []exceptionSpec{}
	for range r.elements() {
		if exceptions = append(exceptions, r.exception()); len(exceptions) > MaxExceptions {
			r.refuse(TooLarge, "more than %d exceptions", MaxExceptions)
		}
	}
	return exceptions
}

func (r *reader) exception() (e exceptionSpec) {
	var hasFrom, hasTo, hasHours bool
	for field := range r.members() {
		switch {
		case !slices.Contains(exceptionFields, field):
			r.unknownField(field, exceptionFields)
		case r.null():
		case field == "from":
			e.from, hasFrom = r.day(), true
		case field == "to":
			e.to, hasTo = r.day(), true
		default:
			e.hours, hasHours = r.ranges(), true
		}
	}
	if r.require(hasFrom, "from"); !hasHours {
		r.missing("hours", "; write [] for a day off")
	}
	if !hasTo {
		e.to = e.from
	} else if e.to < e.from {
		r.refuse(Invalid, "to, %s, is before from, %s", e.to, e.from)
	}
	return e
}

func parseZone(text string) (string, error) {
	// "Local" and its like would differ from replica to replica.
	name := trim(text)
	if _, err := time.LoadLocation(name); err != nil || name == "" || strings.HasPrefix(strings.ToLower(name), "local") {
		return "", Faultf(Invalid, `%s is not a time zone; write an IANA name such as "Europe/Lisbon"`, Quote(text))
	}
	return name, nil
}
