package tuned

import (
	"math"
	"math/rand/v2"

	"evenkeel/internal/engine/pareto"
)

// point is an objective vector in floating point.
type point [pareto.Objectives]float64

// survey is the archive scaled to its own ranges, so that aims are the same at any scale.
type survey struct {
	points []point
	ranges point
	// focus lists the Lorenz plans, once they are asked for.
	focus []int
}

func (s *survey) update(a *archive) {
	ideal, nadir := pareto.Bounds(a.keys)
	for k := range s.ranges {
		s.ranges[k] = max(float64(nadir[k]-ideal[k]), 4*a.steps[k], 1)
	}
	s.points, s.focus = s.points[:0], s.focus[:0]
	for _, key := range a.keys {
		var p point
		for k := range p {
			p[k] = float64(key[k]-ideal[k]) / s.ranges[k]
		}
		s.points = append(s.points, p)
	}
}

// pickLorenz chooses one of the Lorenz plans, among which the compromise is.
func (s *survey) pickLorenz(rng *rand.Rand, a *archive) int {
	if len(s.focus) == 0 {
		for i, lorenz := range a.config.Preference.Choose(objectivesOf(a.plans)).Lorenz {
			if lorenz {
				s.focus = append(s.focus, i)
			}
		}
	}
	return s.focus[rng.IntN(len(s.focus))]
}

// pick chooses a plan by the share of the front's surface that is its own, which
// is how much hypervolume improving it would add.
func (s *survey) pick(rng *rand.Rand, t *terrain) int {
	var from point
	for k := range from {
		from[k] = 1.1 * rng.Float64()
	}
	best, least := 0, math.Inf(1)
	for i, p := range s.points {
		distance := math.Inf(-1)
		for k, active := range t.active {
			if active {
				distance = max(distance, p[k]-from[k])
			}
		}
		if distance < least {
			best, least = i, distance
		}
	}
	return best
}

// slope returns weights for the raw objectives: of two random sets, the one under
// which the plan is nearer to the best.
func (s *survey) slope(rng *rand.Rand, t *terrain, plan int) (weights point) {
	least := math.Inf(1)
	for range 2 {
		var candidate point
		total := 0.0
		for k, active := range t.active {
			if active {
				candidate[k] = rng.ExpFloat64()
				total += candidate[k]
			}
		}
		best := math.Inf(1)
		for _, p := range s.points {
			best = min(best, candidate.dot(p))
		}
		if regret := (candidate.dot(s.points[plan]) - best) / total; regret < least {
			least = regret
			for k := range weights {
				weights[k] = candidate[k] / total / s.ranges[k]
			}
		}
	}
	return weights
}

func (p point) dot(q point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

func pointOf(v pareto.Vector) point { return point{float64(v[0]), float64(v[1]), float64(v[2])} }
