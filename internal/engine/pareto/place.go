package pareto

import (
	"cmp"
	"slices"
)

// Place is a trade-off as a position on a front: each objective from -1, the front's best, through 0,
// the compromise's, to 1, the front's worst. It keeps its meaning while the objectives themselves drift.
type Place [Objectives]float64

// PlaceOf returns where a vector lies on a front, which must not be empty.
func (p Preference) PlaceOf(v Vector, front []Vector) (place Place) {
	ideal, nadir := Bounds(front)
	for k, centre := range front[p.Choose(front).Compromise] {
		reach := nadir[k] - centre
		if v[k] < centre {
			reach = centre - ideal[k]
		}
		place[k] = min(max(-1, float64(v[k]-centre)/float64(max(1, reach))), 1)
	}
	return place
}

// Favourite returns the index of the plan to publish from a front: the compromise, or else the one at the adopted
// place. That is the plan whose worst objective passes the place by least, as in Wierzbicki's reference point method.
func (p Preference) Favourite(vectors []Vector) int {
	compromise := p.Choose(vectors).Compromise
	if p.Adopted == nil {
		return compromise
	}
	ideal, nadir := Bounds(vectors)
	excesses := make([][]float64, len(vectors))
	for k, centre := range vectors[compromise] {
		// The conversions forbid fused multiply-adds, which would round differently on arm64.
		aim := float64(max(0, p.Adopted[k])*float64(nadir[k]-centre)) + float64(min(0, p.Adopted[k])*float64(centre-ideal[k]))
		for i := 0; i < len(vectors) && p.Weights[k] > 0 && nadir[k] > ideal[k]; i++ {
			excesses[i] = append(excesses[i], (float64(vectors[i][k]-centre)-aim)/float64(nadir[k]-ideal[k]))
		}
	}
	for _, excess := range excesses {
		slices.Sort(excess)
		slices.Reverse(excess)
	}
	return slices.MinFunc(indexes(len(vectors)), func(a, b int) int {
		return cmp.Or(slices.Compare(excesses[a], excesses[b]), Compare(vectors[a], vectors[b]))
	})
}
