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
func ParseAmount(text string) (Amount, error) {
	number, ok := parseDecimal(text)
	if !ok {
		return 0, notANumber(text)
	}
	if number.negative {
		return 0, Faultf(Invalid, "must be 0 or more, not %s", Quote(text))
	}
	thousandths, fits := number.scaled(3)
	if !fits || thousandths > int64(MaxAmount) {
		return 0, Faultf(TooLarge, "%s is above the limit of %s", Quote(text), MaxAmount)
	}
	return Amount(thousandths), nil
}

// String is the shortest decimal that equals the amount.
func (a Amount) String() string { return string(a.append(nil)) }

func (a Amount) append(text []byte) []byte {
	if a < 0 {
		text, a = append(text, '-'), -a
	}
	text = strconv.AppendInt(text, int64(a/One), 10)
	if part := a % One; part != 0 {
		text = append(text, '.', byte('0'+part/100), byte('0'+part/10%10), byte('0'+part%10))
		text = bytes.TrimRight(text, "0")
	}
	return text
}
