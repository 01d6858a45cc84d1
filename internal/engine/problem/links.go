package problem

import (
	"cmp"
	"slices"

	"evenkeel/internal/format/project"
)

// gap is the least time from the predecessor's start to the start of task.
func (p *Problem) gap(link project.Link, task int32) int32 {
	gap := int32(link.Lag)
	if link.Type.FromFinish() {
		gap += p.Work(int32(link.Task))
	}
	if link.Type.ToFinish() {
		gap -= p.Work(task)
	}
	return gap
}

// linkFreeTasks builds the arcs, and sets aside the tasks that fit nowhere even alone.
func (p *Problem) linkFreeTasks() {
	bookings := NewBookings(p)
	for _, task := range topologicalOrder(p.Model) {
		t := &p.Tasks[task]
		if t.State != Free {
			continue
		}
		arcs, plannable := p.arcsInto(task)
		t.Head = t.Release
		for _, arc := range arcs {
			t.Head = max(t.Head, p.Tasks[arc.Task].Head+arc.gap)
		}
		if t.Head = bookings.Earliest(task, t.Head); !plannable || t.Head == Blocked {
			t.State = Unplannable
			continue
		}
		p.Scarce = p.Scarce || p.needsWindow(task)
		p.Free = append(p.Free, task)
		p.Preds[task] = arcs
		for _, arc := range arcs {
			p.Succs[arc.Task] = append(p.Succs[arc.Task], Arc{task, arc.gap})
		}
	}
}

// arcsInto returns a free task's arcs, and folds its fixed predecessors into its release.
func (p *Problem) arcsInto(task int32) (arcs []Arc, plannable bool) {
	t := &p.Tasks[task]
	for _, link := range p.Model.Tasks[task].After {
		switch before := &p.Tasks[link.Task]; before.State {
		case Unplannable:
			return nil, false
		case Free:
			arcs = append(arcs, Arc{int32(link.Task), p.gap(link, task)})
		default:
			t.Release = max(t.Release, before.Start+p.gap(link, task))
		}
	}
	slices.SortFunc(arcs, func(a, b Arc) int { return cmp.Or(cmp.Compare(a.Task, b.Task), cmp.Compare(b.gap, a.gap)) })
	return slices.CompactFunc(arcs, func(a, b Arc) bool { return a.Task == b.Task }), true
}

// needsWindow reports whether a task asks for more than a resource has outside its windows.
func (p *Problem) needsWindow(task int32) bool {
	return slices.ContainsFunc(p.Tasks[task].Demands, func(d Demand) bool {
		steps := p.Resources[d.Resource].Steps
		return d.Units > steps[len(steps)-1].Capacity
	})
}

func topologicalOrder(m *project.Model) []int32 {
	waiting, followers := make([]int, len(m.Tasks)), make([][]int32, len(m.Tasks))
	order := make([]int32, 0, len(m.Tasks))
	for i := range m.Tasks {
		if waiting[i] = len(m.Tasks[i].After); waiting[i] == 0 {
			order = append(order, int32(i))
		}
		for _, link := range m.Tasks[i].After {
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

func (p *Problem) collectTargets() {
	for i := range p.Tasks {
		task, source := int32(i), &p.Model.Tasks[i]
		if source.Deadline != project.Unset && p.Tasks[i].State != Done {
			p.addTarget(task, int32(source.Deadline)-p.Work(task))
		}
		if p.Tasks[i].State == Pinned {
			for _, link := range source.After {
				p.addTarget(int32(link.Task), p.Tasks[i].Start-p.gap(link, task))
			}
		}
	}
}

func (p *Problem) addTarget(task, latest int32) {
	switch t := &p.Tasks[task]; {
	case t.State == Free:
		p.Targets = append(p.Targets, Target{task, latest})
	case t.State.Fixed():
		p.fixed.Missed += int64(max(0, t.Start-latest))
	}
}
