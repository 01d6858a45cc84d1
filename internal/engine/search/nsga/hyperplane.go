package nsga

import (
	"math"

	"evenkeel/internal/engine/pareto"
)

// negligible stands for 0 where NSGA-III divides, on a scale where every range is 1.
const negligible = 1e-6

type point [pareto.Objectives]float64

func (p point) dot(q point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

func (p point) cross(q point) point {
	return point{p[1]*q[2] - p[2]*q[1], p[2]*q[0] - p[0]*q[2], p[0]*q[1] - p[1]*q[0]}
}

// hyperplane is NSGA-III's normalisation: the ideal point goes to the origin,
// and the plane through the extreme points cuts each axis at 1.
type hyperplane struct {
	ideal pareto.Vector
	scale point
}

func (h hyperplane) normalise(key pareto.Vector) (p point) {
	for k := range p {
		p[k] = float64(key[k]-h.ideal[k]) * h.scale[k]
	}
	return p
}

// fitHyperplane first brings every objective to the range 0..1, so that the
// search for extreme points does not depend on their units. Where those span no
// plane that cuts each axis above 0, the first front's worst values serve.
func fitHyperplane(fronts [][]*group, dimensions int) hyperplane {
	ideal, worst := fronts[0][0].key, fronts[0][0].key
	for _, groups := range fronts {
		for _, g := range groups {
			for k, value := range g.key {
				ideal[k], worst[k] = min(ideal[k], value), max(worst[k], value)
			}
		}
	}
	h := hyperplane{ideal: ideal}
	for k := range h.scale {
		h.scale[k] = 1 / float64(max(worst[k]-ideal[k], 1))
	}
	cuts, ok := intercepts(h.extremePoints(fronts, dimensions))
	if !ok {
		cuts = h.nadir(fronts[0])
	}
	for k, cut := range cuts {
		h.scale[k] /= cut
	}
	return h
}

// extremePoints finds for each axis the point with the least achievement
// scalarising function. An axis that does not count gets its unit vector.
func (h hyperplane) extremePoints(fronts [][]*group, dimensions int) [pareto.Objectives]point {
	extremes := [...]point{{1, 0, 0}, {0, 1, 0}, {0, 0, 1}}
	least := point{math.Inf(1), math.Inf(1), math.Inf(1)}
	for _, groups := range fronts {
		for _, g := range groups {
			p := h.normalise(g.key)
			for k := range dimensions {
				if achievement := max(p[k], max(p[(k+1)%3], p[(k+2)%3])/negligible); achievement < least[k] {
					extremes[k], least[k] = p, achievement
				}
			}
		}
	}
	return extremes
}

// intercepts says where the plane through three points cuts the axes, and whether all cuts are usable.
func intercepts(through [pareto.Objectives]point) (cuts point, ok bool) {
	a, b, c := through[0], through[1], through[2]
	ab, bc, ca := a.cross(b), b.cross(c), c.cross(a)
	determinant := a.dot(bc)
	for k := range cuts {
		cuts[k] = determinant / (ab[k] + bc[k] + ca[k])
		if !(cuts[k] > negligible && cuts[k] < 1/negligible) {
			return cuts, false
		}
	}
	return cuts, math.Abs(determinant) > negligible*negligible
}

// nadir holds the groups' worst values; where they all are ideal, the whole range.
func (h hyperplane) nadir(groups []*group) (worst point) {
	for _, g := range groups {
		for k, value := range h.normalise(g.key) {
			worst[k] = max(worst[k], value)
		}
	}
	for k := range worst {
		if worst[k] < negligible {
			worst[k] = 1
		}
	}
	return worst
}
