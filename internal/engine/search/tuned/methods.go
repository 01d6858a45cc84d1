package tuned

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/genetic"
	"evenkeel/internal/engine/search/relax"
	"evenkeel/internal/engine/search/space"
)

// assignRepair gives the job some seeds, and takes back those that it has no time for.
func (c *controller) assignRepair(j *job) {
	n := min(len(c.seeds), max(1, int(j.Schedules)/genetic.RepairSchedules))
	seeds := c.seeds[:n]
	j.Schedules, c.seeds = int64(n)*genetic.RepairSchedules, c.seeds[n:]
	j.step = func(b *genetic.Breeder) {
		if b.Over = len(seeds) == 0; !b.Over {
			b.Repair(seeds[0])
			seeds = seeds[1:]
		}
	}
	j.merged = func(bool) { c.unused = append(c.unused, seeds...) }
}

// assignBranchAndBound makes the job longer than all the others, as only one at a time can have the tree.
func (c *controller) assignBranchAndBound(j *job) {
	j.Schedules, c.branching = j.Schedules*2*pipelineDepth, true
	j.step = func(b *genetic.Breeder) {
		c.tree.Continue(b.Worker)
		// A job that spent nothing would be assigned again for ever.
		j.step = func(b *genetic.Breeder) { b.Seed(0) }
	}
	j.merged = func(bool) { c.branching, c.exhausted = false, c.tree.Complete }
}

func (c *controller) assignIsland(j *job, forecast float64) {
	island := c.islands[c.rng.IntN(len(c.islands))]
	if len(island.Members) > 0 && len(c.islands) > 1 && c.focuses() {
		island = c.islands.Nearest(c.archive.Members[c.scaled.pickLorenz(c.rng, &c.archive)], c.scaled.ranges)
	}
	parents, fresh := island.Members, int64(6*island.Size)
	j.island, j.Weights, j.Cutoff = island, island.Weights, island.Cutoff()
	j.step = func(b *genetic.Breeder) { b.BreedIsland(parents) }
	if c.config.Warm {
		fresh /= 6
	}
	if len(parents) > 0 {
		j.End = parents[0].End
	}
	if len(parents) < 2 || island.Seeded < fresh {
		// Variety pays only if there are schedules enough to breed the noise out again.
		noise := min(1, math.Sqrt(forecast/float64(len(c.islands))/(15*float64(len(c.Free)))))
		j.step, island.Seeded = func(b *genetic.Breeder) { b.Seed(noise) }, island.Seeded+j.Schedules
	}
}

func (c *controller) assignFrontBreeding(j *job) {
	parents := make([]*space.Individual, 8)
	for i := range parents {
		parents[i] = c.archive.Members[c.pick()]
	}
	j.step, j.End = func(b *genetic.Breeder) { b.BreedFront(parents) }, parents[0].End
}

// assignAnnealing lets a run go on, or starts a new one.
func (c *controller) assignAnnealing(j *job, forecast float64) {
	run := &j.annealing
	j.Schedules *= movesPerPass
	j.step, j.merged = func(b *genetic.Breeder) { run.Continue(b.Worker) }, run.Book
	if run.Left--; run.Left > 0 {
		return
	}
	origin := c.pick()
	run.Origin, run.Kick = c.archive.Members[origin], c.rng.Float64() < 0.4
	run.Weights = c.scaled.weightsFor(c.rng, c.Active, origin)
	// Troughs rise in steps, and each needs a push beyond the front's slope.
	run.Weights[pareto.Imbalance] *= math.Pow(2.25, c.rng.Float64())
	run.Urgent = c.archive.Rank.Compare(c.Bound.Rank()) > 0 && c.rng.Float64() < 0.3
	run.Length = 1 + int(c.rng.Float64()*2*min(forecast/float64(j.Schedules), 1e6)/annealingRuns)
	run.Left = run.Length
}

// relaxationGoesOn reports whether a run is to go on, and starts it anew if the shortest plan has changed or the run has long been stuck.
func (c *controller) relaxationGoesOn(run *relax.Run) bool {
	shortest := slices.MinFunc(c.archive.Members, func(a, b *space.Individual) int { return cmp.Compare(a.End, b.End) })
	switch {
	case shortest.End <= c.Bound.End || run.End == shortest.End && run.Hopeless:
		return false
	case run.End != shortest.End || run.Sweeps > relaxationSweeps:
		run.Origin, run.End = shortest, shortest.End
		if members := c.islands[0].Members; len(members) > 0 && run.Sweeps > 0 && c.rng.IntN(2) == 0 {
			run.Origin = members[c.rng.IntN(len(members))]
		}
	}
	return true
}

func (c *controller) assignRelaxation(j *job) {
	j.Schedules, j.Weights = max(j.Schedules, 30), c.islands[0].Weights
	j.step = func(b *genetic.Breeder) { j.relaxation.Continue(b.Worker) }
}
