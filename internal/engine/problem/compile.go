package problem

import (
	"slices"

	"evenkeel/internal/format/project"
)

// Compile works out what facts, pins and capacities decide, and indexes the rest.
func Compile(m *project.Model) *Problem {
	n := len(m.Tasks)
	p := &Problem{
		Model: m, Now: int32(m.Now), Tasks: make([]Task, n),
		Preds: make([][]Arc, n), Succs: make([][]Arc, n), template: make([]int32, n),
	}
	for i := range m.Tasks {
		p.Tasks[i] = compileTask(&m.Tasks[i], m.Now)
	}
	p.compileResources()
	p.linkFreeTasks()
	p.collectTargets()
	p.derive()
	return p
}

// derive derives what follows from the tasks, arcs and steps.
func (p *Problem) derive() {
	for _, task := range slices.Backward(p.Free) {
		t := &p.Tasks[task]
		t.tail = t.work
		for _, arc := range p.Succs[task] {
			t.tail = max(t.tail, arc.gap+p.Tasks[arc.Task].tail)
			p.Leads = p.Leads || arc.gap < 0
		}
	}
	p.boundCeilings()
	p.scoreFixed()
	p.Footprint = p.measure()
}

func compileTask(source *project.Task, now int) Task {
	t := Task{work: int32(source.Duration), Release: int32(max(now, source.Release)), Due: noDue}
	if source.Due != project.Unset {
		t.Due, t.Weight = int32(source.Due), int64(source.Weight)
	}
	start, finish := source.ActualStart, source.ActualFinish
	switch {
	case finish != project.Unset:
		t.State = Done
		if start == project.Unset {
			start = max(0, finish-source.Duration)
		}
	case start != project.Unset && source.Duration == 0:
		t.State, finish = Done, start
	case start != project.Unset:
		t.State, finish = Running, max(start+source.Duration, now+1)
	case source.Pinned != project.Unset:
		t.State, start = Pinned, max(source.Pinned, now)
		finish = start + source.Duration
	default:
		return t
	}
	t.Start, t.work = int32(start), int32(finish-start)
	return t
}

// scoreFixed scores the tasks that are the same in every schedule.
func (p *Problem) scoreFixed() {
	for i := range p.Tasks {
		t := &p.Tasks[i]
		p.template[i] = Blocked
		if t.State.Fixed() {
			p.template[i] = t.Start
			p.fixed.add(t, t.Start+t.work)
			if t.State == Done {
				p.incurred += t.tardiness(t.Start + t.work)
			}
		} else if t.State == Unplannable {
			p.fixed.Blocked++
		}
	}
}
