package search

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

// repair turns each member into genes that are valid for the project as it is now.
func (pop *Population) repair(p *problem.Problem) []sgs.Genes {
	if pop.Len() == 0 {
		return nil
	}
	tasks := places(pop.tasks, len(p.Model.Tasks), func(i int) string { return p.Model.Tasks[i].ID })
	resources := places(pop.resources, len(p.Resources), func(i int) string { return p.Model.Resources[i].ID })
	// The project may have grown, and with it the cost of a member.
	members := pop.members[:min(len(pop.members), max(4, maxGenes/(1+len(p.Tasks))))]
	repaired := make([]sgs.Genes, len(members))
	starts := make([]int32, len(p.Tasks))
	for i, m := range members {
		g := sgs.Genes{Delays: make([]int32, len(p.Tasks)), Ceilings: p.OpenCeilings()}
		for _, task := range p.Free {
			if starts[task] = problem.Blocked; task >= p.FirstJunction || tasks[task] < 0 {
				continue
			}
			old := tasks[task]
			if g.Delays[task] = int32(min(int64(m.delays[old]/p.Grain()), p.Span())); m.starts[old] != problem.Blocked {
				starts[task] = p.Tick(int(m.starts[old]))
			}
		}
		g.Order, g.NotBefore = orderLike(p, slices.Clone(starts)), slices.Clone(starts)
		g.Modes = p.ModesNamed(func(task int32) string {
			if old := tasks[task]; old >= 0 && pop.modes != nil && int(m.modes[old]) < len(pop.modes[old]) {
				return pop.modes[old][m.modes[old]]
			}
			return ""
		})
		for r, old := range resources {
			if resource := &p.Resources[r]; old >= 0 && m.ceilings[old] > 0 {
				g.Ceilings[r] = min(max(int64(m.ceilings[old]/resource.Unit), resource.MinCeiling), resource.MaxCeiling)
			}
		}
		repaired[i] = g
	}
	return repaired
}

// places finds each of n ids among the old ones, or gives -1.
func places(old []string, n int, id func(int) string) []int {
	index := make(map[string]int, len(old))
	for i, name := range old {
		index[name] = i + 1
	}
	found := make([]int, n)
	for i := range found {
		found[i] = index[id(i)] - 1
	}
	return found
}

// held returns genes that keep each task at its earlier start unless something pushes it.
func held(p *problem.Problem, hint problem.Solution) sgs.Genes {
	return sgs.Genes{Order: orderLike(p, slices.Clone(hint.Starts)), NotBefore: hint.Starts, Modes: hint.Modes}
}

// orderLike orders tasks by earlier starts, which it completes: a task that had none
// goes just before its first successor, or where its predecessors allow.
func orderLike(p *problem.Problem, starts []int32) []int32 {
	for _, task := range slices.Backward(p.Free) {
		if starts[task] != problem.Blocked {
			continue
		}
		for _, arc := range p.Succs[task] {
			if next := starts[arc.Task]; next != problem.Blocked {
				if latest := max(0, p.Before(arc, next)); starts[task] == problem.Blocked || latest < starts[task] {
					starts[task] = latest
				}
			}
		}
	}
	for _, task := range p.Free {
		if starts[task] == problem.Blocked {
			starts[task] = p.Ready(task, starts)
		}
	}
	return p.OrderBy(starts)
}

// knows reports whether the population comes from a real search, and has seen most of
// the tasks that are still to plan.
func (pop *Population) knows(p *problem.Problem) bool {
	if pop == nil || pop.Len() < min(pop.room(), 8) {
		return false
	}
	known := 0
	for i, old := range places(pop.tasks, len(p.Free), func(i int) string { return p.Name(p.Free[i]) }) {
		if old >= 0 || p.Free[i] >= p.FirstJunction {
			known++
		}
	}
	return 4*known >= 3*len(p.Free)
}
