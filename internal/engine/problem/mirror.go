package problem

import (
	"slices"

	"evenkeel/internal/engine/profile"
)

// Mirror returns the problem with time running backwards from end, so that the
// serial scheme packs tasks towards the end of the project. Its period 0 is the
// one before end. Beyond now it has the largest capacities, and so blocks nothing:
// a mirrored schedule suggests an order, and only a forward one is feasible.
func (p *Problem) Mirror(end int32) *Problem {
	n := len(p.Tasks)
	m := &Problem{
		Tasks: make([]Task, n), Resources: make([]Resource, len(p.Resources)), Free: slices.Clone(p.Free),
		Preds: make([][]Arc, n), Succs: make([][]Arc, n), template: make([]int32, n),
	}
	slices.Reverse(m.Free)
	for i := range m.Tasks {
		m.Tasks[i].State = Unplannable
	}
	for _, task := range p.Free {
		t := &p.Tasks[task]
		m.Tasks[task] = Task{work: t.work, Demands: t.Demands, Due: noDue}
		for _, arc := range p.Succs[task] {
			gap := arc.gap + p.Tasks[arc.Task].work - t.work
			m.Preds[task] = append(m.Preds[task], Arc{arc.Task, gap})
			m.Succs[arc.Task] = append(m.Succs[arc.Task], Arc{task, gap})
		}
	}
	for _, target := range p.Targets {
		t := &m.Tasks[target.Task]
		t.Release = max(t.Release, end-max(target.Latest, p.Tasks[target.Task].Head)-t.work)
	}
	for i, r := range p.Resources {
		m.Resources[i].Steps = mirrorSteps(r, end)
	}
	m.derive()
	return m
}

func mirrorSteps(r Resource, end int32) (steps []profile.Step) {
	from := int32(0)
	for _, step := range slices.Backward(r.Steps) {
		if step.From < end {
			steps = append(steps, profile.Step{From: from, Capacity: step.Capacity, Used: step.Used})
			from = end - step.From
		}
	}
	steps = append(steps, profile.Step{From: from, Capacity: r.MaxCeiling})
	return slices.CompactFunc(steps, func(a, b profile.Step) bool { return a.Capacity == b.Capacity && a.Used == b.Used })
}
