package tuned

import (
	"math"
	"math/rand/v2"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/space"
)

// scaledFront is the archive scaled to its own ranges, so that weights are the same at any scale.
type scaledFront struct {
	points []space.Point
	ranges space.Point
	// focus lists the Lorenz plans, once they are asked for.
	focus []int
}

func (s *scaledFront) update(a *space.Archive) {
	ideal, nadir := pareto.Bounds(a.Keys)
	for k := range s.ranges {
		s.ranges[k] = max(float64(nadir[k]-ideal[k]), 4*a.Resolution[k], 1)
	}
	s.points, s.focus = s.points[:0], s.focus[:0]
	for _, key := range a.Keys {
		var p space.Point
		for k := range p {
			p[k] = float64(key[k]-ideal[k]) / s.ranges[k]
		}
		s.points = append(s.points, p)
	}
}

// pickLorenz chooses one of the Lorenz plans, among which the compromise is.
func (s *scaledFront) pickLorenz(rng *rand.Rand, a *space.Archive) int {
	if len(s.focus) == 0 {
		for i, lorenz := range a.Preference.Choose(space.ObjectivesOf(a.Members)).Lorenz {
			if lorenz {
				s.focus = append(s.focus, i)
			}
		}
	}
	return s.focus[rng.IntN(len(s.focus))]
}

// pick chooses a plan by the share of the front's surface that is its own, which
// is how much hypervolume improving it would add.
func (s *scaledFront) pick(rng *rand.Rand, actives [pareto.Objectives]bool) int {
	var from space.Point
	for k := range from {
		from[k] = 1.1 * rng.Float64()
	}
	best, least := 0, math.Inf(1)
	for i, p := range s.points {
		distance := math.Inf(-1)
		for k, active := range actives {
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

// weightsFor returns weights for the raw objectives: of two random sets, the one under
// which the plan is nearer to the best.
func (s *scaledFront) weightsFor(rng *rand.Rand, actives [pareto.Objectives]bool, x int) (weights space.Point) {
	least := math.Inf(1)
	for range 2 {
		var candidate space.Point
		total := 0.0
		for k, active := range actives {
			if active {
				candidate[k] = rng.ExpFloat64()
				total += candidate[k]
			}
		}
		best := math.Inf(1)
		for _, p := range s.points {
			best = min(best, candidate.Dot(p))
		}
		if regret := (candidate.Dot(s.points[x]) - best) / total; regret < least {
			least = regret
			for k := range weights {
				weights[k] = candidate[k] / total / s.ranges[k]
			}
		}
	}
	return weights
}
