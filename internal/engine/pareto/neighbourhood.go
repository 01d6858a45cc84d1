package pareto

import (
	"math"
	"math/big"
)

// Neighbourhood is the set of objective vectors near enough to a front's
// compromise to be published in its place. It is safe for concurrent use.
type Neighbourhood struct {
	Compromise Vector // or the plan at the adopted place
	Limits     Vector // of eligibility

	scale      scale
	limit      []*big.Rat // for each component of the curve
	roughLimit [Objectives]float64
	perUnit    [Objectives]float64 // what a unit beyond the limits adds to Excess
}

// Neighbourhood returns the eligible vectors whose k-th Lorenz component is at
// most k × stability above that of the compromise of a front, which must not be
// empty. A narrow front would make every step look huge, so an objective's span
// is at least a fifth of its best value, and at least 1.
// With an adopted place, every vector is eligible and objectives count from the plan at that place.
func (p Preference) Neighbourhood(vectors []Vector, stability float64) *Neighbourhood {
	ideal, nadir := Bounds(vectors)
	if p.Adopted == nil {
		ideal, nadir = Bounds(Select(vectors, p.eligible(vectors)))
	}
	past := Vector{Makespan: p.Now}
	span := func(k int) *big.Rat {
		whole, fifth := big.NewRat(max(nadir[k]-ideal[k], Unit[k]), 1), big.NewRat(ideal[k]-past[k], 5)
		if fifth.Cmp(whole) > 0 {
			return fifth
		}
		return whole
	}
	n := &Neighbourhood{Compromise: vectors[p.Favourite(vectors)], Limits: p.Limits(vectors), scale: newScale(p.Weights, ideal, span)}
	if p.Adopted != nil {
		// Measured from the ideal, an extreme plan's neighbourhood would take in the middle of the front.
		n.scale, n.Limits = newScale(p.Weights, n.Compromise, span), Vector{math.MaxInt64, math.MaxInt64, math.MaxInt64}
	}
	for k := range n.perUnit {
		n.perUnit[k], _ = new(big.Rat).Inv(span(k)).Float64()
	}
	n.limit = n.scale.exact(n.Compromise)
	for k, limit := range n.limit {
		slack := big.NewRat(int64(k+1), 1)
		n.roughLimit[k], _ = limit.Add(limit, slack.Mul(slack, decimal(stability))).Float64()
	}
	return n
}

// Contains reports, exactly, whether v is in the neighbourhood.
func (n *Neighbourhood) Contains(v Vector) bool { return n.Excess(v) == 0 }

// Excess is 0 for exactly the vectors inside, and grows with the distance of
// one outside, in spans of the objectives. It guides a search back in.
func (n *Neighbourhood) Excess(v Vector) float64 {
	var excess float64
	for k, limit := range n.Limits {
		if v[k] > limit {
			excess += float64(v[k]-limit) * n.perUnit[k]
		}
	}
	curve, doubt := n.scale.rough(v)
	doubtful := false
	for k := range n.limit {
		over, margin := curve[k]-n.roughLimit[k], doubt+roundOff*math.Abs(curve[k])
		if over > margin {
			excess += over
		} else if over >= -margin {
			doubtful = true
		}
	}
	if excess == 0 && doubtful && !n.withinLimit(v) {
		return math.SmallestNonzeroFloat64
	}
	return excess
}

func (n *Neighbourhood) withinLimit(v Vector) bool {
	for k, component := range n.scale.exact(v) {
		if component.Cmp(n.limit[k]) > 0 {
			return false
		}
	}
	return true
}
