package beam

import (
	"math"
	"math/rand/v2"
	"slices"

	"evenkeel/internal/engine/pareto"
)

const (
	never = math.MaxInt32 / 2
	// A period missed on a deadline costs as much as delaying all tasks by missWeight periods.
	missWeight = 4
	octet      = 8
	maxClaims  = 4 // of one task
)

// model is the problem as one pass sees it, with tasks by their position in the guide.
type model struct {
	Settings
	packing
	shares shares
	tasks  []task
	claims []claim
	steps  []step
	// subsets are by octet of positions.
	subsets []subsets
	now     int32
	// urgency is what a period's delay of all tasks costs, and duration is their mean.
	urgency, duration float32
}

type task struct {
	demand uint64
	// It is late if it starts after late, and endangers a target after latest.
	id, duration, release, late, latest int32
	// shortest is the length of its shortest claim.
	firstClaim, endClaim, shortest int32
	// weight is the cost of a period's lateness, and urgency that of a period's delay from the guided start.
	weight, urgency float32
	// share is of the machine, and load that times the duration.
	share, load float32
	// Until the task is placed, it is expected to cost offset plus urgency times the machine's clock.
	offset float32
}

// claim is what a task keeps from others for some time after its start: resources, or the start of successors.
type claim struct {
	// successors has a bit for each position from the task's own on.
	demand, successors uint64
	position, length   int32
	share              float32
}

// burden is what some tasks put on the machine, and what a period's delay of them costs.
type burden struct{ load, urgency float32 }

// subsets sums up each subset of eight tasks, so that a node needs no loop over those that it lacks.
// Successors count from the first of the eight.
type subsets [1 << octet]struct {
	burden
	successors uint64
}

// step is what the free tasks may use for a time.
type step struct {
	// drop is when there is next less room.
	from, until, drop int32
	room              uint64
	// supply is the share of the machine that is there.
	supply float32
}

func (m *model) levelling() bool { return m.Weights[pareto.Imbalance] > 0 }

func (m *model) build(g *guide, settings Settings, rng *rand.Rand) {
	m.Settings, m.now = settings, g.Now
	m.Weights[pareto.Makespan] *= g.Pace()
	m.Weights[pareto.Tardiness] *= g.Pace()
	busy := busyness(g.Problem, m.Ceilings)
	m.pack(m.Ceilings, busy)
	shares := m.shares.learn(g, m.Ceilings, busy, rng)
	use := g.use(shares)
	m.mergeSteps(g, use)
	m.listTasks(g, shares)
	if m.levelling() {
		m.weighTroughs(g, m.Weights[pareto.Imbalance])
	}
	// Even where the makespan has no weight, an idle machine must cost something.
	m.urgency = float32(m.Weights[pareto.Makespan] + 10*m.Weights[pareto.Tardiness])
	var loaded float64
	for i := range m.tasks {
		t := &m.tasks[i]
		start := g.starts[t.id]
		late, clock := float32(start)-float32(t.late), float64(start-m.now)+loaded-use.until(start)
		// A task that is nearly late is half urgent.
		t.urgency = t.weight * min(max(0.5+late/(4*m.duration), 0), 1)
		t.offset = t.weight*max(0, late) - t.urgency*float32(clock)
		loaded, m.urgency = loaded+float64(t.load), m.urgency+t.urgency
	}
	m.tabulate()
}

func (m *model) listTasks(g *guide, shares []float64) {
	position, latest := make([]int32, len(g.Tasks)), slices.Repeat([]int32{never}, len(g.Tasks))
	for _, target := range g.Targets {
		latest[target.Task] = min(latest[target.Task], target.Latest)
	}
	m.tasks, m.claims, m.duration = slices.Grow(m.tasks[:0], len(g.order))[:len(g.order)], m.claims[:0], 0
	for i, id := range slices.Backward(g.order) {
		source, t, start, duration := &g.Tasks[id], &m.tasks[i], g.starts[id], g.duration(id)
		*t = task{
			demand: m.demand(source), id: id, duration: duration, release: source.Release, late: source.Due - duration, shortest: duration,
			firstClaim: int32(len(m.claims)), weight: float32(m.Weights[pareto.Tardiness] * float64(source.Weight)),
			share: float32(shares[id]), load: float32(shares[id]) * float32(duration),
		}
		position[id], m.claims = int32(i), append(m.claims, claim{demand: t.demand + oneHold, position: int32(i), length: duration, share: t.share})
		for _, arc := range g.Succs[id] {
			gap := max(0, g.After(arc, start)-start)
			if start+gap == g.Finish(id, start) {
				gap = duration
			}
			m.claimFor(t, int32(i), gap).successors |= 1 << (position[arc.Task] - int32(i))
			if t.shortest = min(t.shortest, gap); latest[arc.Task] < never {
				latest[id] = min(latest[id], latest[arc.Task]-gap)
			}
		}
		t.latest, t.endClaim = latest[id], int32(len(m.claims))
		t.demand += oneHold * uint64(t.endClaim-t.firstClaim)
		m.duration += float32(duration) / float32(len(m.tasks))
	}
	m.duration = max(1, m.duration)
}

// claimFor returns the claim of the task last listed that keeps successors back for at least so long.
func (m *model) claimFor(t *task, position, length int32) *claim {
	claims := m.claims[t.firstClaim:]
	if at := slices.IndexFunc(claims, func(c claim) bool { return c.length == length }); at >= 0 {
		return &claims[at]
	}
	if len(claims) < maxClaims {
		m.claims = append(m.claims, claim{demand: oneHold, position: position})
	}
	last := &m.claims[len(m.claims)-1]
	last.length = max(last.length, length)
	return last
}

func (m *model) tabulate() {
	octets := len(m.tasks)/octet + 64/octet
	m.subsets = slices.Grow(m.subsets[:0], octets)[:octets]
	for i := range m.tasks {
		t, table, bit := &m.tasks[i], &m.subsets[i/octet], 1<<(i%octet)
		var successors uint64
		for _, c := range m.claims[t.firstClaim:t.endClaim] {
			successors |= c.successors << (i % octet)
		}
		for others := range bit {
			with, without := &table[others|bit], &table[others]
			with.load, with.urgency, with.successors = without.load+t.load, without.urgency+t.urgency, without.successors|successors
		}
	}
}

// mergeSteps lays the fields' capacities side by side, and begins a step at each release. The last step has room for any task.
func (m *model) mergeSteps(g *guide, use curve) {
	edges, open := []int32{m.now}, uint64(maxHolds)
	for i := range m.each {
		f := &m.each[i]
		open |= uint64(f.ceiling) << f.shift
		for _, s := range g.Resources[f.resource].Steps {
			edges = append(edges, s.From)
		}
	}
	for _, task := range g.order {
		edges = append(edges, g.Tasks[task].Release)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	m.steps = slices.Grow(m.steps[:0], len(edges))[:len(edges)]
	for i, from := range slices.Backward(edges) {
		merged := step{from: from, until: never, drop: never, supply: 1, room: maxHolds}
		for k := range m.each {
			f := &m.each[k]
			merged.room |= uint64(g.Resources[f.resource].StepAt(from).Room(f.ceiling)) << f.shift
		}
		if i+1 < len(edges) {
			if merged.until, merged.drop = edges[i+1], m.steps[i+1].drop; !m.fits(merged.room, m.steps[i+1].room) {
				merged.drop = merged.until
			}
			// Schedules that have got past an outage must not look worse for it.
			if merged.room != open {
				merged.supply = float32(min(1, use.mean(from, merged.until)+1-fill))
			}
		}
		m.steps[i] = merged
	}
}
