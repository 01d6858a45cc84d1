package tuned

import (
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/relax"
	"evenkeel/internal/engine/search/space"
)

// These settings come from screening on projects of 60 to 150 tasks.
const (
	// jobPlacements sizes a job to about a millisecond. A move of a run costs a quarter of a pass.
	jobPlacements = 30_000
	movesPerPass  = 4
	// The islands' share of the jobs falls from first to last: they pack plans, and the
	// work on the front that follows is lost whenever they find a better packing.
	firstIslandShare, lastIslandShare = 0.95, 0.25
	frontBreedingShare                = 0.2
	// lorenzShare of the work goes to a Lorenz plan, or to the island nearest to one.
	lorenzShare = 0.2
	// annealingRuns is about how many a search would have if it did nothing else.
	annealingRuns = 1000
	// Relaxation begins at this point of the course. A run that has not succeeded after so many sweeps starts anew.
	relaxationProgress, relaxationSweeps = 0.1, 1500
	// warmProgress is where in its course a warm search begins.
	warmProgress = 0.7
)

// assign sets a job up, unless the schedules are all promised.
func (c *controller) assign(j *job) bool {
	if c.pace.exhausted() {
		return false
	}
	forecast := c.pace.forecast()
	progress := min(1, float64(c.pace.promised)/forecast)
	if progress > 0.5 {
		c.unused, c.seeds = append(c.unused, c.seeds...), nil
	}
	if c.config.Warm {
		progress = warmProgress + (1-warmProgress)*progress
	}
	c.refresh(forecast, progress)
	j.reset(c.pace.Meter, &c.archive, c.archive.Members[0].End)
	j.Schedules = max(3, min(int64(jobPlacements/(len(c.Free)+10)), int64(forecast/300)))
	switch {
	case len(c.seeds) > 0:
		c.assignRepair(j)
	case c.tree != nil && !c.branching && c.pace.promised > int64(20*len(c.Free)):
		c.assignBranchAndBound(j)
	case j.slot%pipelineDepth >= pipelineDepth-c.relaxingJobs() && progress > relaxationProgress && c.relaxationGoesOn(&j.relaxation):
		c.assignRelaxation(j)
	case c.chainGoesOn(j, forecast):
		c.assignBeams(j)
	case c.Uses(space.Islands) && (len(c.islands[0].Members) == 0 || c.rng.Float64() < c.islandShare(progress)):
		c.assignIsland(j, forecast)
	case c.Uses(space.FrontBreeding) && (!c.Uses(space.Annealing) || c.rng.Float64() < frontBreedingShare):
		c.assignFrontBreeding(j)
	default:
		c.assignAnnealing(j, forecast)
	}
	j.Schedules = c.pace.grant(j.Schedules)
	return true
}

func (c *controller) islandShare(progress float64) float64 {
	switch {
	case (c.HasModes() || c.Blocks != nil) && !c.MayDelay() && !c.Scarce && len(c.Targets) == 0:
		return 1
	case c.Active[pareto.Tardiness] || c.Active[pareto.Imbalance]:
		return firstIslandShare + (lastIslandShare-firstIslandShare)*progress
	case c.Leads || c.Scarce || len(c.Targets) > 0:
		return 0.6
	}
	return 1
}

// relaxingJobs is how many in each round of the pipeline try to shorten the shortest plan by relaxation.
func (c *controller) relaxingJobs() int {
	switch {
	case !c.Active[pareto.Makespan] || !c.Uses(space.Relaxation) || !relax.Suits(c.Space):
		return 0
	case c.Active[pareto.Tardiness] || c.Active[pareto.Imbalance]:
		return 1
	}
	return 6
}

// pick chooses a plan of the front to improve.
func (c *controller) pick() int {
	if c.focuses() {
		return c.scaled.pickLorenz(c.rng, &c.archive)
	}
	return c.scaled.pick(c.rng, c.Active)
}

func (c *controller) focuses() bool {
	return c.Uses(space.LorenzFocus) && c.rng.Float64() < lorenzShare
}
