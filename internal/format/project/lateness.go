package project

import (
	"bytes"
	"math"
	"strconv"
)

// Lateness is the share by which an eligible plan's open tardiness may pass the least.
type Lateness float64

// AnyLateness switches that test off. It is spelled "any".
var AnyLateness = Lateness(math.Inf(1))

// ParseLateness reads a ratio, or "any" in any case.
func ParseLateness(text string) (Lateness, error) {
	if indexFold([]string{"any"}, text) == 0 {
		return AnyLateness, nil
	}
	ratio, err := parseRatio(text)
	if _, isNumber := parseDecimal(text); !isNumber {
		err = Faultf(Invalid, `%s; write a share such as 0.1, or "any"`, err)
	}
	return Lateness(ratio), err
}

func (l Lateness) String() string {
	if l == AnyLateness {
		return "any"
	}
	return strconv.FormatFloat(float64(l), 'f', -1, 64)
}

// UnmarshalText reads a flag or a variable.
func (l *Lateness) UnmarshalText(text []byte) (err error) {
	*l, err = ParseLateness(string(text))
	return err
}

// MarshalJSON writes a number, or "any".
func (l Lateness) MarshalJSON() ([]byte, error) {
	if l == AnyLateness {
		return []byte(`"any"`), nil
	}
	return []byte(l.String()), nil
}

// UnmarshalJSON reads what MarshalJSON wrote.
func (l *Lateness) UnmarshalJSON(data []byte) error { return l.UnmarshalText(bytes.Trim(data, `"`)) }
