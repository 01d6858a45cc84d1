package tuned

import (
	"math"

	"evenkeel/internal/engine/pareto"
)

// These settings come from factorial screening on projects of 60 and 120 tasks. The
// hypervolume is flat around all of them.
const (
	// jobPlacements sizes a job to about a millisecond. A move of a walk costs a quarter of a pass.
	jobPlacements = 30_000
	movesPerPass  = 4
	// The herds' share of the jobs falls from first to last: they pack plans, and the
	// work on the front that follows is lost whenever they find a better packing.
	firstHerdShare, lastHerdShare = 0.95, 0.25
	frontBreedingShare            = 0.2
	// lorenzShare of the work goes to a Lorenz plan, or to the herd nearest to one.
	lorenzShare = 0.2
	// walks is about how many a search would have if it did nothing else.
	walks = 1000
	// One job in eight does beam searches, and is so many times as long as the others.
	chainedJobLength = 3
	// warmProgress is where in its course a warm search begins.
	warmProgress = 0.7
)

// plan sets a job up, unless the schedules are all promised.
func (d *director) plan(j *job) bool {
	if d.pace.exhausted() {
		return false
	}
	outlook := d.pace.outlook()
	progress := min(1, float64(d.pace.promised)/outlook)
	if progress > 0.5 {
		d.unused, d.seeds = append(d.unused, d.seeds...), nil
	}
	if d.config.Warm {
		progress = warmProgress + (1-warmProgress)*progress
	}
	d.refresh(outlook, progress)
	j.orders = orders{
		quota:    max(3, min(int64(jobPlacements/(len(d.Free)+10)), int64(outlook/300))),
		end:      d.archive.plans[0].makespan(),
		standard: standard{terrain: d.terrain},
	}
	j.harvest.begin(&d.archive)
	switch {
	case len(d.seeds) > 0:
		n := min(len(d.seeds), max(1, int(j.quota)/mendings))
		j.do, j.quota, j.seeds, d.seeds = (*worker).mend, int64(n)*mendings, d.seeds[:n], d.seeds[n:]
	case d.proof != nil && !d.proving && d.pace.promised > int64(20*len(d.Free)):
		// Only one job at a time can have the proof, so that one is longer than all the others.
		j.do, j.quota, j.proof, d.proving = (*worker).prove, j.quota*2*pipelineDepth, d.proof, true
	case j.chained && d.rebuilds(&j.chain, outlook):
		j.do, j.quota, j.rebuilding = (*worker).rebuild, j.quota*chainedJobLength, true
		j.standard.weights = j.chain.weights
	case d.uses(Herds) && (len(d.herds[0].plans) == 0 || d.rng.Float64() < d.herdShare(progress)):
		d.assignHerd(j, outlook)
	case d.uses(FrontBreeding) && (!d.uses(Annealing) || d.rng.Float64() < frontBreedingShare):
		for range 8 {
			j.parents = append(j.parents, d.archive.plans[d.pick()])
		}
		j.do, j.end = (*worker).breedFront, j.parents[0].makespan()
	default:
		j.do, j.quota, j.walking = (*worker).anneal, j.quota*movesPerPass, true
		d.steer(&j.walk, outlook/float64(j.quota))
	}
	j.quota = d.pace.grant(j.quota)
	return true
}

func (d *director) herdShare(progress float64) float64 {
	switch {
	case d.active[pareto.Tardiness] || d.active[pareto.Imbalance]:
		return firstHerdShare + (lastHerdShare-firstHerdShare)*progress
	case d.Leads || d.Scarce || len(d.Targets) > 0:
		return 0.6
	}
	return 1
}

func (d *director) assignHerd(j *job, outlook float64) {
	h := d.herds[d.rng.IntN(len(d.herds))]
	if len(h.plans) > 0 && len(d.herds) > 1 && d.focuses() {
		h = d.herds.nearest(d.archive.plans[d.survey.pickLorenz(d.rng, &d.archive)], d.survey.ranges)
	}
	j.do, j.herd, j.standard, j.cutoff, j.parents = (*worker).breedHerd, h, h.standard, h.cutoff(), h.plans
	fresh := int64(6 * h.size)
	if d.config.Warm {
		fresh /= 6
	}
	if len(h.plans) > 0 {
		j.end = h.plans[0].makespan()
	}
	if len(h.plans) < 2 || h.sown < fresh {
		// Variety pays only if there are schedules enough to breed the noise out again.
		j.noise = min(1, math.Sqrt(outlook/float64(len(d.herds))/(15*float64(len(d.Free)))))
		j.do, h.sown = (*worker).sow, h.sown+j.quota
	}
}
