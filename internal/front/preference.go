package front

import (
	"cmp"
	"math"
	"math/big"
	"slices"
)

// Preference says how to choose among the plans of a front.
type Preference struct {
	Weights [Objectives]int64 // only their ratios matter; 0 takes an objective out
	Stretch float64           // how much longer than the shortest plan an eligible one may run
	Now     int64             // the period from which that length counts
}

// Active returns v with the objectives of weight 0 set to 0, for comparing by
// dominance. Every other method takes whole vectors, since eligibility goes by
// the makespan whatever its weight.
func (p Preference) Active(v Vector) Vector {
	for k, weight := range p.Weights {
		if weight <= 0 {
			v[k] = 0
		}
	}
	return v
}

// Pareto returns the indexes of the vectors that no other dominates in the
// objectives that count, in the order of Compare. Of vectors that are equal in
// those it keeps the one that Compare puts first.
func (p Preference) Pareto(vectors []Vector) []int {
	order := indexes(len(vectors))
	slices.SortStableFunc(order, func(a, b int) int { return Compare(vectors[a], vectors[b]) })
	active := make([]Vector, len(order))
	for n, i := range order {
		active[n] = p.Active(vectors[i])
	}
	kept := Pareto(active)
	slices.Sort(kept)
	return Select(order, kept)
}

// Longest returns the largest eligible makespan, given the shortest one.
func (p Preference) Longest(shortest int64) int64 {
	remaining := max(0, shortest-p.Now)
	stretch := decimal(p.Stretch)
	longest := new(big.Int).Mul(big.NewInt(remaining), stretch.Num())
	longest.Quo(longest, stretch.Denom()).Add(longest, big.NewInt(p.Now+remaining))
	if !longest.IsInt64() {
		return math.MaxInt64
	}
	return longest.Int64()
}

// eligible returns the indexes of the vectors that are short enough.
func (p Preference) eligible(vectors []Vector) []int {
	ideal, _ := Bounds(vectors)
	longest := p.Longest(ideal[Makespan])
	var indexes []int
	for i, v := range vectors {
		if v[Makespan] <= longest {
			indexes = append(indexes, i)
		}
	}
	return indexes
}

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
