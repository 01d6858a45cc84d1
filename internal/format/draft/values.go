package draft

import (
	"cmp"
	"math"
	"strconv"
	"strings"
	"time"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// Time is minutes of the local clock since the year 1 began. 0 is none.
type Time int64

// Day is days since then.
type Day int32

const unixDays = 719162

// DayOf numbers a date.
func DayOf(year int, month time.Month, day int) Day {
	return Day(time.Date(year, month, day, 0, 0, 0, 0, time.UTC).Unix()/86400 + unixDays)
}

// Date is the day's midnight, with the local clock read as UTC.
func (d Day) Date() time.Time { return time.Unix((int64(d)-unixDays)*86400, 0).UTC() }

// Weekday counts on from the year 1, which began on a Monday.
func (d Day) Weekday() time.Weekday { return time.Weekday((d + 1) % 7) }

// Start is the day's first instant.
func (d Day) Start() Time { return Time(d) * worktime.Day }

func (d Day) String() string { return d.Date().Format(time.DateOnly) }

// Day is the day in which a time lies.
func (t Time) Day() Day { return Day(t / worktime.Day) }

func (t Time) String() string {
	return t.Day().Date().Add(time.Duration(t%worktime.Day) * time.Minute).Format("2006-01-02T15:04")
}

// Earlier returns the earlier of two times, or the one that is given.
func Earlier(a, b Time) Time { return min(cmp.Or(a, b), cmp.Or(b, a)) }

// MarshalText writes a document's date-time.
func (t Time) MarshalText() ([]byte, error) { return []byte(t.String()), nil }

// ParseTime reads a date with the year first, and any time of day. The tools' empty dates give 0.
func ParseTime(text string) (Time, error) {
	if text == "" || text == "NA" {
		return 0, nil
	}
	date, clock := text[:min(len(text), len(time.DateOnly))], text[min(len(text), len(time.DateOnly)+1):]
	midnight, err := time.Parse(time.DateOnly, date)
	minutes, ok := ParseClock(clock)
	if err != nil || len(text) > len(date) && (!ok || text[len(date)] != 'T' && text[len(date)] != ' ') {
		return 0, project.Faultf(project.Invalid, "%s is not a date like 2027-03-01 08:00", project.Quote(text))
	}
	if midnight.Year() < 1900 {
		return 0, nil
	}
	return DayOf(midnight.Date()).Start() + Time(minutes), nil
}

// ParseClock reads a time of day, with or without AM or PM, as minutes. Seconds and a zone are dropped.
func ParseClock(text string) (minutes int, ok bool) {
	hourText, rest, _ := strings.Cut(strings.TrimSpace(text), ":")
	hour, hourErr := strconv.ParseUint(hourText, 10, 8)
	minute, minuteErr := strconv.ParseUint(rest[:min(2, len(rest))], 10, 8)
	if suffix := strings.ToUpper(rest[max(0, len(rest)-2):]); suffix == "AM" {
		hour %= 12
	} else if suffix == "PM" {
		hour = hour%12 + 12
	}
	minutes = int(60*hour + minute)
	return minutes, hourErr == nil && minuteErr == nil && minute < 60 && minutes <= worktime.Day
}

// Shift is the hours between two times of a day. One that ends no later than it begins passes midnight.
func Shift(from, to int) worktime.Span {
	if from %= worktime.Day; to <= from {
		to += worktime.Day
	}
	return worktime.Span{From: from, To: to}
}

// ParseNumber reads a decimal with a point or a comma. Neither format groups digits.
func ParseNumber(text string) (float64, error) {
	const largest = 1e13
	number, err := strconv.ParseFloat(strings.Replace(text, ",", ".", 1), 64)
	if err != nil || math.IsNaN(number) || math.Abs(number) > largest {
		return 0, project.Faultf(project.Invalid, "%s is not a number", project.Quote(text))
	}
	return number, nil
}

// Minutes rounds to whole minutes.
func Minutes(minutes float64) int { return int(math.Round(minutes)) }

// At puts the place in a file before a cause.
func At(line int, field string, cause error) error {
	fault := project.AsFault(cause)
	return project.Faultf(fault.Code, "line %d: %s: %s", line, field, fault.Message)
}

// Broken is the fault of a file that breaks its format at a line.
func Broken(line int, format string, args ...any) error {
	return project.Faultf(project.Malformed, "line %d: "+format, append([]any{line}, args...)...)
}

// TooMany is the fault of a file with more than MaxRows of something.
func TooMany(line int, what string) error {
	return At(line, what, project.Faultf(project.TooLarge, "the file has more than %d", MaxRows))
}
