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
