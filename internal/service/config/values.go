package config

import (
	"errors"
	"math"
	"strconv"
	"strings"

	"evenkeel/internal/format/project"
)

// List is comma-separated text, each item trimmed and empty ones dropped.
type List []string

// Decode implements envconfig.Decoder.
func (l *List) Decode(value string) error {
	*l = nil
	for item := range strings.SplitSeq(value, ",") {
		if item = strings.TrimSpace(item); item != "" {
			*l = append(*l, item)
		}
	}
	return nil
}

// Choice is one of a few words, in any case. It is kept in lower case.
type Choice string

// Decode implements envconfig.Decoder.
func (c *Choice) Decode(value string) error {
	*c = Choice(strings.ToLower(value))
	return nil
}

// Int is a decimal whole number. Left to envconfig, 012 would be ten.
type Int int64

// Decode implements envconfig.Decoder.
func (n *Int) Decode(value string) error {
	if whole, err := strconv.ParseInt(value, 10, 64); err == nil {
		*n = Int(whole)
		return nil
	}
	// Helm prints a large number from a values file as 1e+06.
	number, err := strconv.ParseFloat(value, 64)
	if err != nil || number != math.Trunc(number) || math.Abs(number) > 1<<53 {
		return errors.New("want a whole number")
	}
	*n = Int(number)
	return nil
}

// Bytes is a size: a whole number, bare or in KiB, MiB or GiB. Ki, Mi and Gi mean the same.
type Bytes int64

// Decode implements envconfig.Decoder.
func (b *Bytes) Decode(value string) error {
	digits, scale := strings.TrimSuffix(value, "B"), Int(1)
	for unit, size := range map[string]Int{"Ki": 1 << 10, "Mi": 1 << 20, "Gi": 1 << 30} {
		if rest, found := strings.CutSuffix(digits, unit); found {
			digits, scale = rest, size
			break
		}
	}
	var count Int
	if count.Decode(strings.TrimSpace(digits)) != nil || count < 0 || count > math.MaxInt64/scale {
		return errors.New("want a size such as 1048576, 512KiB or 16MiB")
	}
	*b = Bytes(count * scale)
	return nil
}

// Weights are those of makespan, tardiness and imbalance.
type Weights [3]project.Amount

// Decode implements envconfig.Decoder.
func (w *Weights) Decode(value string) (err error) {
	*w, err = project.ParseWeights(value)
	return err
}
