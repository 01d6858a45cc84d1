package tuned

import (
	"math"

	"evenkeel/internal/engine/pareto"
)

// rebuilds reports whether a chain is to go on, and starts a new one if need be.
// For the makespan alone, breeding is better.
func (d *director) rebuilds(c *chain, outlook float64) bool {
	suited := (d.active[pareto.Tardiness] || d.active[pareto.Imbalance]) && !d.Scarce && d.uses(Beams)
	if c.rest--; !suited || c.rest >= 0 || float64(d.pace.promised) < outlook/20 {
		return false
	}
	if c.left > 0 {
		return true
	}
	if h := d.herds[d.rng.IntN(len(d.herds))]; len(h.plans) > 0 && d.rng.Float64() < 0.4 {
		c.origin, c.weights = h.plans[d.rng.IntN(1+len(h.plans)/5)], h.weights
	} else {
		origin := d.pick()
		c.origin, c.weights = d.archive.plans[origin], d.survey.slope(d.rng, d.terrain, origin)
	}
	c.kick = d.rng.Float64() < 0.2
	c.left = int(min(max(math.Sqrt(outlook)/150, 1), 12))
	// A pass remembers twelve bytes for each task and schedule, and all of them in at most 24 MiB.
	c.width = int(max(1, min(math.Pow(outlook, 0.75)/70, 2000, 2e6/float64(len(d.Free)))))
	return true
}

// steer lets a walk go on, or starts a new one.
func (d *director) steer(k *walk, jobs float64) {
	if k.left--; k.left > 0 {
		return
	}
	origin := d.pick()
	k.origin, k.kick = d.archive.plans[origin], d.rng.Float64() < 0.4
	k.weights = d.survey.slope(d.rng, d.terrain, origin)
	// Troughs rise in steps, and each needs a push beyond the front's slope.
	k.weights[pareto.Imbalance] *= math.Pow(2.25, d.rng.Float64())
	k.urgent = d.archive.rank.CompareRank(d.ideal) > 0 && d.rng.Float64() < 0.3
	k.length = 1 + int(d.rng.Float64()*2*min(jobs, 1e6)/walks)
	k.left = k.length
}

// pick chooses a plan of the front to improve.
func (d *director) pick() int {
	if d.focuses() {
		return d.survey.pickLorenz(d.rng, &d.archive)
	}
	return d.survey.pick(d.rng, d.terrain)
}

func (d *director) focuses() bool { return d.uses(LorenzFocus) && d.rng.Float64() < lorenzShare }
