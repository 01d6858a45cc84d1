package tuned

import (
	"math"
	"slices"
)

const (
	movesPerPosition = 2
	// The share of moves that may worsen the plan falls from first to last over a walk.
	firstUphill, lastUphill = 0.02, 0.005
	// adaptation is how fast the temperature follows that share.
	adaptation = 0.03
	// reprieve is the fewest jobs that a walk has left after an advance.
	reprieve = 8
)

// walk is one run of simulated annealing on a weighted sum of the objectives. It
// sweeps the order from front to back, so each move decodes only what follows it.
type walk struct {
	// origin is the plan to start from, until the walk has begun. kick moves its ceilings.
	origin *Plan
	kick   bool
	// urgent walks care only for blocked tasks and missed periods.
	urgent  bool
	weights point
	// left and length count jobs.
	left, length int

	plan        *Plan
	cost        float64
	at          int
	temperature float64
}

// prolong gives more jobs to a walk that has just advanced the front.
func (k *walk) prolong() {
	k.left = max(k.left, reprieve)
	k.length = max(k.length, k.left)
}

// anneal continues the job's walk until the quota is spent.
func (w *worker) anneal() {
	k := &w.job.walk
	if k.origin != nil {
		w.setOut(k)
	}
	if !w.affords(1) {
		return
	}
	trial := w.plan.set(k.plan)
	w.job.spent++
	w.forward.Reset(trial.Ceilings)
	w.forward.Place(trial.Order[:k.at], trial.Lags, w.zeros, trial.Starts)
	w.forward.Mark()
	uphill := lastUphill * math.Pow(firstUphill/lastUphill, float64(k.left)/float64(k.length))
	for w.affords(1) {
		for i := 0; i < movesPerPosition && w.affords(1); i++ {
			if m, open := w.propose(trial, k.at); open {
				w.try(k, trial, m, uphill)
			}
		}
		w.advance(k, trial)
	}
	// Even without a new key, the plan may be a better twin.
	w.job.harvest.plans = append(w.job.harvest.plans, new(Plan).set(k.plan))
}

func (w *worker) setOut(k *walk) {
	if k.plan == nil {
		k.plan, k.temperature = &Plan{}, 0.001
	}
	plan := k.plan.set(k.origin)
	k.origin, k.at = nil, 0
	if w.chance(0.5) {
		for _, r := range w.levelled {
			plan.Ceilings[r] = max(plan.Levels[r].High, w.Resources[r].MinCeiling)
		}
	}
	if k.kick {
		w.moveCeilings(plan.Ceilings, plan.Levels)
	}
	if w.chance(0.15) {
		clear(plan.Lags)
	}
	w.decode(plan)
	k.cost = w.cost(k, plan)
}

// advance adds the task at the sweep's position to the marked beginning, or starts a new sweep.
func (w *worker) advance(k *walk, trial *Plan) {
	if k.at+1 < len(trial.Order) {
		w.forward.Rewind()
		w.forward.Place(trial.Order[k.at:k.at+1], trial.Lags, w.zeros, trial.Starts)
		w.forward.Mark()
		k.at++
		return
	}
	// The sweep itself has placed every task once.
	w.job.spent = min(w.job.spent+1, w.job.quota)
	w.Chronological(trial.Order, trial.Starts)
	copy(k.plan.Order, trial.Order)
	w.forward.Reset(trial.Ceilings)
	k.at = 0
}

// try decodes a move that propose has made in trial, and keeps or undoes it.
func (w *worker) try(k *walk, trial *Plan, m move, uphill float64) {
	w.job.spent++
	w.forward.Rewind()
	first, rest := trial.Order[k.at:m.telling], trial.Order[m.telling:]
	fits := w.forward.Place(first, trial.Lags, w.zeros, trial.Starts)
	moved := func(task int32) bool { return trial.Starts[task] != k.plan.Starts[task] }
	if !fits || slices.ContainsFunc(first, moved) {
		k.temperature = min(k.temperature*(1+adaptation*uphill), 1)
		if fits && w.forward.Place(rest, trial.Lags, w.zeros, trial.Starts) && w.accept(k, trial) {
			w.Chronological(trial.Order[k.at:], trial.Starts)
			k.plan.set(trial)
			return
		}
		copy(trial.Starts, k.plan.Starts)
	}
	copy(trial.Order[k.at:m.end], k.plan.Order[k.at:m.end])
	trial.Lags[m.task] = k.plan.Lags[m.task]
}

func (w *worker) accept(k *walk, trial *Plan) bool {
	w.score(trial)
	cost := w.cost(k, trial)
	// A move early in the order shifts more tasks, so its costs are on a larger scale.
	behind := 0.1 + float64(len(trial.Order)-k.at)/float64(len(trial.Order))
	if cost > k.cost+k.temperature*behind*w.rng.ExpFloat64() {
		return false
	}
	if cost > k.cost {
		k.temperature *= 1 - adaptation
	}
	k.cost = cost
	return true
}

// cost is what a walk minimises.
func (w *worker) cost(k *walk, plan *Plan) float64 {
	rank := float64(plan.Missed) + 1e9*float64(plan.Blocked-w.ideal.Blocked)
	if k.urgent {
		return rank / (100 * float64(w.stride))
	}
	return rank + k.weights.dot(plan.smoothed)
}
