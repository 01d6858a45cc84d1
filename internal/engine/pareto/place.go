package pareto

import (
	"cmp"
	"slices"
)

// Place is a trade-off as a position on a front: each objective from 0, the front's best, to 1, its worst.
// It keeps its meaning while the objectives themselves drift.
type Place [Objectives]float64

// PlaceOf returns where a vector lies on a front, which must not be empty.
func PlaceOf(v Vector, front []Vector) (place Place) {
	ideal, nadir := Bounds(front)
	for k := range place {
		if nadir[k] > ideal[k] {
			place[k] = min(max(0, float64(v[k]-ideal[k])/float64(nadir[k]-ideal[k])), 1)
		}
	}
	return place
}

// Favourite returns the index of the plan to publish from a front: the one at the adopted place, or else the compromise.
// The first is the plan whose worst objective passes the place by least, which is Wierzbicki's reference point method.
func (p Preference) Favourite(vectors []Vector) int {
	if p.Adopted == nil {
		return p.Choose(vectors).Compromise
	}
	ideal, nadir := Bounds(vectors)
	excesses := make([][]float64, len(vectors))
	for i, v := range vectors {
		for k, weight := range p.Weights {
			if weight > 0 && nadir[k] > ideal[k] {
				excesses[i] = append(excesses[i], float64(v[k]-ideal[k])/float64(nadir[k]-ideal[k])-p.Adopted[k])
			}
		}
		slices.Sort(excesses[i])
		slices.Reverse(excesses[i])
	}
	return slices.MinFunc(indexes(len(vectors)), func(a, b int) int {
		return cmp.Or(slices.Compare(excesses[a], excesses[b]), Compare(vectors[a], vectors[b]))
	})
}
