// Package exact finds the front of a small problem by branch and bound.
package exact

import (
	"iter"
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/sgs"
)

// Branch and bound is tried on problems up to this size. It may take Schedules before the
// search counts as stalled, where a schedule is as many steps as there are tasks.
const (
	maxTasks   = 14
	maxPeriods = 256
	Schedules  = 400_000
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
	unplaced       int
	// use and capacity are by resource and period from now; lows[t] are the lowest uses before t.
	use, capacity, lows [][]int64
}

// NewTree returns nil for a problem that is too large, or in which tasks may be blocked.
func NewTree(s *space.Space) *Tree {
	periods := int(s.Span())
	if len(s.Free) > maxTasks || periods > maxPeriods || len(s.Resources) > 32 || s.Scarce || !s.Uses(space.BranchAndBound) {
		return nil
	}
	tree := &Tree{Space: s, starts: s.NewStarts(), bounds: s.NewStarts(), unplaced: len(s.Free)}
	for _, r := range s.Resources {
		use, capacity := make([]int64, periods+1), make([]int64, periods+1)
		for _, step := range r.Steps {
			for period := int(step.From - s.Now); period <= periods; period++ {
				use[period], capacity[period] = step.Used, step.Capacity
			}
		}
		tree.use, tree.capacity = append(tree.use, use), append(tree.capacity, capacity)
	}
	for range periods + 2 {
		tree.lows = append(tree.lows, slices.Repeat([]int64{math.MaxInt64}, len(s.Resources)))
	}
	tree.resume, tree.Close = iter.Pull(func(pause func(struct{}) bool) {
		tree.pause = pause
		tree.Complete = tree.extend(0, 0)
	})
	return tree
}

// Continue goes on with the enumeration while the worker's job affords its next step.
func (tree *Tree) Continue(w *space.Worker) {
	tree.worker = w
	tree.resume()
	w.Over = w.Over || tree.Complete
}

// extend tries every way to go on in a period: to start one more task, from the
// given place in Free on, or to start no more. It reports false if the search ended.
func (tree *Tree) extend(period, from int) bool {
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
	for i, task := range tree.Free[from:] {
		if tree.mayStart(task, period) {
			tree.take(task, period, 1)
			going := tree.extend(period, from+i+1)
			if tree.take(task, period, -1); !going {
				return false
			}
		}
	}
	for r, use := range tree.use {
		tree.lows[period+1][r] = min(tree.lows[period][r], use[period])
	}
	return period+2 >= len(tree.lows) || tree.extend(period+1, 0)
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

func (tree *Tree) mayStart(task int32, period int) bool {
	t, start := &tree.Tasks[task], tree.Now+int32(period)
	if tree.starts[task] != problem.Blocked || start < t.Head || int(tree.Finish(task, tree.Now+int32(period))-tree.Now) > len(tree.lows)-2 {
		return false
	}
	for _, arc := range tree.Preds[task] {
		// Only a lead lets a task start before its predecessor.
		if before := tree.starts[arc.Task]; before == problem.Blocked && tree.After(arc, start) >= start || before != problem.Blocked && start < tree.After(arc, before) {
			return false
		}
	}
	for _, d := range t.Demands {
		for at := period; at < int(tree.Finish(task, tree.Now+int32(period))-tree.Now); at++ {
			if tree.use[d.Resource][at]+d.Units > tree.capacity[d.Resource][at] {
				return false
			}
		}
	}
	return true
}

func (tree *Tree) take(task int32, period, sign int) {
	t := &tree.Tasks[task]
	if tree.starts[task], tree.unplaced = tree.Now+int32(period), tree.unplaced-sign; sign < 0 {
		tree.starts[task] = problem.Blocked
	}
	for _, d := range t.Demands {
		for at := period; at < int(tree.Finish(task, tree.Now+int32(period))-tree.Now); at++ {
			tree.use[d.Resource][at] += int64(sign) * d.Units
		}
	}
}

// hopeless reports whether every way to go on breaks a link or is no better than a known plan.
func (tree *Tree) hopeless(period int) bool {
	for _, task := range tree.Free {
		ready := tree.Ready(task, tree.bounds)
		if tree.bounds[task] = tree.starts[task]; tree.starts[task] == problem.Blocked {
			tree.bounds[task] = max(ready, tree.Tasks[task].Head, tree.Now+int32(period))
		} else if tree.starts[task] < ready {
			return true
		}
	}
	best := tree.Timing(tree.bounds)
	best.Objectives[pareto.Makespan] = max(best.Objectives[pareto.Makespan], tree.Bound.Objectives[pareto.Makespan])
	if end := min(int(best.Objectives[pareto.Makespan]-int64(tree.Now)), len(tree.lows)-1); end > 0 {
		for r, use := range tree.use {
			high, low := max(tree.Resources[r].MinCeiling, slices.Max(use[:end])), tree.lows[period][r]
			if tree.unplaced == 0 {
				low = slices.Min(use[:end])
			}
			best.Objectives[pareto.Imbalance] += tree.Resources[r].Cost * max(0, high-low)
		}
	}
	return tree.worker.Finds.Covers(tree.Space, best)
}

func (tree *Tree) offer() bool {
	if !tree.reserve(2) {
		return false
	}
	w := tree.worker
	w.Adopt(w.Trial, sgs.Genes{Order: tree.Free})
	w.Hold(w.Trial, tree.starts)
	return true
}
