package tuned

import (
	"context"
	"math"
	"math/rand/v2"
	"time"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/exact"
	"evenkeel/internal/engine/search/genetic"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
)

// controller owns what the search has found, and decides when it is over.
type controller struct {
	*space.Space
	config  Config
	rng     *rand.Rand
	pace    pace
	archive space.Archive
	islands genetic.Archipelago
	scaled  scaledFront
	seeds   []sgs.Genes
	// unused are the seeds that there was no time for.
	unused []sgs.Genes
	// tree is nil on all but small problems. While branching, a job has it.
	tree                 *exact.Tree
	branching, exhausted bool
	// stale says that the scaled front is behind the archive.
	stale bool
	// weighedAt is what had been promised when the islands last took the front's ranges.
	weighedAt int64
}

func newController(ctx context.Context, p *problem.Problem, config Config) *controller {
	s := space.New(p, config.Preference, config.Without)
	return &controller{
		Space: s, config: config, rng: rand.New(rand.NewPCG(uint64(config.Seed), math.MaxUint64)), pace: pace{Meter: config.Limit.Meter(ctx, len(p.Free)), began: time.Now(), tasks: int64(len(p.Free))},
		archive: space.Archive{Space: s}, islands: genetic.NewArchipelago(s), seeds: config.Seeds, tree: exact.NewTree(s),
	}
}

func (c *controller) newBreeder() *genetic.Breeder {
	return genetic.NewBreeder(space.NewWorker(c.Space))
}

// begin decodes the one schedule that every search owes, whatever its budget.
func (c *controller) begin(b *genetic.Breeder, j *job) {
	j.reset(c.pace.Meter, &c.archive, 0)
	j.Schedules = c.pace.grant(1)
	if b.Begin(&j.Job); len(c.seeds) > 0 {
		b.DecodeSeed(b.Trial, c.seeds[0])
	} else {
		b.First()
	}
	c.merge(j)
}

// merge takes in what a job has found.
func (c *controller) merge(j *job) {
	c.pace.book(j)
	advanced := false
	for _, x := range j.Found {
		advanced = c.archive.Offer(x) || advanced
	}
	if advanced {
		c.pace.advancedAt, c.stale = c.pace.Spent, true
	}
	if j.merged != nil {
		j.merged(advanced)
	}
	c.islands.Admit(j.Children, j.island)
	if c.config.Progress != nil {
		best, _ := pareto.Bounds(space.ObjectivesOf(c.archive.Members))
		c.config.Progress(c.pace.Spent, len(c.archive.Members), best)
	}
}

// stop says whether the search is over: at its limit, at the ideal, or long without an advance.
func (c *controller) stop() stop.Reason {
	ideal := !c.Scarce && c.archive.Rank.Compare(c.Bound.Rank()) <= 0 && c.archive.Keys[0].Covers(c.Key(c.Bound))
	stalled := c.pace.stalled() && (c.tree == nil || c.pace.Spent > exact.Schedules)
	if ideal || stalled || c.exhausted || len(c.Free) == 0 {
		return stop.Converged
	}
	return c.pace.Reason()
}

// refresh brings the scaled front and the islands up to date.
func (c *controller) refresh(forecast, progress float64) {
	if c.stale {
		c.scaled.update(&c.archive)
		c.stale = false
	}
	if c.pace.promised > c.weighedAt+c.weighedAt/4 {
		c.weighedAt = c.pace.promised
		for _, island := range c.islands {
			island.Reweigh(c.scaled.ranges)
		}
	}
	c.islands.Resize(forecast, progress)
}
