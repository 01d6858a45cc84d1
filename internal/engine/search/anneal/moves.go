package anneal

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
)

// The shares of the moves; the rest hasten a task.
const (
	delayShare    = 0.2
	postponeShare = 0.28
	modeShare     = 0.3 // of the moves at a task that has a choice, before the others are drawn
	swapShare     = 0.3
)

// move is a change to the order from the sweep's position up to end, or to one task's delay.
type move struct {
	task int32
	end  int
	// telling is how far to decode to know whether the move changes the schedule at all.
	telling int
	// switched says that modes have changed.
	switched bool
}

// propose makes a random move in trial at the sweep's position, unless the one drawn is closed.
func (w annealer) propose(trial *space.Individual, at int) (move, bool) {
	if w.HasChoice(trial.Order[at]) && w.Chance(modeShare) {
		return w.switchMode(trial, at)
	}
	switch draw := w.Rand.Float64(); {
	case draw < delayShare && w.MayDelay():
		return w.changeDelay(trial, at)
	case draw < delayShare+postponeShare:
		return w.postpone(trial, at)
	default:
		return w.hasten(trial, at, draw > 1-swapShare)
	}
}

// switchMode puts the task at the position in another mode. Tasks that are not yet placed pay for it.
func (w annealer) switchMode(trial *space.Individual, at int) (move, bool) {
	task := trial.Order[at]
	mode := w.OtherMode(task)
	if !w.TaskIn(task, mode).Under(trial.Ceilings) {
		return move{}, false
	}
	w.Switch(task, mode)
	unplaced := func(other int32, mode problem.Mode) bool {
		return w.TaskIn(other, mode).Under(trial.Ceilings) && slices.Contains(trial.Order[at+1:], other)
	}
	if !w.RepairBudgets(3, unplaced) && w.Overspent() > trial.Overspent {
		w.Choose(trial.Modes)
		return move{}, false
	}
	return move{task, at + 1, at + 1, true}, true
}

// reach draws a position after at, near ones more often.
func (w annealer) reach(at, n int) int {
	return at + 1 + int(w.Rand.Float64()*w.Rand.Float64()*float64(min(n-at-1, space.MaxReach)))
}

// hasten brings a later task to the position. With swap, the task there takes its place.
func (w annealer) hasten(trial *space.Individual, at int, swap bool) (move, bool) {
	order := trial.Order
	if at+1 == len(order) {
		return move{}, false
	}
draws:
	for range 4 {
		from := w.reach(at, len(order))
		task := order[from]
		if start := trial.Starts[task]; start != problem.Blocked && w.Ready(task, trial.Starts) >= start {
			continue
		}
		for _, other := range order[at:from] {
			if w.Precedes(other, task) {
				continue draws
			}
		}
		copy(order[at+1:from+1], order[at:from])
		order[at], trial.Delays[task] = task, 0
		if swap {
			space.Sink(w.Problem, order, at+1, from)
			return move{task, from + 1, from + 1, false}, true
		}
		return move{task, from + 1, at + 1, false}, true
	}
	return move{}, false
}

// postpone lets later tasks go before the one at the position.
func (w annealer) postpone(trial *space.Individual, at int) (move, bool) {
	if at+1 == len(trial.Order) {
		return move{}, false
	}
	task := trial.Order[at]
	to := space.Sink(w.Problem, trial.Order, at, w.reach(at, len(trial.Order)))
	return move{task, to + 1, to + 1, false}, to > at
}

// changeDelay makes the task at the position wait less, or longer.
func (w annealer) changeDelay(trial *space.Individual, at int) (move, bool) {
	task := trial.Order[at]
	start, delay := trial.Starts[task], &trial.Delays[task]
	m := move{task, at + 1, at + 1, false}
	if *delay > 0 && w.Chance(0.6) {
		*delay = max(0, w.Rand.Int32N(2**delay)-*delay)
		return m, true
	}
	if start == problem.Blocked || task >= w.FirstJunction {
		return m, false
	}
	later := start + 1 + int32(w.Rand.Float64()*w.Rand.Float64()*float64(w.TypicalDuration))
	if at+1 < len(trial.Order) && w.Chance(0.5) {
		// Use changes where another task starts or ends, so line up with one.
		other := trial.Order[w.reach(at, len(trial.Order))]
		if later = trial.Starts[other]; w.Rand.Int32N(2) == 1 {
			later = w.Finish(other, later)
		}
		if w.Rand.Int32N(2) == 1 {
			later = w.StartFor(task, later)
		}
		later = max(start+1, later)
	}
	*delay = later - w.Ready(task, trial.Starts)
	return m, true
}
