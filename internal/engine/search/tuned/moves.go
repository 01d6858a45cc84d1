package tuned

import "evenkeel/internal/engine/schedule"

// The shares of the moves; the rest hasten a task. maxReach is in positions.
const (
	lagShare      = 0.2
	postponeShare = 0.28
	swapShare     = 0.3
	maxReach      = 40
)

// move is a change to the order from the sweep's position up to end, or to one task's lag.
type move struct {
	task int32
	end  int
	// telling is how far to decode to know whether the move changes the schedule at all.
	telling int
}

// propose makes a random move in trial at the sweep's position, unless the one drawn is closed.
func (w *worker) propose(trial *Plan, at int) (move, bool) {
	switch draw := w.rng.Float64(); {
	case draw < lagShare && w.delays():
		return w.relag(trial, at)
	case draw < lagShare+postponeShare:
		return w.postpone(trial, at)
	default:
		return w.hasten(trial, at, draw > 1-swapShare)
	}
}

// reach draws a position after at, near ones more often.
func (w *worker) reach(at, n int) int {
	return at + 1 + int(w.rng.Float64()*w.rng.Float64()*float64(min(n-at-1, maxReach)))
}

// hasten brings a later task to the position. With swap, the task there takes its place.
func (w *worker) hasten(trial *Plan, at int, swap bool) (move, bool) {
	order := trial.Order
	if at+1 == len(order) {
		return move{}, false
	}
draws:
	for range 4 {
		from := w.reach(at, len(order))
		task := order[from]
		if start := trial.Starts[task]; start != schedule.Blocked && w.Ready(task, trial.Starts) >= start {
			continue
		}
		for _, other := range order[at:from] {
			if w.Precedes(other, task) {
				continue draws
			}
		}
		copy(order[at+1:from+1], order[at:from])
		order[at], trial.Lags[task] = task, 0
		if swap {
			sink(w.Problem, order, at+1, from)
			return move{task, from + 1, from + 1}, true
		}
		return move{task, from + 1, at + 1}, true
	}
	return move{}, false
}

// postpone lets later tasks go before the one at the position.
func (w *worker) postpone(trial *Plan, at int) (move, bool) {
	if at+1 == len(trial.Order) {
		return move{}, false
	}
	task := trial.Order[at]
	to := sink(w.Problem, trial.Order, at, w.reach(at, len(trial.Order)))
	return move{task, to + 1, to + 1}, to > at
}

// sink moves the task at a position back to another, or until it meets a successor.
func sink(p *schedule.Problem, order []int32, at, to int) int {
	task := order[at]
	for ; at < to && !p.Precedes(task, order[at+1]); at++ {
		order[at] = order[at+1]
	}
	order[at] = task
	return at
}

// relag makes the task at the position wait less, or longer.
func (w *worker) relag(trial *Plan, at int) (move, bool) {
	task := trial.Order[at]
	start, lag := trial.Starts[task], &trial.Lags[task]
	m := move{task, at + 1, at + 1}
	if *lag > 0 && w.chance(0.6) {
		*lag = max(0, w.rng.Int32N(2**lag)-*lag)
		return m, true
	}
	if start == schedule.Blocked {
		return m, false
	}
	later := start + 1 + int32(w.rng.Float64()*w.rng.Float64()*float64(w.stride))
	if at+1 < len(trial.Order) && w.chance(0.5) {
		// Use changes where another task starts or ends, so line up with one.
		other := trial.Order[w.reach(at, len(trial.Order))]
		edge := trial.Starts[other] + w.rng.Int32N(2)*w.Tasks[other].Duration
		later = max(start+1, edge-w.rng.Int32N(2)*w.Tasks[task].Duration)
	}
	*lag = later - w.Ready(task, trial.Starts)
	return m, true
}
