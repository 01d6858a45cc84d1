package tuned

import (
	"context"
	"math"
	"math/rand/v2"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/schedule"
	"evenkeel/internal/engine/stop"
)

// director owns what the search has found, and decides when it is over.
type director struct {
	*terrain
	rng     *rand.Rand
	pace    pace
	archive archive
	herds   herds
	survey  survey
	seeds   []schedule.Genes
	// unused are the seeds that there was no time for.
	unused []schedule.Genes
	// proof is nil on all but small problems. While proving, a job has it.
	proof           *proof
	proving, proven bool
	// stale says that the survey is behind the archive.
	stale bool
	// weighedAt is what had been promised when the herds last took the front's ranges.
	weighedAt int64
}

func newDirector(ctx context.Context, t *terrain) *director {
	return &director{
		terrain: t, rng: rand.New(rand.NewPCG(uint64(t.config.Seed), math.MaxUint64)), pace: newPace(ctx, t),
		archive: archive{terrain: t}, herds: newHerds(t), seeds: t.config.Seeds, proof: newProof(t),
	}
}

// begin decodes the one schedule that every search owes, whatever its budget.
func (d *director) begin(w *worker, j *job) {
	j.harvest.begin(&d.archive)
	j.quota, w.job, w.rng = d.pace.grant(1), j, j.rng
	if len(d.seeds) > 0 {
		w.decodeSeed(w.plan, d.seeds[0])
	} else {
		w.prioritise(w.plan.Order, d.active[pareto.Tardiness], 0)
		w.decode(w.plan)
	}
	d.merge(j)
}

func (d *director) merge(j *job) {
	d.pace.settle(j)
	d.unused = append(d.unused, j.seeds...)
	if j.proof != nil {
		d.proving, d.proven = false, j.proof.complete
	}
	advanced := false
	for _, plan := range j.harvest.plans {
		advanced = d.archive.add(plan) || advanced
	}
	if advanced {
		d.pace.advancedAt, d.stale = d.pace.spent, true
	}
	switch {
	case j.walking && advanced:
		j.walk.prolong()
	case j.rebuilding:
		j.chain.book(advanced)
	}
	d.herds.welcome(j.children, j.herd)
	if d.config.Progress != nil {
		best, _ := pareto.Bounds(objectivesOf(d.archive.plans))
		d.config.Progress(d.pace.spent, len(d.archive.plans), best)
	}
}

// stop says whether the search is over: at its limit, at the ideal, or long without an advance.
func (d *director) stop(ctx context.Context) stop.Reason {
	ideal := !d.Scarce && d.archive.rank.CompareRank(d.ideal) <= 0 && d.archive.keys[0].Covers(d.key(d.ideal))
	stalled := d.pace.stalled() && (d.proof == nil || d.pace.spent > proofSchedules)
	if ideal || stalled || d.proven || len(d.Free) == 0 {
		return stop.Converged
	}
	return d.config.Limit.Reached(ctx, d.pace.spent)
}

// refresh brings the survey and the herds up to date.
func (d *director) refresh(outlook, progress float64) {
	if d.stale {
		d.survey.update(&d.archive)
		d.stale = false
	}
	if d.pace.promised > d.weighedAt+d.weighedAt/4 {
		d.weighedAt = d.pace.promised
		for _, h := range d.herds {
			h.reweigh(d.survey.ranges)
		}
	}
	d.herds.tend(outlook, progress)
}
