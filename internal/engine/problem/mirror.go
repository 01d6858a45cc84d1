package problem

import (
	"slices"

	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/worktime"
)

// Mirror returns the problem with time running backwards from end, so that the
// serial scheme packs tasks towards the end of the project. Its period 0 is the
// one before end. Beyond now it has the largest capacities, and so blocks nothing:
// a mirrored schedule suggests an order, and only a forward one is feasible.
// It is a fork, and its junctions may be held back like tasks.
func (p *Problem) Mirror(end int32) *Problem {
	p, n := p.Fork(), len(p.Tasks)
	p.refreshChoosers() // so that it is the same in whatever modes p is
	m := &Problem{
		Tasks: make([]Task, n), FirstJunction: int32(n), Resources: make([]Resource, len(p.Resources)), Free: slices.Clone(p.Free),
		Preds: make([][]Arc, n), Succs: make([][]Arc, n), template: slices.Repeat([]int32{Blocked}, n), rigid: p.rigid, constantGaps: p.constantGaps, plain: p.rigid,
		choice: choice{Choosers: p.Choosers, Modes: slices.Clone(p.Modes), Variants: slices.Clone(p.Variants), variants: make([]variant, len(p.variants)), first: p.first, possible: p.possible},
	}
	if !p.rigid {
		m.fixed.End = end // its passes may begin that far in
	}
	slices.Reverse(m.Free)
	for i := range m.Tasks {
		m.Tasks[i].State = Unplannable
	}
	mirrored := map[*worktime.Set]*worktime.Set{nil: nil}
	mirror := func(set *worktime.Set) *worktime.Set {
		if _, known := mirrored[set]; !known {
			mirrored[set] = set.Mirror(int(end))
		}
		return mirrored[set]
	}
	mirrorOf := func(variant int32) *Task {
		if int(variant) < n {
			return &m.Tasks[variant]
		}
		return &m.variants[int(variant)-n].Task
	}
	for _, task := range p.Free {
		t := &p.Tasks[task]
		for variant := range p.EachMode(task) {
			if *mirrorOf(variant) = (Task{work: t.work, Demands: t.Demands, Due: noDue}); t.work > 0 {
				mirrorOf(variant).Working = mirror(t.Working)
			}
		}
		for _, arc := range p.Succs[task] {
			gap := arc.gap + p.Tasks[arc.Task].work - t.work
			if !p.constantGaps {
				l := p.links[arc.gap]
				// Of the starts that may be a summary's first, the likeliest stands for all.
				if next := &p.Tasks[l.to]; next.earliestOf && t.Head > next.Head {
					l.lag = orderOnly
				}
				gap, m.links = int32(len(m.links)), append(m.links, link{l.to, l.from, !l.toFinish, !l.fromFinish, l.lag, mirror(l.calendar), !l.toFinish && l.fromFinish && l.calendar == nil})
			}
			m.Preds[task] = append(m.Preds[task], Arc{arc.Task, gap})
			m.Succs[arc.Task] = append(m.Succs[arc.Task], Arc{task, gap})
		}
	}
	for i := range p.Targets {
		target := &p.Targets[i]
		for variant := range p.EachMode(target.Task) {
			t := mirrorOf(variant)
			t.Release = max(t.Release, end-p.Finish(target.Task, max(target.Latest, p.Tasks[target.Task].Head)))
		}
	}
	m.refreshChoosers()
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
