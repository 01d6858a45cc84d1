package project

import (
	"math"
	"strconv"
	"strings"
)

// decimal is digits × 10^exponent. Numbers never pass through floating point,
// where 1.0005 lies below the half that should round it up.
type decimal struct {
	digits   string // no zero at either end; empty for 0
	exponent int64
	negative bool
}

func trim(text string) string { return strings.Trim(text, " \t\r\n") }

func allDigits(text string) bool {
	return !strings.ContainsFunc(text, func(c rune) bool { return c < '0' || c > '9' })
}

func cutSign(text string) (rest string, negative bool) {
	if rest, negative = strings.CutPrefix(text, "-"); negative {
		return rest, true
	}
	return strings.TrimPrefix(text, "+"), false
}

func parseDecimal(text string) (decimal, bool) {
	text, negative := cutSign(trim(text))
	var exponent int64
	if at := strings.IndexAny(text, "eE"); at >= 0 {
		if power, _ := cutSign(text[at+1:]); power == "" || !allDigits(power) {
			return decimal{}, false
		}
		exponent, _ = strconv.ParseInt(text[at+1:], 10, 32) // out of range saturates, which is as good
		text = text[:at]
	}
	whole, fraction, _ := strings.Cut(text, ".")
	digits := whole + fraction
	if digits == "" || !allDigits(digits) {
		return decimal{}, false
	}
	significant := strings.TrimRight(digits, "0")
	if significant == "" {
		return decimal{}, true
	}
	exponent += int64(len(digits) - len(significant) - len(fraction))
	return decimal{strings.TrimLeft(significant, "0"), exponent, negative}, true
}

func (d decimal) whole() bool { return d.exponent >= 0 }

// scaled returns d × 10^places, halves rounded away from 0, and whether it fits an int64.
func (d decimal) scaled(places int64) (int64, bool) {
	const int64Digits = 19
	width := int64(len(d.digits)) + d.exponent + places
	if width > int64Digits {
		return 0, false
	}
	var size uint64
	for i := range width {
		size *= 10
		if i < int64(len(d.digits)) {
			size += uint64(d.digits[i] - '0')
		}
	}
	if width >= 0 && width < int64(len(d.digits)) && d.digits[width] >= '5' {
		size++
	}
	if d.negative {
		return -int64(size), size <= 1<<63
	}
	return int64(size), size <= math.MaxInt64
}

// parseWhole reads a whole number from least to most.
func parseWhole(text string, least, most int64) (int64, error) {
	number, ok := parseDecimal(text)
	if !ok {
		return 0, notANumber(text)
	}
	if !number.whole() {
		return 0, Faultf(Invalid, "%s is not a whole number", Quote(text))
	}
	value, fits := number.scaled(0)
	switch {
	case least >= 0 && (number.negative || (fits && value < least)):
		return 0, Faultf(Invalid, "must be %d or more, not %s", least, Quote(text))
	case !fits || value < least || value > most:
		return 0, Faultf(TooLarge, "%s is outside the limits of %d to %d", Quote(text), least, most)
	}
	return value, nil
}

func notANumber(text string) *Fault {
	if _, ok := parseDecimal(strings.ReplaceAll(text, ",", "")); ok {
		return Faultf(Invalid, "%s is ambiguous; write a decimal point, and no thousands separator", Quote(text))
	}
	return Faultf(Invalid, "%s is not a number", Quote(text))
}
