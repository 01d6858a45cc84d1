package pareto

import (
	"cmp"
	"math"
	"slices"
)

// Thin returns the ascending indexes of n plans of a front (at least one, at
// most all). It keeps the best plan in each objective, then the compromise and
// the plans that fix its scale, so that ten plans are enough to leave the
// choice as it was. The rest are spread evenly.
func (p Preference) Thin(vectors []Vector, n int) []int {
	n = min(max(n, 1), len(vectors))
	if n == len(vectors) {
		return indexes(n)
	}
	spread := p.newSpread(vectors)
	for _, i := range p.landmarks(vectors, n) {
		if len(spread.kept) < n {
			spread.keep(i)
		}
	}
	for len(spread.kept) < n {
		spread.keep(slices.Index(spread.gaps, slices.Max(spread.gaps)))
	}
	slices.Sort(spread.kept)
	return spread.kept
}

// landmarks lists the plans most worth keeping, the most important first.
func (p Preference) landmarks(vectors []Vector, room int) []int {
	all, eligible := indexes(len(vectors)), p.eligible(vectors)
	var best, scaling, worst []int
	for k, weight := range p.Weights {
		compare := func(a, b int) int {
			return cmp.Or(cmp.Compare(vectors[a][k], vectors[b][k]), Compare(vectors[a], vectors[b]))
		}
		if weight > 0 {
			best = append(best, slices.MinFunc(all, compare))
			worst = append(worst, slices.MaxFunc(all, compare))
			scaling = append(scaling, slices.MaxFunc(eligible, compare))
			scaling = append(scaling, slices.MinFunc(eligible, compare))
		} else if k == Makespan { // it limits eligibility whatever its weight
			scaling = append(scaling, slices.MinFunc(all, compare))
		}
	}
	compromise := []int{p.Favourite(vectors)}
	if p.Adopted != nil { // whose place is measured from the whole front's bounds
		scaling = slices.Concat(worst, []int{p.Choose(vectors).Compromise}, scaling)
	}
	slices.Sort(best)
	if best = slices.Compact(best); room < len(best) {
		return slices.Concat(compromise, best)
	}
	return slices.Concat(best, compromise, scaling, worst)
}

// spread tracks how far each plan is from the nearest one kept.
type spread struct {
	points [][Objectives]float64
	gaps   []float64 // squared; negative once kept
	kept   []int
}

func (p Preference) newSpread(vectors []Vector) *spread {
	ideal, nadir := Bounds(vectors)
	s := &spread{gaps: slices.Repeat([]float64{math.Inf(1)}, len(vectors))}
	for _, v := range vectors {
		s.points = append(s.points, normalised(p.Active(v), p.Active(ideal), p.Active(nadir)))
	}
	return s
}

func (s *spread) keep(i int) {
	if s.gaps[i] < 0 {
		return
	}
	s.kept, s.gaps[i] = append(s.kept, i), -1
	from := s.points[i]
	for j, to := range s.points {
		x, y, z := to[0]-from[0], to[1]-from[1], to[2]-from[2]
		// The conversions forbid fused multiply-adds, which would round differently on arm64.
		s.gaps[j] = min(s.gaps[j], float64(x*x)+float64(y*y)+float64(z*z))
	}
}
