package beam

import (
	"math"
	"math/rand/v2"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

const (
	never = math.MaxInt32 / 2
	// earlinessCost is the cost of starting a task before the guide does, which checks the
	// habit of using up the tasks that fit well and leaving the awkward ones.
	earlinessCost = 0.55
	// A period missed on a deadline costs as much as delaying all tasks by missWeight periods.
	missWeight = 4
)

// model is the problem as one pass sees it, with tasks by their position in the guide.
type model struct {
	problem  *problem.Problem
	settings Settings
	packing
	tasks []task
	steps []step
	// urgency is what a period's delay of all tasks costs.
	urgency, aheadCost, missCost float32
}

type task struct {
	demand uint64
	// preds has bit 63 for the position just before, and so on downwards.
	preds uint64
	// mark is the task's part of the hash of a set.
	mark                                       uint64
	id, duration, release, due, latest, guided int32
	// reach is the longest gap to a successor.
	reach int32
	// weight is the cost of a period's lateness, and urgency that of a period's delay from the guided start.
	weight, urgency float32
	// share is of the machine, and load that times the duration.
	share, load float32
	// Until the task is placed, it is expected to cost offset plus urgency times the machine's clock.
	offset float32
	succs  []successor
}

type successor struct{ position, gap int32 }

// step is what the free tasks may use until a period.
type step struct {
	until int32
	room  uint64
	// supply is the share of the machine that is there.
	supply float32
}

func (m *model) levels() bool { return m.settings.Weights[pareto.Imbalance] > 0 }

func (m *model) build(g *guide, learnt *weights, rng *rand.Rand) {
	shares := learnt.learnShares(g, rng)
	use := g.use(shares)
	m.mergeSteps(use)
	m.listTasks(g, rng)
	if m.levels() {
		learnt.learnTroughCosts(g, m.weighTroughs(g, m.settings.Weights[pareto.Imbalance]))
	}
	var work, loaded float64
	for i := range m.tasks {
		work += float64(m.tasks[i].duration)
	}
	meanDuration := max(1, work/float64(len(m.tasks)))
	// Even where the makespan has no weight, an idle machine must cost something.
	m.urgency = float32(m.settings.Weights[pareto.Makespan]) + 1e-6
	for i := range m.tasks {
		t := &m.tasks[i]
		t.share, t.load = float32(shares[t.id]), float32(shares[t.id])*float32(t.duration)
		late := float64(t.guided) + float64(t.duration) - float64(t.due)
		// A task that is nearly late is half urgent.
		t.urgency = t.weight * float32(min(max(0.5+late/(4*meanDuration), 0), 1))
		clock := float64(t.guided-m.problem.Now) + loaded - use.until(t.guided)
		t.offset = t.weight*float32(max(0, late)) - t.urgency*float32(clock)
		if m.levels() {
			t.offset += float32(learnt.troughCost[t.id])
		}
		loaded, m.urgency = loaded+float64(t.load), m.urgency+t.urgency
	}
	m.aheadCost, m.missCost = m.urgency*float32(earlinessCost/max(1, work)), m.urgency*missWeight
}

func (m *model) listTasks(g *guide, rng *rand.Rand) {
	p := m.problem.Rigid()
	position := make([]int32, len(p.Tasks))
	for i, id := range g.order {
		position[id] = int32(i)
	}
	m.tasks = slices.Grow(m.tasks[:0], len(g.order))[:len(g.order)]
	for i, id := range g.order {
		source, t := &p.Tasks[id], &m.tasks[i]
		*t = task{
			demand: m.demand(source), mark: rng.Uint64(), id: id, duration: p.Duration(id), release: source.Release,
			due: source.Due, latest: never, guided: g.starts[id], succs: t.succs[:0],
			weight: float32(m.settings.Weights[pareto.Tardiness] * float64(source.Weight)),
		}
		for _, arc := range p.Preds[id] {
			t.preds |= 1 << 63 >> (int32(i) - 1 - position[arc.Task])
		}
		for _, arc := range p.Succs[id] {
			t.succs, t.reach = append(t.succs, successor{position[arc.Task], p.Gap(arc)}), max(t.reach, p.Gap(arc))
		}
	}
	for _, target := range p.Targets {
		t := &m.tasks[position[target.Task]]
		t.latest = min(t.latest, target.Latest)
	}
}

// mergeSteps lays the fields' capacities side by side. The last step has room for any task.
func (m *model) mergeSteps(use curve) {
	edges := []int32{m.problem.Now}
	var open uint64
	for i := range m.each {
		f := &m.each[i]
		open |= uint64(f.ceiling) << f.shift
		for _, s := range m.problem.Resources[f.resource].Steps {
			edges = append(edges, s.From)
		}
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	m.steps = m.steps[:0]
	for i, from := range edges {
		merged := step{until: never, supply: 1}
		for k := range m.each {
			f := &m.each[k]
			merged.room |= uint64(m.problem.Resources[f.resource].StepAt(from).Room(f.ceiling)) << f.shift
		}
		if i+1 < len(edges) {
			// Schedules that have got past an outage must not look worse for it.
			if merged.until = edges[i+1]; merged.room != open {
				merged.supply = float32(min(1, use.mean(from, merged.until)+1-fill))
			}
		}
		m.steps = append(m.steps, merged)
	}
}
