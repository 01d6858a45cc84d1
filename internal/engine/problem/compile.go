package problem

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

// Compile works out what facts, pins and capacities decide, and indexes the rest.
func Compile(m *project.Model) *Problem { return CompileNear(m, nil) }

// CompileNear is Compile for a search that may keep earlier starts, which are by task and on the clock.
func CompileNear(m *project.Model, earlier []int32) *Problem {
	return compile(m, func(p *Problem) timeCompiler { return p.compileTime(earlier) })
}

// InPeriods returns the problem with a tick for each period, unless it is timed. Ticks
// hold the best schedules, but not all: a task may slip by less than one.
func (p *Problem) InPeriods() *Problem {
	if p.timed || !p.mapped {
		return p
	}
	return compile(p.Model, func(p *Problem) timeCompiler { return timeCompiler{Problem: p} })
}

func compile(m *project.Model, compileTime func(*Problem) timeCompiler) *Problem {
	p := &Problem{Model: m, FirstJunction: int32(len(m.Tasks)), Tasks: make([]Task, len(m.Tasks)), nodes: make([]*node, len(m.Tasks))}
	p.timed = m.Timed()
	for task := range m.Tasks {
		n, state := newNode(m, &m.Tasks[task])
		p.nodes[task], p.Tasks[task].State = &n, state
	}
	p.addVariants()
	p.addJunctions()
	p.numberVariants()
	order := p.topologicalOrder()
	for _, task := range order {
		if p.Tasks[task].State == Free {
			p.fold(task)
		}
	}
	time, n := compileTime(p), len(p.Tasks)
	p.Now, p.Preds, p.Succs, p.template = p.Tick(m.Now), make([][]Arc, n), make([][]Arc, n), make([]int32, n)
	for task := range int32(n) {
		for t, node := range p.variantsOf(task) {
			time.compileTask(t, node)
		}
	}
	time.compileResources()
	time.linkFreeTasks(order)
	p.scoreFixed()
	// The opening of a summary whose tasks are blocked may be later than the makespan.
	p.plain = p.rigid && !p.timed && len(p.Free) > 0 && (n == len(m.Tasks) || p.fixed.Blocked == 0)
	p.collectTargets()
	p.derive()
	p.openBudgets()
	return p
}

// derive works out what follows from the tasks, arcs and steps.
func (p *Problem) derive() {
	for _, task := range slices.Backward(p.Free) {
		t := &p.Tasks[task]
		if t.tail = t.work; task >= p.FirstJunction {
			t.tail = orderOnly
		}
		for _, arc := range p.Succs[task] {
			if p.constantGaps {
				t.tail = max(t.tail, arc.gap+p.Tasks[arc.Task].tail)
			}
		}
		for range p.EachMode(task) {
			p.Leads = p.Leads || slices.ContainsFunc(p.Preds[task], p.leads)
		}
	}
	p.boundCeilings()
	p.Footprint = p.measure()
	if !p.plain {
		p.tabulate()
	}
	p.refreshChoosers()
}

func (c timeCompiler) compileTask(t *Task, n *node) {
	if t.Due, t.Spends = noDue, n.source.Spends; n.due != project.Unset {
		t.Due, t.grace, t.Weight = c.endsBy(n.due), c.remainder(n.due), int64(n.source.Weight)
	}
	if n.working != nil {
		t.Working = c.inTicks(n.working)
	}
	if t.State.Fixed() {
		t.Start = c.Tick(n.span.From)
		t.work = int32(t.Working.Count(int(t.Start), int(c.Tick(n.span.To))))
		return
	}
	t.work, t.Release = int32(n.work)/c.Grain(), c.Tick(n.release)
	if t.earliestOf = n.role == summaryStart && !n.begun(c.Model.Now); t.earliestOf {
		if t.Start = project.MaxHorizon; n.began != project.Unset {
			t.Start = c.Tick(n.began)
		}
	}
}

// scoreFixed scores the tasks that are the same in every schedule.
func (p *Problem) scoreFixed() {
	for task := range int32(len(p.Tasks)) {
		t, finish := &p.Tasks[task], p.nodes[task].span.To
		p.template[task] = Blocked
		switch {
		case t.State.Fixed():
			p.template[task] = t.Start
			p.fixed.End = max(p.fixed.End, p.Tick(finish))
			p.fixed.Objectives[pareto.Makespan] = max(p.fixed.Objectives[pareto.Makespan], int64(finish))
			p.fixed.Objectives[pareto.Tardiness] += p.tardiness(task, finish)
			if t.State == Done {
				p.incurred += p.tardiness(task, finish)
			}
		case t.State == Unplannable && task < p.FirstJunction:
			p.fixed.Blocked++
		}
	}
}

func (p *Problem) topologicalOrder() []int32 {
	waiting, followers := make([]int, len(p.nodes)), make([][]int32, len(p.nodes))
	order := make([]int32, 0, len(p.nodes))
	for i := range p.nodes {
		if waiting[i] = len(p.nodes[i].after); waiting[i] == 0 {
			order = append(order, int32(i))
		}
		for _, link := range p.nodes[i].after {
			followers[link.Task] = append(followers[link.Task], int32(i))
		}
	}
	for next := 0; next < len(order); next++ {
		for _, follower := range followers[order[next]] {
			if waiting[follower]--; waiting[follower] == 0 {
				order = append(order, follower)
			}
		}
	}
	return order
}
