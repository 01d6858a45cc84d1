package pareto

import (
	"cmp"
	"math/big"
	"slices"
)

// Choice describes a front, plan by plan.
type Choice struct {
	Eligible   []bool
	Lorenz     []bool // eligible, and no eligible plan's Lorenz vector dominates its own
	Compromise int    // an index; -1 for an empty front
}

// Choose marks the plans of a front and finds its compromise, exactly.
func (p Preference) Choose(vectors []Vector) Choice {
	choice := Choice{Eligible: make([]bool, len(vectors)), Lorenz: make([]bool, len(vectors)), Compromise: -1}
	if len(vectors) == 0 {
		return choice
	}
	eligible := p.eligible(vectors)
	for _, i := range eligible {
		choice.Eligible[i] = true
	}
	ideal, nadir := Bounds(Select(vectors, eligible))
	s := newScale(p.Weights, ideal, func(k int) *big.Rat { return big.NewRat(nadir[k]-ideal[k], 1) })

	contenders := s.contenders(vectors, eligible)
	curves := s.rankedCurves(Select(vectors, contenders))
	efficient := Select(curves, Pareto(curves))
	for n, i := range contenders {
		_, choice.Lorenz[i] = slices.BinarySearchFunc(efficient, curves[n], Compare)
		if curves[n] == efficient[0] && (choice.Compromise < 0 || Compare(vectors[i], vectors[choice.Compromise]) < 0) {
			choice.Compromise = i
		}
	}
	return choice
}

// contenders drops the candidates whose curves are dominated beyond any doubt
// of rounding, which leaves few for exact arithmetic.
func (s scale) contenders(vectors []Vector, candidates []int) []int {
	type estimate struct {
		index     int
		low, high [Objectives]float64
	}
	estimates := make([]estimate, len(candidates))
	for n, i := range candidates {
		curve, doubt := s.rough(vectors[i])
		estimates[n].index = i
		for k := range s.axes {
			estimates[n].low[k], estimates[n].high[k] = curve[k]-doubt, curve[k]+doubt
		}
	}
	slices.SortFunc(estimates, func(a, b estimate) int { return cmp.Compare(a.low[0], b.low[0]) })
	var better Staircase[float64]
	var kept []int
	passed := 0
	for _, e := range estimates {
		for ; estimates[passed].high[0] < e.low[0]; passed++ {
			if high := estimates[passed].high; !better.Covers(high[1], high[2]) {
				better.Add(high[1], high[2])
			}
		}
		if !better.Covers(e.low[1], e.low[2]) {
			kept = append(kept, e.index)
		}
	}
	slices.Sort(kept)
	return kept
}

// rankedCurves returns exact curves with each component replaced by its rank
// among them, so that they compare as the fractions do.
func (s scale) rankedCurves(vectors []Vector) []Vector {
	exact, order := make([][]*big.Rat, len(vectors)), make([]int, len(vectors))
	for i, v := range vectors {
		exact[i], order[i] = s.exact(v), i
	}
	ranked := make([]Vector, len(vectors))
	for k := range s.axes {
		compare := func(a, b int) int { return exact[a][k].Cmp(exact[b][k]) }
		slices.SortFunc(order, compare)
		for n := 1; n < len(order); n++ {
			ranked[order[n]][k] = ranked[order[n-1]][k] + int64(compare(order[n], order[n-1]))
		}
	}
	return ranked
}
