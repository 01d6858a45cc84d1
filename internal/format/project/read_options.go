package project

import (
	"math"
	"slices"
	"time"
)

var optionFields = []string{"algorithm", "budget_ms", "max_schedules", "seed", "weights", "stretch", "lateness", "stability", "freeze", "ordered", "refine_ms"}

// optional reads a value that null takes away.
func optional[T any](r *reader, read func() T) *T {
	if r.null() {
		return nil
	}
	return new(read())
}

func (r *reader) options(options Overrides) Overrides {
	if r.null() {
		return Overrides{}
	}
	for field := range r.members() {
		switch field {
		case "algorithm":
			options.Algorithm = optional(r, func() Algorithm { return parsed(r, "text", ParseAlgorithm) })
		case "budget_ms":
			options.Budget = optional(r, func() time.Duration { return r.milliseconds(1) })
		case "max_schedules":
			options.MaxSchedules = optional(r, func() int64 { return r.whole(1, math.MaxInt64) })
		case "seed":
			options.Seed = optional(r, func() int64 { return r.whole(math.MinInt64, math.MaxInt64) })
		case "weights":
			options.Weights = r.weights(options.Weights)
		case "stretch":
			options.Stretch = optional(r, r.ratio)
		case "lateness":
			options.Lateness = optional(r, func() Lateness { return parsed(r, `a number or "any"`, ParseLateness) })
		case "stability":
			options.Stability = optional(r, r.ratio)
		case "freeze":
			if options.Freeze = new(r.length(false)); options.Freeze.zero() {
				options.Freeze = nil
			}
		case "ordered":
			options.Ordered = r.flag()
		case "refine_ms":
			if options.Refine = 0; !r.null() {
				options.Refine = r.milliseconds(0)
			}
		default:
			r.unknownField(field, optionFields)
		}
	}
	return options
}

// milliseconds finds no time too long: the operator's ceiling cuts it down later.
func (r *reader) milliseconds(least int64) time.Duration {
	return parsed(r, "a whole number", func(text string) (time.Duration, error) {
		milliseconds, err := parseWhole(text, least, maxBudget.Milliseconds())
		if err != nil && AsFault(err).Code == TooLarge {
			return maxBudget, nil
		}
		return time.Duration(milliseconds) * time.Millisecond, err
	})
}

func (r *reader) weights(weights [3]*Amount) [3]*Amount {
	if r.null() {
		return [3]*Amount{}
	}
	for field := range r.members() {
		if objective := slices.Index(objectiveNames, field); objective >= 0 {
			weights[objective] = optional(r, r.amount)
		} else {
			r.unknownField(field, objectiveNames)
		}
	}
	if DefaultOptions().With(Overrides{Weights: weights}).Weights == [3]Amount{} {
		r.refuse(Invalid, "all are 0, which leaves nothing to optimise")
	}
	return weights
}
