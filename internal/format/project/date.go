package project

import (
	"regexp"
	"strconv"
	"time"
)

// day counts days from 1970-01-01.
type day int64

const secondsPerDay = 24 * 60 * 60

func (d day) time() time.Time { return time.Unix(int64(d)*secondsPerDay, 0).UTC() }

func (d day) String() string { return d.time().Format(time.DateOnly) }

var (
	yearFirst = regexp.MustCompile(`^(\d{4})[-/.](\d\d?)[-/.](\d\d?)` +
		`(?:[Tt ](?:[01]?\d|2[0-4]):[0-5]\d(?::(?:[0-5]\d|60)(?:[.,]\d+)?)?)?` + // time of day
		`(?: ?(?:[Zz]|UTC|[+-]\d\d(?::?\d\d)?))?(?:\[[\w/+:-]+\])?$`) // offset, and Java's zone name
	// emptyDate is what ERPs write for no date.
	emptyDate   = regexp.MustCompile(`^\s*(|00000000|(0000[-/.]00?[-/.]00?|0001[-/.]0?1[-/.]0?1)([Tt ]\d.*|[ Zz+-].*)?)\s*$`)
	yearUnclear = regexp.MustCompile(`^\d\d?[-/.]\d\d?[-/.]\d\d`)
)

// parseDay reads a date with the year first. A date-time gives the day as it is
// written, whatever its zone.
func parseDay(text string) (day, error) {
	trimmed := trim(text)
	if date, err := time.Parse(time.DateOnly, trimmed); err == nil {
		return day(date.Unix() / secondsPerDay), nil
	}
	parts := yearFirst.FindStringSubmatch(trimmed)
	if parts == nil {
		if yearUnclear.MatchString(trimmed) {
			return 0, Faultf(Invalid, "%s is ambiguous, as the order of day and month varies by country; write YYYY-MM-DD", Quote(text))
		}
		return 0, Faultf(Invalid, "%s is not a date; write YYYY-MM-DD", Quote(text))
	}
	number := func(i int) int { n, _ := strconv.Atoi(parts[i]); return n }
	date := time.Date(number(1), time.Month(number(2)), number(3), 0, 0, 0, 0, time.UTC)
	if int(date.Month()) != number(2) || date.Day() != number(3) {
		return 0, Faultf(Invalid, "%s names a day that does not exist", Quote(text))
	}
	return day(date.Unix() / secondsPerDay), nil
}

// moment is a time as the sender gave it. A date stays a date, so that it keeps
// its day when the calendar changes.
type moment struct {
	kind  momentKind
	value int32 // a period or a day
}

type momentKind uint8

const (
	absent momentKind = iota
	inPeriods
	asDate
)

func parseMoment(text string) (moment, error) {
	if _, isNumber := parseDecimal(text); isNumber {
		period, err := parseWhole(text, 0, MaxPeriod)
		if err != nil {
			if _, notDate := time.Parse("20060102", trim(text)); notDate == nil {
				err = Faultf(TooLarge, "%s; write a date as YYYY-MM-DD", err)
			}
		}
		return moment{inPeriods, int32(period)}, err
	}
	date, err := parseDay(text)
	return moment{asDate, int32(date)}, err
}

func (m moment) String() string {
	if m.kind == asDate {
		return day(m.value).String()
	}
	return strconv.Itoa(int(m.value))
}
