package problem

import (
	"slices"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// Durations and gaps are private to this package: whoever needs a time asks here.

// Arc is the links between two free tasks, as a bound between their starts. Task is the other end.
type Arc struct {
	Task int32
	// gap is the least time between the starts, or unless gaps are constant an index into the problem's links.
	gap int32
}

// Work is a task's working periods. It measures the task, and is no distance in time.
func (p *Problem) Work(task int32) int32 { return p.Tasks[task].work }

// Finish is when a task that starts at start ends.
func (p *Problem) Finish(task, start int32) int32 {
	if t := &p.Tasks[task]; t.Working == nil {
		return start + t.work
	}
	return p.Tasks[task].finish(start)
}

func (t *Task) finish(start int32) int32 { return int32(t.Working.Finish(int(start), int(t.work))) }

// Finishes writes the finish of each free task, in the given modes or with nil in the present ones.
func (p *Problem) Finishes(starts []int32, modes []Mode, finishes []int32) {
	for _, task := range p.Free {
		if t := &p.Tasks[task]; t.Working == nil {
			finishes[task] = starts[task] + t.work
		} else {
			finishes[task] = t.finish(starts[task])
		}
	}
	for task, mode := range modes {
		if mode != p.Modes[task] {
			finishes[task] = p.TaskIn(int32(task), mode).finish(starts[task])
		}
	}
}

// StartFor is the latest start with which a task ends by finish.
func (p *Problem) StartFor(task, finish int32) int32 {
	t := &p.Tasks[task]
	return int32(t.Working.Start(int(finish), int(t.work)))
}

// LastWorking is the last tick up to the given one at which a task may start and still has working time enough.
func (p *Problem) LastWorking(task, tick int32) int32 {
	t := &p.Tasks[task]
	before := t.Working.Before(int(tick)+1) - 1
	if !t.Working.Endless() {
		before = min(before, t.Working.Before(worktime.Never)-int(max(1, t.work)))
	}
	return int32(t.Working.Period(before))
}

// After is the earliest start of an arc's successor, given its predecessor's.
func (p *Problem) After(arc Arc, start int32) int32 {
	if p.constantGaps {
		return start + arc.gap
	}
	return p.after(&p.links[arc.gap], start)
}

// Before is the latest start of an arc's predecessor, given its successor's.
func (p *Problem) Before(arc Arc, start int32) int32 {
	if p.constantGaps {
		return start - arc.gap
	}
	return p.before(&p.links[arc.gap], start)
}

// Ready is the earliest start that a free task's release, predecessors and working time allow,
// or Blocked if a predecessor is.
func (p *Problem) Ready(task int32, starts []int32) int32 { return p.ReadyAfter(task, starts, nil) }

// ReadyAfter is Ready, and quicker for a caller that has the predecessors' finishes.
func (p *Problem) ReadyAfter(task int32, starts, finishes []int32) int32 {
	t := &p.Tasks[task]
	ready, first := t.Release, t.Start
	for _, arc := range p.Preds[task] {
		switch start := starts[arc.Task]; {
		case start == Blocked:
			return Blocked
		case p.constantGaps:
			ready = max(ready, start+arc.gap)
		case finishes != nil && p.links[arc.gap].direct:
			ready = max(ready, finishes[arc.Task]+p.links[arc.gap].lag)
		case finishes != nil && p.links[arc.gap].fromFinish:
			ready = max(ready, p.afterEnd(&p.links[arc.gap], finishes[arc.Task]))
		case !t.earliestOf:
			ready = max(ready, p.after(&p.links[arc.gap], start))
		case p.links[arc.gap].lag != orderOnly:
			first = min(first, start)
		}
	}
	switch {
	case t.earliestOf:
		return first
	case t.Working != nil:
		ready = int32(t.Working.First(int(ready)))
	}
	if ready > project.MaxHorizon {
		return Blocked
	}
	return ready
}

// LastStarts returns, for each free task, a start after which it or its successors cannot end by end.
func (p *Problem) LastStarts(end int32) []int32 {
	last := make([]int32, len(p.Tasks))
	for _, task := range slices.Backward(p.Free) {
		if last[task] = p.StartFor(task, end); task >= p.FirstJunction {
			last[task] = worktime.Never
		}
		for _, arc := range p.Succs[task] {
			// A chain may run through a task that ends up blocked.
			if !p.Scarce && !p.Tasks[arc.Task].earliestOf {
				last[task] = min(last[task], p.Before(arc, last[arc.Task]))
			}
		}
	}
	return last
}

// MeanDuration is the free tasks' mean duration and at least 1: the natural size of a shift in time.
func (p *Problem) MeanDuration() int32 {
	var sum int64
	for _, task := range p.Free {
		var work int64
		for t := range p.variantsOf(task) {
			work += int64(t.work)
		}
		sum += work / int64(max(1, len(p.PossibleModes(task))))
	}
	return int32(max(1, sum/int64(max(1, len(p.Free)))))
}

// Rigid is the problem as the fast paths see it, which do their own arithmetic:
// a task takes the same time wherever it starts, and in given modes an arc is a constant gap.
type Rigid struct{ *Problem }

// Rigid opens a problem that IsRigid to a fast path.
func (p *Problem) Rigid() Rigid { return Rigid{p} }

// IsRigid reports whether the fast paths may be used.
func (p *Problem) IsRigid() bool { return p.rigid }

// Duration is the time from a task's start to its finish.
func (r Rigid) Duration(task int32) int32 { return r.Tasks[task].work }

// Gap is the least time from the start of an arc's predecessor to that of its successor, in a problem without modes.
func (Rigid) Gap(arc Arc) int32 { return arc.gap }

// Link gives an arc as the least time from one end of its predecessor to one of its successor, in whatever modes.
func (r Rigid) Link(arc Arc) (fromFinish, toFinish bool, lag int32) {
	if r.constantGaps {
		return false, false, arc.gap
	}
	l := &r.links[arc.gap]
	return l.fromFinish, l.toFinish, l.lag
}
