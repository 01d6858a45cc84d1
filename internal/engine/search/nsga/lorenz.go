package nsga

import (
	"math/bits"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/worktime"
)

// finest is the largest denominator at which three shares still add up in an int64.
const finest = 1 << 61

// toLorenz replaces each vector by its Lorenz vector over all of them, as
// numerators over one denominator. Only the first len(weights) objectives count.
//
// The denominator is a multiple of every span where that fits in 61 bits, which
// keeps ties exact. Beyond that, shares are rounded down to multiples of 2^-61.
func toLorenz(vectors []pareto.Vector, weights []int64) {
	if len(weights) == 0 {
		return
	}
	ideal, nadir := pareto.Bounds(vectors)
	heaviest := slices.Max(weights)
	denominator := commonDenominator(vectors, ideal, nadir, weights)
	for k, weight := range weights {
		whole, span := mulDiv(denominator, weight, heaviest), max(nadir[k]-ideal[k], 1)
		for i := range vectors {
			vectors[i][k] = mulDiv(whole, vectors[i][k]-ideal[k], span)
		}
	}
	for i := range vectors {
		curve := vectors[i][:len(weights)]
		slices.Sort(curve)
		slices.Reverse(curve)
		for k := 1; k < len(curve); k++ {
			curve[k] += curve[k-1]
		}
	}
}

func commonDenominator(vectors []pareto.Vector, ideal, nadir pareto.Vector, weights []int64) int64 {
	var shared int64
	for _, weight := range weights {
		shared = worktime.GCD(weight, shared)
	}
	denominator := slices.Max(weights) / shared
	for k := range weights {
		var step int64
		for _, v := range vectors {
			step = worktime.GCD(v[k]-ideal[k], step)
		}
		if step == 0 {
			continue
		}
		steps := (nadir[k] - ideal[k]) / step
		if denominator > finest/steps {
			return finest
		}
		denominator *= steps
	}
	return denominator
}

// mulDiv is a × b / c, rounded down, for 0 ≤ b ≤ c.
func mulDiv(a, b, c int64) int64 {
	high, low := bits.Mul64(uint64(a), uint64(b))
	quotient, _ := bits.Div64(high, low, uint64(c))
	return int64(quotient)
}
