package pareto

import (
	"math"
	"math/big"
	"slices"
)

// Preference says how to choose among the plans of a front.
type Preference struct {
	Weights [Objectives]int64 // only their ratios matter; 0 takes an objective out
	Stretch float64           // how much longer than the shortest plan an eligible one may run
	Now     int64             // the period from which that length counts
	// Lateness is how much more open tardiness than the least an eligible plan may have; +Inf is any.
	Lateness float64
	Incurred int64 // the tardiness that is no longer open
	// Adopted, if set, is the trade-off that takes the place of the compromise. It need not be eligible.
	Adopted *Place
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

// Limits returns the largest eligible value of each objective, for a front.
func (p Preference) Limits(vectors []Vector) Vector {
	ideal, _ := Bounds(vectors)
	limits := Vector{widen(p.Now, ideal[Makespan], p.Stretch), math.MaxInt64, math.MaxInt64}
	if p.Weights[Tardiness] > 0 && !math.IsInf(p.Lateness, 1) {
		least := int64(math.MaxInt64)
		for _, v := range vectors {
			if v[Makespan] <= limits[Makespan] {
				least = min(least, v[Tardiness])
			}
		}
		limits[Tardiness] = widen(p.Incurred, least, p.Lateness)
	}
	return limits
}

// widen adds to best a share of what it has above base, rounded down.
func widen(base, best int64, share float64) int64 {
	open, exact := max(0, best-base), decimal(share)
	widened := new(big.Int).Mul(big.NewInt(open), exact.Num())
	widened.Quo(widened, exact.Denom()).Add(widened, big.NewInt(base+open))
	if !widened.IsInt64() {
		return math.MaxInt64
	}
	return widened.Int64()
}

// eligible returns the indexes of the vectors that are neither too long nor too late.
func (p Preference) eligible(vectors []Vector) []int {
	limits := p.Limits(vectors)
	return slices.DeleteFunc(indexes(len(vectors)), func(i int) bool { return !vectors[i].Covers(limits) })
}
