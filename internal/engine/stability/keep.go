package stability

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/internal/engine/problem"
)

// keepSteps bounds the placements that are tried for predecessors. Past it, a task that still needs some yields.
const keepSteps = 100_000

// Kept is the part of a schedule that holds some tasks where they were.
type Kept struct {
	// Solution has starts for those tasks and for all that they follow, and problem.Blocked for the other free ones.
	problem.Solution
	// Tasks says which have kept their start and mode.
	Tasks []bool
}

// Keep holds the wanted tasks to the last plan as far as that is possible. In a clash the later start
// yields, then the larger index. Wanted tasks are free, and their last start is not before now.
func Keep(p *problem.Problem, last problem.Solution, wanted []bool) Kept {
	p = p.Fork()
	p.Choose(problem.Completed(last.Modes, p.Modes))
	k := keeper{
		p: p, earlier: slices.Clone(last.Starts), earlierModes: last.Modes, starts: p.NewStarts(),
		firm: problem.NewBookings(p), hoped: problem.NewBookings(p), steps: keepSteps,
	}
	for _, task := range p.Free {
		if task >= p.FirstJunction {
			k.earlier[task] = p.Ready(task, k.earlier)
		}
	}
	order := slices.DeleteFunc(k.byPriority(), func(task int32) bool { return !wanted[task] })
	for _, task := range order {
		k.hoped.Place(task, k.earlier[task])
	}
	kept := make([]bool, len(p.Tasks))
	for _, task := range order {
		k.hoped.Remove(task, k.earlier[task])
		kept[task] = slices.ContainsFunc(k.modes(task, false), func(mode problem.Mode) bool { return k.keep(task, mode) })
	}
	return Kept{problem.Solution{Starts: k.starts, Modes: p.Modes}, kept}
}

type keeper struct {
	p            *problem.Problem
	earlier      []int32
	earlierModes []problem.Mode
	starts       []int32
	// firm holds what has a start, and hoped also the wanted tasks whose turn has not come.
	firm, hoped *problem.Bookings
	trail       []int32 // what the present try has placed
	steps       int
}

// haste is how far a predecessor that is not kept goes to make way for a task that is.
type haste int

const (
	nearEarlier haste = iota // not before its earlier start
	soonest
	ruthless // in any mode, and in the place of tasks with less priority
)

// byPriority puts what takes no time first among equal starts, so that it does not hold its successors back.
func (k *keeper) byPriority() []int32 {
	order, ranks := slices.Clone(k.p.Free), make([]int32, len(k.p.Tasks))
	slices.SortFunc(order, func(a, b int32) int {
		return cmp.Or(cmp.Compare(k.earlier[a], k.earlier[b]), cmp.Compare(min(k.p.Work(a), 1), min(k.p.Work(b), 1)), cmp.Compare(a, b))
	})
	for rank, task := range order {
		ranks[task] = int32(rank)
	}
	return k.p.OrderBy(ranks)
}

// modes lists those to try: the earlier one if it is known and must do. A task without a choice has NoMode.
func (k *keeper) modes(task int32, all bool) []problem.Mode {
	switch possible := k.p.PossibleModes(task); {
	case possible == nil:
		return []problem.Mode{problem.NoMode}
	case all || k.earlierModes[task] == problem.NoMode:
		return possible
	}
	return k.earlierModes[task : task+1]
}

func (k *keeper) take(task int32, mode problem.Mode) {
	if mode != problem.NoMode {
		k.p.Switch(task, mode)
	}
}

// keep places a task at its earlier start, and what it follows before it, or else changes nothing.
func (k *keeper) keep(task int32, mode problem.Mode) bool {
	start := k.earlier[task]
	if k.take(task, mode); start < k.p.Tasks[task].Head || k.firm.Earliest(task, start) != start {
		return false
	}
	for h := range ruthless + 1 {
		k.trail = k.trail[:0]
		k.place(task, start)
		if ready := k.ready(task, h); ready != problem.Blocked && ready <= start {
			return true
		}
		for _, placed := range k.trail {
			k.firm.Remove(placed, k.starts[placed])
			k.hoped.Remove(placed, k.starts[placed])
			k.starts[placed] = problem.Blocked
		}
	}
	return false
}

func (k *keeper) place(task, start int32) {
	k.firm.Place(task, start)
	k.hoped.Place(task, start)
	k.starts[task], k.trail = start, append(k.trail, task)
}

// ready places the predecessors that have no start yet, and returns when they let a task start, or problem.Blocked.
func (k *keeper) ready(task int32, h haste) int32 {
	p := k.p
	// Where nothing can be blocked, a summary's start needs only its first task.
	if _, isStart := p.FirstOf(task); isStart && !p.Scarce && len(p.Preds[task]) > 0 {
		first := slices.MinFunc(p.Preds[task], func(a, b problem.Arc) int { return cmp.Compare(k.likely(a.Task), k.likely(b.Task)) }).Task
		if !k.provide(first, h) {
			return problem.Blocked
		}
		return min(p.Tasks[task].Start, k.starts[first])
	}
	for _, arc := range p.Preds[task] {
		if !k.provide(arc.Task, h) {
			return problem.Blocked
		}
	}
	return p.Ready(task, k.starts)
}

func (k *keeper) likely(task int32) int32 {
	if k.starts[task] != problem.Blocked {
		return k.starts[task]
	}
	return max(k.earlier[task], k.p.Tasks[task].Head)
}

// provide gives a predecessor a start, in the mode that ends first, unless it has one.
func (k *keeper) provide(task int32, h haste) bool {
	if k.starts[task] != problem.Blocked {
		return true
	}
	bookings := k.hoped
	if h == ruthless {
		bookings = k.firm
	}
	start, finish, best := problem.Blocked, int32(math.MaxInt32), problem.NoMode
	for _, mode := range k.modes(task, h == ruthless) {
		if k.steps--; k.steps < 0 {
			break
		}
		k.take(task, mode)
		from := k.ready(task, h)
		if from == problem.Blocked {
			continue
		}
		if h == nearEarlier && task < k.p.FirstJunction {
			from = max(from, k.earlier[task])
		}
		if at := bookings.Earliest(task, from); at != problem.Blocked && k.p.Finish(task, at) < finish {
			start, finish, best = at, k.p.Finish(task, at), mode
		}
	}
	if start != problem.Blocked {
		k.take(task, best)
		k.place(task, start)
	}
	return start != problem.Blocked
}
