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
	heads := p.NewStarts()
	for _, task := range p.Free {
		if !p.mayLackRoom(task) && p.Ready(task, heads) != Blocked {
			heads[task] = p.Tasks[task].Head
		}
	}
	ideal := p.Timing(heads)
	ideal.Blocked = p.fixed.Blocked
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
		after := t.tail - t.work // 0 unless the problem is rigid
		if p.Scarce {            // the tail may run through a task that ends up blocked
			after = 0
		}
		for _, d := range t.Demands {
			l, capacity := &loads[d.Resource], p.Resources[d.Resource].MaxCeiling
			work := l.remainder + d.Units*int64(t.work)
			l.periods, l.remainder, l.after = l.periods+work/capacity, work%capacity, min(l.after, after)
			bound = max(bound, int64(t.Head)+l.periods+min(l.remainder, 1)+int64(l.after))
		}
	}
	return bound
}
