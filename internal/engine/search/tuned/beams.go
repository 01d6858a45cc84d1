package tuned

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/beam"
	"evenkeel/internal/engine/search/genetic"
	"evenkeel/internal/engine/search/space"
)

const (
	// So many jobs in each round of the pipeline do beam searches, and are chainedJobLength times as long as the others.
	chainedJobs, chainedJobLength = 3, 3
	// Beams begin at this point of the search, once there are plans to guide them.
	beamProgress = 0.03
)

func (c *controller) assignBeams(j *job) {
	j.Schedules, j.Weights = j.Schedules*chainedJobLength, j.chain.Weights
	j.step, j.merged = func(b *genetic.Breeder) { j.chain.Continue(b.Worker) }, j.chain.Book
}

// chainGoesOn reports whether a job's chain is to go on, and starts a new one if need be.
func (c *controller) chainGoesOn(j *job, forecast float64) bool {
	progress, chain := min(1, float64(c.pace.promised)/forecast), &j.chain
	if chain.Rest--; j.slot%pipelineDepth >= chainedJobs || !beam.Suits(c.Space, c.archive.Members[0]) || chain.Rest >= 0 || progress < beamProgress {
		return false
	}
	if chain.Left == 0 {
		c.aimChain(j)
		// Early passes only teach the later ones. A pass remembers about 40 bytes for each task and unit of width.
		chain.Width = int(max(1, min(0.165*math.Pow(forecast, 0.45)*math.Pow(4, progress), 2000, 5e5/float64(len(c.Free)))))
	}
	return true
}

// aimChain chooses a chain's origin and weights. The first slots each see to the best value of
// one objective, the more often the larger the project: there are then too few passes for the whole front.
func (c *controller) aimChain(j *job) {
	chain, k, tasks := &j.chain, j.slot%pipelineDepth, float64(len(c.Free))
	chain.Left, chain.Kick, chain.Towards = 4, false, nil
	if k <= pareto.Tardiness && c.Active[k] && len(c.islands) > 1 && c.rng.Float64() < tasks/(tasks+120) {
		chain.Origin = slices.MinFunc(c.archive.Members, func(a, b *space.Individual) int { return cmp.Compare(a.Objectives[k], b.Objectives[k]) })
		chain.Left, chain.Weights = 6, space.Point{}
		chain.Weights[k] = 1 / c.scaled.ranges[k]
		return
	}
	if island := c.islands[c.rng.IntN(len(c.islands))]; len(island.Members) > 0 && c.rng.Float64() < 0.4 {
		chain.Origin, chain.Weights = island.Members[c.rng.IntN(1+len(island.Members)/5)], island.Weights
	} else {
		origin := c.pick()
		chain.Origin, chain.Weights = c.archive.Members[origin], c.scaled.weightsFor(c.rng, c.Active, origin)
	}
	draw := c.rng.Float64()
	if chain.Kick = draw < 0.36 && len(c.Levelled) > 0; draw < 0.2 {
		chain.Towards = c.archive.Members[c.pick()]
	}
	// A pass that cares more for troughs than for time loses both.
	w, own := &chain.Weights, chain.Origin.Objectives
	times := w[pareto.Makespan]*float64(own[pareto.Makespan]-int64(c.Model.Now)) + w[pareto.Tardiness]*float64(own[pareto.Tardiness])/2
	w[pareto.Imbalance] = min(w[pareto.Imbalance], 0.3*times/float64(1+own[pareto.Imbalance]))
}
