package relax

import (
	"math"
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
)

// model is a schedule that need keep no rule but its end. Its times count from now.
type model struct {
	tasks []task // by the problem's index
	order []int32
	// use holds each resource's ticks, one resource after another.
	links, use, budgets []limit
	linkWeight          float32
}

// limit is a constraint, whose excess must not be above 0. margin is its Lagrange multiplier, in the same unit.
type limit struct{ excess, margin float32 }

// rise is what more excess adds to the cost.
func (l limit) rise(more float32) float32 {
	return squared(l.excess+l.margin+more) - squared(l.excess+l.margin)
}

// squared is four times the square of what is above 0. It has no branch.
func squared(x float32) float32 {
	x += math.Float32frombits(math.Float32bits(x) &^ (1 << 31))
	return x * x
}

type task struct {
	start int32
	mode  *mode
	modes []mode
	// links has those to the successors first.
	links      []end
	successors int
}

// end is a task's part in a link's excess: sign times its start, or if finish is 1 its finish.
type end struct {
	link         int
	sign, finish float32
}

type mode struct {
	id                    problem.Mode
	duration, first, last int32
	demands, spends       []amount
}

type amount struct {
	at           int32 // the index of the budget, or of the resource's first tick
	size, weight float32
}

// build starts from a plan, squeezed to an end. It reports false if some task has no room before that end.
func (m *model) build(w *space.Worker, x *space.Individual, end int32) bool {
	p := w.Rigid()
	w.Choose(x.Modes)
	*m = model{tasks: make([]task, len(p.Tasks)), order: slices.Clone(x.Order), linkWeight: float32(math.Pow(5/float64(w.TypicalDuration), 2))}
	for r := range p.Resources {
		for tick := p.Now; tick < end; tick++ {
			m.use = append(m.use, limit{excess: -float32(p.Resources[r].StepAt(tick).Room(math.MaxInt64))})
		}
	}
	for _, left := range p.Unspent() { // what the plan overspends is taken as given
		m.budgets = append(m.budgets, limit{excess: -float32(max(left, 0))})
	}
	lastStart, lastFinish := slices.Repeat([]int32{end}, len(p.Tasks)), slices.Repeat([]int32{end}, len(p.Tasks))
	for _, target := range p.Targets {
		lastFinish[target.Task] = min(lastFinish[target.Task], p.Finish(target.Task, max(target.Latest, x.Starts[target.Task])))
	}
	weights := weigh(w)
	for _, id := range slices.Backward(p.Free) {
		t := &m.tasks[id]
		t.successors = len(t.links)
		for _, s := range p.Tasks[id].Spends {
			m.budgets[s.Budget].excess -= float32(s.Amount)
		}
		if t.modes = weights.modesOf(w, id, lastStart[id], lastFinish[id], end-p.Now); t.modes == nil {
			return false
		}
		t.mode, lastStart[id], lastFinish[id] = &t.modes[0], 0, 0
		for i, mode := range t.modes {
			if lastStart[id], lastFinish[id] = max(lastStart[id], p.Now+mode.last), max(lastFinish[id], p.Now+mode.last+mode.duration); mode.id == x.Modes[id] {
				t.mode = &t.modes[i]
			}
		}
		t.start = min(max(x.Starts[id]-p.Now, t.mode.first), t.mode.last)
		for _, arc := range p.Preds[id] {
			fromFinish, toFinish, lag := p.Link(arc)
			own, before, bound, bounded := endOf(len(m.links), -1), endOf(len(m.links), 1), lastStart[id], lastStart
			if toFinish {
				own.finish, bound = 1, lastFinish[id]
			}
			if fromFinish {
				before.finish, bounded = 1, lastFinish
			}
			bounded[arc.Task] = min(bounded[arc.Task], bound-lag)
			t.links, m.tasks[arc.Task].links = append(t.links, own), append(m.tasks[arc.Task].links, before)
			m.links = append(m.links, limit{excess: float32(lag)})
		}
	}
	for _, id := range p.Free {
		m.book(&m.tasks[id], 1)
	}
	return true
}

func endOf(link int, sign float32) end { return end{link: link, sign: sign} }

// weights put the excesses of all resources and budgets on one scale.
type weights struct{ resources, budgets []float32 }

func weigh(w *space.Worker) weights {
	units, users := make([]float32, len(w.Resources)), make([]float32, len(w.Resources))
	for _, id := range w.Free {
		for range w.EachMode(id) {
			for _, d := range w.Tasks[id].Demands {
				units[d.Resource], users[d.Resource] = units[d.Resource]+float32(d.Units), users[d.Resource]+1
			}
		}
	}
	var all weights
	for r, sum := range units {
		all.resources = append(all.resources, resourceWeight*5/float32(w.TypicalDuration)*(users[r]/sum)*(users[r]/sum))
	}
	for _, step := range w.SpendingSteps {
		all.budgets = append(all.budgets, budgetWeight/float32(max(step*step, 1)))
	}
	return all
}

// modesOf lists a task's useful modes that fit its limits.
func (all weights) modesOf(w *space.Worker, id, lastStart, lastFinish, ticks int32) (modes []mode) {
	for range w.EachMode(id) {
		t, duration := &w.Tasks[id], w.Rigid().Duration(id)
		m := mode{id: w.Modes[id], duration: duration, first: t.Head - w.Now, last: min(lastStart, lastFinish-duration) - w.Now}
		if m.first > m.last || w.Useful[id] != nil && !slices.Contains(w.Useful[id], m.id) {
			continue
		}
		for _, d := range t.Demands {
			m.demands = append(m.demands, amount{d.Resource * ticks, float32(d.Units), all.resources[d.Resource]})
		}
		for _, s := range t.Spends {
			m.spends = append(m.spends, amount{int32(s.Budget), float32(s.Amount), all.budgets[s.Budget]})
		}
		modes = append(modes, m)
	}
	return modes
}

// book adds a task to the excesses, or with a sign of -1 takes it out.
func (m *model) book(t *task, sign float32) {
	for _, e := range t.links {
		m.links[e.link].excess += sign * e.sign * (float32(t.start) + e.finish*float32(t.mode.duration))
	}
	for _, d := range t.mode.demands {
		use := m.use[d.at+t.start : d.at+t.start+t.mode.duration]
		for i := range use {
			use[i].excess += sign * d.size
		}
	}
	for _, s := range t.mode.spends {
		m.budgets[s.at].excess += sign * s.size
	}
}
