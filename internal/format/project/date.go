package project

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"
	"time"

	"evenkeel/internal/format/worktime"
)

// day counts days from 1970-01-01.
type day int64

const secondsPerDay = 24 * 60 * 60

func (d day) time() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

func (d day) String() string { return d.time().Format(time.DateOnly) }

var (
	yearFirst = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)` +
		`(?:[Tt ]([01]?\d|2[0-4]):([0-5]\d)(?::(?:[0-5]\d|60)(?:[.,]\d+)?)?)?` + // time of day
		`(?: ?([Zz]|UTC|([+-]\d\d)(?::?(\d\d))?))?(\[[\w/+:-]+\])?$`) // offset, and Java's zone name
	// emptyDate is what ERPs write for no date.
	emptyDate   = regexp.MustCompile(`^\s*(|00000000|(0000[-/.]00?[-/.]00?|0001[-/.]0?1[-/.]0?1)([Tt ]\d.*|[ Zz+-].*)?)\s*$`)
	yearUnclear = regexp.MustCompile(`^\d\d?[-/.]\d\d?[-/.]\d\d`)
)

// parseDay reads a date with the year first. A date-time gives the day as it is
// written, whatever its zone.
func parseDay(text string) (day, error) {
	date, err := parseDate(text, false)
	return day(date.value), err
}

// parseDate reads a date or a date-time, whose time counts only if timed.
func parseDate(text string, timed bool) (moment, error) {
	trimmed := trim(text)
	if date, err := time.Parse(time.DateOnly, trimmed); err == nil {
		return moment{kind: asDate, value: int32(date.Unix() / secondsPerDay)}, nil
	}
	parts := yearFirst.FindStringSubmatch(trimmed)
	if parts == nil {
		if yearUnclear.MatchString(trimmed) {
			return moment{}, Faultf(Invalid, "%s is ambiguous, as the order of day and month varies by country; write YYYY-MM-DD", Quote(text))
		}
		return moment{}, Faultf(Invalid, "%s is not a date; write YYYY-MM-DD", Quote(text))
	}
	number := func(i int) int { n, _ := strconv.Atoi(parts[i]); return n }
	date := time.Date(number(1), time.Month(number(2)), number(3), 0, 0, 0, 0, time.UTC)
	if int(date.Month()) != number(2) || date.Day() != number(3) {
		return moment{}, Faultf(Invalid, "%s names a day that does not exist", Quote(text))
	}
	m := moment{kind: asDate, value: int32(date.Unix() / secondsPerDay)}
	if !timed || parts[4] == "" {
		return m, nil
	}
	m.kind, m.minute = asLocalTime, int16(60*number(4)+number(5))
	if parts[6] != "" {
		if m.kind, m.offset = withOffset, int16(60*number(7)+number(8)); strings.HasPrefix(parts[7], "-") {
			m.offset = int16(60*number(7) - number(8))
		}
	}
	switch {
	case m.minute > worktime.Day || max(number(7), -number(7)) > 23 || number(8) > 59:
		return m, Faultf(Invalid, "%s names a time that does not exist", Quote(text))
	case parts[6] == "" && parts[9] != "":
		return m, Faultf(Invalid, "%s names a zone but no offset; write the offset, or the project's local time alone", Quote(text))
	}
	return m, nil
}

// moment is a time as the sender gave it. A date stays a date, so that it keeps
// its day when the calendar changes.
type moment struct {
	kind           momentKind
	minute, offset int16 // of the day, and from UTC
	value          int32 // a period or a day
}

type momentKind uint8

const (
	absent momentKind = iota
	inPeriods
	asDate
	asLocalTime
	withOffset
)

func parseMoment(text string, timed bool) (moment, error) {
	if _, isNumber := parseDecimal(text); isNumber {
		period, err := parseWhole(text, 0, MaxPeriod)
		if err != nil {
			if _, notDate := time.Parse("20060102", trim(text)); notDate == nil {
				err = Faultf(TooLarge, "%s; write a date as YYYY-MM-DD", err)
			}
		}
		return moment{kind: inPeriods, value: int32(period)}, err
	}
	return parseDate(text, timed)
}

func (m moment) String() string {
	switch date := day(m.value); m.kind {
	case asDate:
		return date.String()
	case asLocalTime:
		return date.String() + "T" + clockTime(int(m.minute))
	case withOffset:
		return date.String() + "T" + clockTime(int(m.minute)) + offsetText(int(m.offset))
	}
	return strconv.Itoa(int(m.value))
}

func clockTime(minute int) string { return fmt.Sprintf("%02d:%02d", minute/60, minute%60) }

func offsetText(minutes int) string {
	if minutes < 0 {
		return "-" + clockTime(-minutes)
	}
	return "+" + clockTime(minutes)
}
