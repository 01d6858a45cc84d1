package problem

import "evenkeel/internal/format/project"

// Durations and gaps are private to this package: whoever needs a time asks here.

// Arc is the links between two free tasks, as a bound between their starts. Task is the other end.
type Arc struct {
	Task int32
	gap  int32
}

// Work is a task's working periods. It measures the task, and is no distance in time.
func (p *Problem) Work(task int32) int32 { return p.Tasks[task].work }

// Finish is when a task that starts at start ends.
func (p *Problem) Finish(task, start int32) int32 { return start + p.Tasks[task].work }

// StartFor is the latest start with which a task ends by finish.
func (p *Problem) StartFor(task, finish int32) int32 { return finish - p.Tasks[task].work }

// After is the earliest start of an arc's successor, given its predecessor's.
func (p *Problem) After(arc Arc, start int32) int32 { return start + arc.gap }

// Before is the latest start of an arc's predecessor, given its successor's.
func (p *Problem) Before(arc Arc, start int32) int32 { return start - arc.gap }

// Ready is the earliest start that a free task's release and predecessors allow,
// or Blocked if a predecessor is.
func (p *Problem) Ready(task int32, starts []int32) int32 {
	ready := p.Tasks[task].Release
	for _, arc := range p.Preds[task] {
		if starts[arc.Task] == Blocked {
			return Blocked
		}
		ready = max(ready, p.After(arc, starts[arc.Task]))
	}
	return ready
}

// LastStart is the latest start with which a free task and its successors end by end.
func (p *Problem) LastStart(task, end int32) int32 {
	if p.Scarce { // its tail may run through a blocked task
		return p.StartFor(task, end)
	}
	return end - p.Tasks[task].tail
}

// Leeway is the number of periods by which a task comes later than one of its
// links asks; it is negative for a broken link. Neither end is blocked.
func (p *Problem) Leeway(link project.Link, task int32, starts []int32) int32 {
	return starts[task] - starts[link.Task] - p.gap(link, task)
}

// MeanDuration is the free tasks' mean duration and at least 1: the natural size of a shift in time.
func (p *Problem) MeanDuration() int32 {
	var sum int64
	for _, task := range p.Free {
		sum += int64(p.Work(task))
	}
	return int32(max(1, sum/int64(max(1, len(p.Free)))))
}

// Rigid is the problem as the fast paths see it, which do their own arithmetic:
// a task takes the same time wherever it starts, and an arc is a constant gap.
type Rigid struct{ *Problem }

// Rigid opens the problem to a fast path.
func (p *Problem) Rigid() Rigid { return Rigid{p} }

// Duration is the time from a task's start to its finish.
func (r Rigid) Duration(task int32) int32 { return r.Tasks[task].work }

// Gap is the least time from the start of an arc's predecessor to that of its successor.
func (Rigid) Gap(arc Arc) int32 { return arc.gap }
