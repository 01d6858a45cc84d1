package pareto

import (
	"math/big"
	"slices"
	"strconv"
)

// scale turns objective vectors into Lorenz curves: each objective that counts
// is measured from an origin and multiplied by a factor, and the results are
// sorted downward and summed cumulatively.
type scale struct {
	axes []axis
}

type axis struct {
	objective int
	origin    int64
	factor    *big.Rat
	rough     float64 // the factor, rounded
}

// newScale divides each objective of positive weight by its span, and
// multiplies it by its weight over the largest. A span of 0 makes it count 0.
func newScale(weights [Objectives]int64, origin Vector, span func(objective int) *big.Rat) scale {
	var s scale
	for k, weight := range weights {
		if weight <= 0 {
			continue
		}
		factor := span(k)
		if factor.Sign() != 0 {
			factor.Quo(big.NewRat(weight, slices.Max(weights[:])), factor)
		}
		rough, _ := factor.Float64()
		s.axes = append(s.axes, axis{k, origin[k], factor, rough})
	}
	return s
}

// roundOff bounds the relative error of a rough curve, with ample room.
const roundOff = 1e-12

// rough returns v's curve in floating point, and a bound on the error of each
// component. Only the first len(s.axes) components mean anything.
func (s scale) rough(v Vector) (curve [Objectives]float64, doubt float64) {
	for n, a := range s.axes {
		value := float64(v[a.objective]-a.origin) * a.rough
		doubt += roundOff * max(value, -value)
		for ; n > 0 && curve[n-1] < value; n-- {
			curve[n] = curve[n-1]
		}
		curve[n] = value
	}
	for n := 1; n < len(s.axes); n++ {
		curve[n] += curve[n-1]
	}
	return curve, doubt
}

// exact returns v's curve without rounding.
func (s scale) exact(v Vector) []*big.Rat {
	curve := make([]*big.Rat, len(s.axes))
	for n, a := range s.axes {
		value := new(big.Rat).SetInt64(v[a.objective] - a.origin)
		curve[n] = value.Mul(value, a.factor)
	}
	slices.SortFunc(curve, func(a, b *big.Rat) int { return b.Cmp(a) })
	for n := 1; n < len(curve); n++ {
		curve[n].Add(curve[n], curve[n-1])
	}
	return curve
}

// decimal is the number that JSON prints for x: 0.2 is one fifth, not the
// binary fraction next to it. What JSON cannot print, or is negative, counts 0.
func decimal(x float64) *big.Rat {
	if exact, ok := new(big.Rat).SetString(strconv.FormatFloat(x, 'g', -1, 64)); ok && x > 0 {
		return exact
	}
	return new(big.Rat)
}
