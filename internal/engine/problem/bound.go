package problem

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
)

// Ideal returns a score that no schedule beats in any part. Tasks that might be
// blocked are left out of it.
func (p *Problem) Ideal() Score {
	p, heads := p.Fork(), p.NewStarts()
	for _, task := range p.Free {
		if modes := p.PossibleModes(task); modes != nil {
			end := func(mode Mode) int32 { t := p.TaskIn(task, mode); return t.finish(t.Head) }
			p.Switch(task, slices.MinFunc(modes, func(a, b Mode) int { return cmp.Compare(end(a), end(b)) }))
		}
		if !p.mayLackRoom(task) && p.Ready(task, heads) != Blocked {
			heads[task] = p.Tasks[task].Head
		}
	}
	ideal := p.Timing(heads)
	ideal.Blocked, ideal.Overspent = p.fixed.Blocked, 0
	for _, left := range p.MostUnspent(heads) {
		ideal.Overspent -= min(left, 0)
	}
	if p.HasModes() && slices.ContainsFunc(p.Targets, func(t Target) bool { return t.link != nil }) {
		ideal.Missed = p.fixed.Missed // the mode that ends first need not start first
	}
	if bound := int32(p.workBound(heads)); bound > ideal.End {
		ideal.End, ideal.Objectives[pareto.Makespan] = bound, int64(p.End(bound))
	}
	return ideal
}

// LowerBound is a makespan that no schedule beats: the longest chain of links, or
// the time that a resource needs for its work.
func (p *Problem) LowerBound() int32 { return int32(p.Ideal().Objectives[pareto.Makespan]) }

// workBound tries each head as a threshold: the tasks that cannot start before
// it need their work's worth of periods, and then the shortest of their tails.
func (p *Problem) workBound(heads []int32) int64 {
	tasks := slices.DeleteFunc(slices.Clone(p.Free), func(task int32) bool { return heads[task] == Blocked })
	for _, task := range tasks {
		for t := range p.variantsOf(task) {
			heads[task] = min(heads[task], t.Head)
		}
	}
	slices.SortFunc(tasks, func(a, b int32) int { return cmp.Compare(heads[b], heads[a]) })
	type load struct {
		periods, remainder int64 // work so far, divided by the capacity so that it cannot overflow
		after              int32
	}
	loads := make([]load, len(p.Resources))
	for i := range loads {
		loads[i].after = math.MaxInt32
	}
	var bound int64
	for _, task := range tasks {
		t := &p.Tasks[task]
		after := t.tail - t.work
		if p.Scarce || !p.constantGaps { // the tail may run through a task that ends up blocked
			after = 0
		}
		for _, d := range t.Demands {
			l, capacity := &loads[d.Resource], p.Resources[d.Resource].MaxCeiling
			work := int64(math.MaxInt64)
			for t := range p.variantsOf(task) {
				work = min(work, l.remainder+t.Units(d.Resource)*int64(t.work))
			}
			if work == l.remainder {
				continue
			}
			l.periods, l.remainder, l.after = l.periods+work/capacity, work%capacity, min(l.after, after)
			bound = max(bound, int64(heads[task])+l.periods+min(l.remainder, 1)+int64(l.after))
		}
	}
	return bound
}
