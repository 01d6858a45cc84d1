package tuned

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"evenkeel/internal/budget"
	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// director owns what the search has found, and decides what each job does next.
type director struct {
	*terrain
	rng       *rand.Rand
	began     time.Time
	archive   archive
	herds     []*herd
	weighedAt int64
	survey    survey
	stale     bool // the survey is behind the archive
	seeds     []schedule.Genes

	mirror    *schedule.Problem
	mirrorEnd int64

	// promised counts the quotas of all jobs planned, and schedules what merged jobs spent.
	promised, schedules int64
	advancedAt          int64
}

func newDirector(t *terrain) *director {
	return &director{
		terrain: t, rng: rand.New(rand.NewPCG(uint64(t.config.Seed), math.MaxUint64)), began: time.Now(),
		archive: archive{terrain: t}, seeds: t.config.Seeds,
	}
}

// begin decodes the one schedule that every search owes, whatever its budget.
func (d *director) begin(w *worker, j *job) {
	j.harvest.begin(&d.archive)
	w.job, w.rng = j, j.rng
	switch {
	case len(d.Free) == 0:
		w.score(w.plan)
		j.spent++
	case len(d.seeds) > 0:
		w.decodeSeed(w.plan, d.seeds[0])
		d.seeds = d.seeds[1:]
	default:
		w.prioritise(w.plan.Order, d.active[front.Tardiness], 0)
		w.decode(w.plan, d.zeros)
	}
	d.promised = j.spent
	d.merge(j)
}

func (d *director) merge(j *job) {
	d.schedules += j.spent
	for _, plan := range j.harvest.plans {
		if d.archive.add(plan) {
			d.advancedAt, d.stale = d.schedules, true
		}
	}
	for _, child := range j.children {
		for _, h := range d.herds {
			if j.herd == h || j.herd == nil {
				h.add(child)
			}
		}
	}
	if d.config.Progress != nil {
		best, _ := front.Bounds(objectivesOf(d.archive.plans))
		d.config.Progress(d.schedules, len(d.archive.plans), best)
	}
}

// stop says whether the search is over: at its limit, at the ideal, or long without an advance.
func (d *director) stop(ctx context.Context) budget.Stop {
	n := int64(len(d.Free))
	ideal := d.archive.rank.CompareRank(d.ideal) <= 0 && !d.Scarce && d.archive.keys[0].Covers(d.key(d.ideal))
	if n == 0 || ideal || d.schedules-d.advancedAt > max(d.patience(), d.advancedAt) {
		return budget.Converged
	}
	return d.config.Limit.Reached(ctx, d.schedules)
}

func (d *director) patience() int64 {
	n := int64(len(d.Free))
	return 1000 * n * n
}

// outlook returns how many schedules the whole search is likely to get.
func (d *director) outlook() float64 {
	limit := d.config.Limit
	total := 4 * float64(d.patience())
	if limit.Schedules > 0 {
		return min(total, float64(limit.Schedules))
	}
	if !limit.Deadline.IsZero() {
		// Until there is a pace to go by, assume 30 million task placements a second.
		pace := (float64(d.schedules) + 0.002*30e6/float64(len(d.Free))) / (time.Since(d.began).Seconds() + 0.002)
		total = min(total, float64(d.schedules)+pace*max(0, time.Until(limit.Deadline).Seconds()))
	}
	return max(total, 1)
}

// plan sets a job up, unless the schedules are all promised.
func (d *director) plan(j *job) bool {
	outlook := d.outlook()
	progress := min(1, float64(d.promised)/outlook)
	j.quota = max(3, min(int64(knob("job", 30_000))/int64(len(d.Free)+10), int64(outlook/300)))
	if most := d.config.Limit.Schedules; most > 0 {
		if j.quota = min(j.quota, most-d.promised); j.quota <= 0 {
			return false
		}
	}
	j.spent, j.done, j.children, j.seeds = 0, false, j.children[:0], nil
	j.harvest.begin(&d.archive)
	if d.stale {
		d.survey.update(&d.archive)
		d.survey.focus, d.stale = d.survey.focus[:0], false
	}
	d.reflect()
	j.mirror = d.mirror

	if len(d.config.Seeds) > 1 {
		progress = knob("warm", 0.6) + (1-knob("warm", 0.6))*progress
	}
	share := knob("h0", 0.9) + (knob("h1", 0.1)-knob("h0", 0.9))*progress
	if !d.active[front.Tardiness] && !d.active[front.Imbalance] {
		share = 1
		if d.Leads || len(d.Targets) > 0 || d.Scarce {
			share = 0.6
		}
	}
	d.tend(outlook, progress)
	j.herd, j.standard, j.cutoff = nil, standard{}, nil

	switch draw := d.rng.Float64(); {
	case len(d.seeds) > 0:
		n := min(len(d.seeds), int(j.quota))
		j.do, j.seeds, j.quota, d.seeds = (*worker).replant, d.seeds[:n], int64(n), d.seeds[n:]
	case draw < share && d.uses(Breeding) || len(d.herds[0].plans) == 0:
		h := d.herds[d.rng.IntN(len(d.herds))]
		j.do, j.herd, j.standard, j.cutoff, j.parents = (*worker).breed, h, h.standard, h.cutoff(), h.plans
		if len(h.plans) < 2 || len(d.config.Seeds) <= 1 && float64(h.sown) < knob("sow", 6)*float64(h.size) {
			j.do, h.sown = (*worker).sow, h.sown+j.quota
		}
	case d.uses(Breeding) && (!d.uses(Annealing) || d.rng.Float64() < knob("breed", 0.3)):
		j.do, j.parents = (*worker).breed, []*Plan{d.archive.plans[d.pick()]}
		for range 7 {
			j.parents = append(j.parents, d.archive.plans[d.pick()])
		}
	default:
		j.do = (*worker).anneal
		if j.quota *= 4; d.config.Limit.Schedules > 0 {
			j.quota = min(j.quota, d.config.Limit.Schedules-d.promised)
		}
		d.steer(&j.walk, outlook/float64(j.quota))
	}
	d.promised += j.quota
	return true
}

// tend sizes the herds for the budget, and narrows them as it is used up.
func (d *director) tend(outlook, progress float64) {
	if d.herds == nil {
		d.herds = d.newHerds()
	}
	reweigh := d.promised > d.weighedAt+d.weighedAt/4
	if reweigh {
		d.weighedAt = d.promised
	}
	size := knob("hsize", 0.3) * math.Sqrt(outlook)
	if len(d.herds) > 1 {
		size *= 0.5 / math.Sqrt(float64(len(d.herds)))
	}
	for _, h := range d.herds {
		if h.size = int(max(8, min(400, size))); reweigh {
			h.reweigh(d.survey.ranges)
		}
		if len(h.plans) > 0 {
			length := float64(h.plans[0].Objectives[front.Makespan] - int64(d.Now))
			h.apart = int64(knob("apart", 0.05) * float64(len(d.Free)) * length * max(0, 1-progress/knob("hend", 1)))
		}
	}
}

// newHerds spreads herds from the shortest plans to the most level ones.
func (d *director) newHerds() (herds []*herd) {
	add := func(shares point) {
		for k, active := range d.active {
			if !active {
				shares[k] = 0
			}
		}
		if shares != (point{}) && !slices.ContainsFunc(herds, func(h *herd) bool { return h.shares == shares }) {
			herds = append(herds, &herd{shares: shares, standard: standard{terrain: d.terrain}})
		}
	}
	add(point{1, knob("mt", 0.3), 0})
	if d.active[front.Tardiness] && knob("tt", 1) > 0 {
		add(point{0.2, 1, 0})
	}
	if count := int(knob("herds", 4)); len(d.levelled) > 0 {
		for i := range count {
			add(point{1, 1, 2 * knob("lam0", 0.4) * math.Pow(knob("lam1", 3)/knob("lam0", 0.4), float64(i)/float64(count-1))})
		}
	}
	if herds == nil {
		herds = append(herds, &herd{standard: standard{terrain: d.terrain}})
	}
	return herds
}

// leaders returns the herds' plans, the best of each first.
func (d *director) leaders() (plans []*Plan) {
	for place, found := 0, true; found; place++ {
		found = false
		for _, h := range d.herds {
			if place < len(h.plans) {
				plans, found = append(plans, h.plans[place]), true
			}
		}
	}
	return plans
}

// steer lets a walk go on, or starts a new one from a plan of the front.
func (d *director) steer(k *walk, jobs float64) {
	if k.left--; k.left > 0 {
		return
	}
	origin := d.pick()
	k.origin, k.weights = d.archive.plans[origin], d.survey.slope(d.rng, d.terrain, origin)
	k.kick = d.rng.Float64() < knob("wceil", 0.4)
	if h := d.herds[d.rng.IntN(len(d.herds))]; len(h.plans) > 0 && d.rng.Float64() < knob("lead", 0.3) {
		k.origin, k.kick = h.plans[0], false
		for i, active := range d.active {
			if k.weights[i] = 0; active {
				k.weights[i] = 1 / d.survey.ranges[i] / 3
			}
		}
	}
	k.weights[front.Imbalance] *= math.Pow(knob("boost", 2), 2*d.rng.Float64())
	k.urgent = d.archive.rank.CompareRank(d.ideal) > 0 && d.rng.Float64() < 0.3
	k.length = 1 + int(d.rng.Float64()*2*jobs/knob("walks", 200))
	k.left = k.length
}

// pick chooses a plan of the front to improve, the Lorenz plans more often.
func (d *director) pick() int {
	if d.uses(LorenzFocus) && d.rng.Float64() < knob("focus", 0.2) {
		if len(d.survey.focus) == 0 {
			d.survey.refocus(&d.archive)
		}
		return d.survey.focus[d.rng.IntN(len(d.survey.focus))]
	}
	return d.survey.pick(d.rng, d.terrain)
}

// reflect keeps the mirror's end near the shortest makespan, where that matters.
func (d *director) reflect() {
	best, _ := front.Bounds(objectivesOf(d.archive.plans))
	end := max(best[front.Makespan], int64(d.Now))
	if d.mirror == nil || end != d.mirrorEnd && d.timed {
		d.mirror, d.mirrorEnd = d.Mirror(int32(end)), end
	}
}
