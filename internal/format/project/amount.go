package project

import (
	"bytes"
	"strconv"
)

// Amount is a capacity, demand or weight in thousandths, so sums compare exactly.
type Amount int64

// One is the amount 1.
const One Amount = 1000

// ParseAmount reads decimal text exactly and rounds it to thousandths, halves upward.
func ParseAmount(text string) (Amount, error) { return parseAmount(text, MaxAmount) }

func parseAmount(text string, most Amount) (Amount, error) {
	number, ok := parseDecimal(text)
	if !ok {
		return 0, notANumber(text)
	}
	if number.negative {
		return 0, Faultf(Invalid, "must be 0 or more, not %s", Quote(text))
	}
	thousandths, fits := number.scaled(3)
	if !fits || thousandths > int64(most) {
		return 0, Faultf(TooLarge, "%s is above the limit of %s", Quote(text), most)
	}
	return Amount(thousandths), nil
}

// Float is the amount as a plan gives it.
func (a Amount) Float() float64 { return float64(a) / float64(One) }

// String is the shortest decimal that equals the amount.
func (a Amount) String() string { return string(a.append(nil)) }

func (a Amount) append(text []byte) []byte { return AppendDecimal(text, int64(a), int64(One)) }

// AppendDecimal appends the shortest spelling of parts/perOne, where perOne is a power of ten.
func AppendDecimal(text []byte, parts, perOne int64) []byte {
	if parts < 0 {
		text, parts = append(text, '-'), -parts
	}
	text = strconv.AppendInt(text, parts/perOne, 10)
	if fraction := parts % perOne; fraction != 0 {
		// Adding perOne keeps the fraction's leading zeros, behind a 1 that becomes the point.
		point := len(text)
		text = bytes.TrimRight(strconv.AppendInt(text, perOne+fraction, 10), "0")
		text[point] = '.'
	}
	return text
}
