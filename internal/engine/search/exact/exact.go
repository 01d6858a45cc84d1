// Package exact finds the front of a small problem by branch and bound.
package exact

import (
	"iter"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/sgs"
)

// Branch and bound is tried on problems up to this size. It may take Schedules before the
// search counts as stalled, where a schedule is as many steps as there are tasks.
const (
	maxTasks    = 14
	maxPeriods  = 256
	maxModeSets = 1024
	Schedules   = 400_000
)

// Tree enumerates a small problem's schedules period by period, and cuts off every
// beginning that the front already beats. Once it is complete, the front is exact.
type Tree struct {
	*space.Space
	// resume runs until the worker's job is spent, and reports whether work is left.
	resume   func() (struct{}, bool)
	Close    func()
	pause    func(struct{}) bool
	worker   *space.Worker
	steps    int
	Complete bool

	starts, bounds []int32
	tasks          []int32 // the free ones, without junctions
	unplaced       int
	bookings       *problem.Bookings
	// end is a period by which some best schedule of each trade-off has finished.
	end int32
}

// NewTree returns nil for a problem that is too large, or in which tasks may be blocked.
func NewTree(s *space.Space) *Tree {
	tasks := slices.DeleteFunc(slices.Clone(s.Free), func(task int32) bool { return task >= s.FirstJunction })
	if len(tasks) > maxTasks || s.Span() > maxPeriods || len(s.Resources) > 32 || s.Scarce || !s.Uses(space.BranchAndBound) {
		return nil
	}
	sets := 1
	for _, task := range s.Choosing {
		if sets *= len(s.Useful[task]); sets > maxModeSets {
			return nil
		}
	}
	s = s.Fork()
	tree := &Tree{Space: s, starts: s.NewStarts(), bounds: s.NewStarts(), tasks: tasks, unplaced: len(tasks), bookings: problem.NewBookings(s.Problem), end: s.Now + int32(s.Span())}
	tree.resume, tree.Close = iter.Pull(func(pause func(struct{}) bool) {
		tree.pause = pause
		tree.Complete = tree.choose(s.Choosers)
	})
	return tree
}

// Continue goes on with the enumeration while the worker's job affords its next step.
func (tree *Tree) Continue(w *space.Worker) {
	tree.worker = w
	tree.resume()
	w.Over = w.Over || tree.Complete
}

// choose tries every set of modes for some tasks, and every schedule in each.
func (tree *Tree) choose(tasks []int32) bool {
	if len(tasks) == 0 {
		return tree.extend(tree.Now, 0)
	}
	for _, mode := range tree.Useful[tasks[0]] {
		if tree.Switch(tasks[0], mode); !tree.choose(tasks[1:]) {
			return false
		}
	}
	return true
}

// extend tries every way to go on in a period: to start one more task, from the
// given place in tasks on, or to start no more. It reports false if the search ended.
func (tree *Tree) extend(period int32, from int) bool {
	if tree.steps++; tree.steps%len(tree.Free) == 0 {
		if !tree.reserve(1) {
			return false
		}
		tree.worker.Spent++
	}
	if tree.hopeless(period) {
		return true
	}
	if tree.unplaced == 0 {
		return tree.offer()
	}
	var startable [maxTasks]bool // as the next steps write over the bounds
	for i, task := range tree.tasks {
		startable[i] = i >= from && tree.mayStart(task, period)
	}
	for i, task := range tree.tasks {
		if startable[i] {
			tree.starts[task], tree.unplaced = period, tree.unplaced-1
			tree.bookings.Place(task, period)
			going := tree.extend(period, i+1)
			tree.starts[task], tree.unplaced = problem.Blocked, tree.unplaced+1
			if tree.bookings.Remove(task, period); !going {
				return false
			}
		}
	}
	return period >= tree.end || tree.extend(period+1, 0)
}

// reserve waits for a job that affords so many schedules.
func (tree *Tree) reserve(schedules int64) bool {
	for !tree.worker.Affords(schedules) {
		if !tree.pause(struct{}{}) {
			return false
		}
	}
	return true
}

// mayStart goes by the bounds, so only a lead lets a task start before its predecessor.
func (tree *Tree) mayStart(task, start int32) bool {
	if tree.starts[task] != problem.Blocked || tree.bounds[task] > start || tree.Finish(task, start) > tree.end {
		return false
	}
	for _, arc := range tree.Preds[task] {
		if arc.Task < tree.FirstJunction && tree.starts[arc.Task] == problem.Blocked && tree.After(arc, start+1) > start {
			return false
		}
	}
	return tree.bookings.Earliest(task, start) == start
}

// hopeless reports whether every way to go on breaks a link or is no better than a known plan.
func (tree *Tree) hopeless(period int32) bool {
	for _, task := range tree.Free {
		ready := tree.Ready(task, tree.bounds)
		if tree.bounds[task] = tree.starts[task]; task >= tree.FirstJunction {
			tree.bounds[task] = ready
		} else if tree.starts[task] == problem.Blocked {
			tree.bounds[task] = max(ready, tree.Tasks[task].Head, period)
		} else if tree.starts[task] < ready {
			return true
		}
	}
	best := tree.Timing(tree.bounds)
	best.End, best.Objectives[pareto.Makespan] = max(best.End, tree.Bound.End), max(best.Objectives[pareto.Makespan], tree.Bound.Objectives[pareto.Makespan])
	if end := best.End; end > tree.Now {
		for r, timeline := range tree.bookings.Timelines {
			low, high := timeline.Extremes(tree.Resources[r].Working, end)
			if tree.unplaced > 0 { // only the past is final
				if low, _ = timeline.Extremes(tree.Resources[r].Working, period); tree.Resources[r].Working.Count(int(tree.Now), int(period)) == 0 {
					continue
				}
			}
			best.Objectives[pareto.Imbalance] += tree.Resources[r].Cost * max(0, max(high, tree.Resources[r].MinCeiling)-low)
		}
	}
	return tree.worker.Knows(best)
}

func (tree *Tree) offer() bool {
	if !tree.reserve(2) {
		return false
	}
	w := tree.worker
	w.Adopt(w.Trial, sgs.Genes{Order: tree.Free, Modes: tree.Modes})
	w.Hold(w.Trial, tree.starts)
	return true
}
