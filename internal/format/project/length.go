package project

import (
	"regexp"
	"strings"
)

// length is an amount of time as the sender gave it, since a day's minutes change with the calendar.
// In a project without hours the days are periods.
type length struct {
	days, minutes int64 // in billionths
	given         bool
}

const billion = 1_000_000_000

func wholeDays(days int64) length { return length{days: days * billion, given: true} }

func (l length) zero() bool { return l.days == 0 && l.minutes == 0 }

// in returns the length in periods, halves rounded away from 0. Both parts have one sign.
func (l length) in(day int) int {
	parts := l.days*int64(day) + l.minutes
	if parts < 0 {
		return -int((billion/2 - parts) / billion)
	}
	return int((parts + billion/2) / billion)
}

const unsigned = `(\d+\.?\d*|\.\d+)`

var (
	withUnits = regexp.MustCompile(`(?i)^(?:` + unsigned + ` ?d)? ?(?:` + unsigned + ` ?h)? ?(?:` + unsigned + ` ?m)?()$`)
	isoLength = regexp.MustCompile(`(?i)^P(?:` + unsigned + `D)?(?:T(?:` + unsigned + `H)?(?:` + unsigned + `M)?(?:` + unsigned + `S)?)?$`)
)

// lengthParts returns the days, hours, minutes and seconds of a length, or nil if text is none.
func lengthParts(text string) (parts []string, negative bool) {
	text, negative = cutSign(trim(text))
	if _, isNumber := parseDecimal(text); isNumber && !strings.ContainsAny(text[:1], "+-") {
		return []string{text, "", "", ""}, negative
	}
	for _, form := range []*regexp.Regexp{withUnits, isoLength} {
		if parts = form.FindStringSubmatch(text); parts != nil && strings.Join(parts[1:], "") != "" {
			return parts[1:], negative
		}
	}
	return nil, false
}

// parseLength reads a timed project's amount of time.
func parseLength(text string, signed bool) (length, error) {
	parts, negative := lengthParts(text)
	if parts == nil {
		if strings.Contains(text, ",") {
			return length{}, Faultf(Invalid, "%s is ambiguous; write a decimal point, and no thousands separator", Quote(text))
		}
		return length{}, Faultf(Invalid, `%s is not an amount of time; write "90m", "4h", "1.5d", "PT4H30M" or a number of days`, Quote(text))
	}
	var sizes [4]int64
	for i, part := range parts {
		number, _ := parseDecimal(part)
		size, fits := number.scaled(9)
		if sizes[i] = size; !fits || size > MaxPeriod*billion {
			return length{}, Faultf(TooLarge, "%s is above the limit of %d minutes", Quote(text), MaxPeriod)
		}
	}
	l := length{days: sizes[0], minutes: sizes[1]*60 + sizes[2] + sizes[3]/60, given: true}
	switch {
	case l.minutes > MaxPeriod*billion:
		return length{}, Faultf(TooLarge, "%s is above the limit of %d minutes", Quote(text), MaxPeriod)
	case negative && !signed && !l.zero():
		return length{}, Faultf(Invalid, "must be 0 or more, not %s", Quote(text))
	case negative:
		l.days, l.minutes = -l.days, -l.minutes
	}
	return l, nil
}

// parsePeriods reads an amount of time in a project without hours.
func parsePeriods(text string, signed bool) (length, error) {
	least := int64(0)
	if signed {
		least = -MaxPeriod
	}
	periods, err := parseWhole(text, least, MaxPeriod)
	number, isNumber := parseDecimal(text)
	if parts, _ := lengthParts(text); err != nil && parts != nil && (!isNumber || !number.whole()) {
		err = Faultf(Invalid, "%s is not a whole number; hours and parts of a day need calendar.hours", Quote(text))
	}
	return wholeDays(periods), err
}

func (l length) appendMember(text []byte, key string) []byte {
	switch {
	case !l.given:
		return text
	case l.minutes == 0:
		return append(AppendDecimal(appendKey(text, key), l.days, billion), ',')
	}
	text = append(appendKey(text, key), '"')
	if l.minutes < 0 {
		text, l.days, l.minutes = append(text, '-'), -l.days, -l.minutes
	}
	if l.days > 0 {
		text = append(AppendDecimal(text, l.days, billion), 'd')
	}
	return append(AppendDecimal(text, l.minutes, billion), 'm', '"', ',')
}
