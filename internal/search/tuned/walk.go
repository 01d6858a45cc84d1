package tuned

import (
	"math"

	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// walk is one run of simulated annealing on a weighted sum of the objectives. It
// sweeps the order from front to back, so each move decodes only what follows it.
type walk struct {
	// origin is the plan to start from, until the walk has begun.
	origin *Plan
	// urgent walks care only for blocked tasks and missed periods.
	kick    bool
	urgent  bool
	weights point
	// left and length count jobs.
	left, length int

	plan        *Plan
	cost        float64
	at          int
	temperature float64
	// patience is how far the starts may slip in all before a move is abandoned.
	patience float64
}

// anneal continues the job's walk until the quota is spent.
func (w *worker) anneal() {
	k := &w.job.walk
	if k.origin != nil {
		w.setOut(k)
	}
	trial := w.plan.set(k.plan)
	w.forward.Reset(trial.Ceilings)
	w.forward.Place(trial.Order[:k.at], trial.Lags, w.zeros, trial.Starts)
	w.forward.Mark()
	// The share of moves that may worsen the plan falls as the walk goes on.
	share := float64(k.left) / float64(k.length)
	uphill := knob("p1", 0.003) * math.Pow(knob("p0", 0.02)/knob("p1", 0.003), share)
	per := int(knob("per", 3))
	for idle := 0; w.more(); idle++ {
		before := w.job.spent
		for range per {
			if m, ok := w.propose(k, trial); ok && w.more() {
				w.try(k, trial, m, uphill)
			}
		}
		w.advance(k, trial)
		if w.job.spent > before {
			idle = 0
		} else if idle > 4*len(trial.Order) && w.more() {
			// No move is open, as in a chain. The quota still has to run out.
			w.job.spent++
		}
	}
	w.job.harvest.plans = append(w.job.harvest.plans, new(Plan).set(k.plan))
}

func (w *worker) setOut(k *walk) {
	if k.plan == nil {
		k.plan = &Plan{}
		k.patience = float64(8 * w.stride)
	}
	plan := k.plan.set(k.origin)
	k.origin, k.at = nil, 0
	if w.chance(knob("tighten", 0.5)) {
		for _, r := range w.levelled {
			plan.Ceilings[r] = max(plan.Levels[r].High, w.Resources[r].MinCeiling)
		}
	}
	if k.kick {
		w.moveCeilings(plan.Ceilings, plan.Levels)
	}
	if w.chance(knob("wclear", 0.2)) {
		clear(plan.Lags)
	}
	w.decode(plan, w.zeros)
	k.cost = w.cost(k, plan)
	if k.temperature == 0 {
		k.temperature = 0.001
	}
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
	w.Chronological(trial.Order, trial.Starts)
	copy(k.plan.Order, trial.Order)
	w.forward.Reset(trial.Ceilings)
	k.at = 0
}

// try decodes a move that propose has made in trial, and keeps or undoes it.
func (w *worker) try(k *walk, trial *Plan, m move, uphill float64) {
	w.job.spent++
	end, slip, outcome := w.decodeMove(k, trial, m)
	accepted := false
	stat := int(outcome)
	defer func() { Stats[m.kind][stat][0]++; Stats[m.kind][stat][1] += end - k.at }()
	if outcome == complete {
		w.score(trial)
		cost := w.cost(k, trial)
		accepted = cost <= k.cost+k.temperature*w.rng.ExpFloat64()*(w.kFlat+float64(len(trial.Order)-k.at)/float64(len(trial.Order)))
		if accepted {
			stat = 3
			if cost < k.cost {
				stat = 4
			} else if cost > k.cost {
				stat = 5
			}
		}
		if accepted && cost > k.cost {
			k.temperature *= 0.97
		}
		if accepted {
			k.cost = cost
		}
	}
	if outcome != unchanged {
		k.temperature = min(k.temperature*(1+0.03*uphill), 1)
	}
	switch {
	case accepted:
		if slip > k.patience*w.kSlip {
			k.patience *= 1.05
		} else {
			k.patience = max(k.patience*0.995, float64(w.stride))
		}
		w.Chronological(trial.Order[k.at:], trial.Starts)
		k.plan.set(trial)
	case outcome == unchanged && trial.Lags[m.task] < k.plan.Lags[m.task]:
		k.plan.Lags[m.task] = trial.Lags[m.task]
		fallthrough
	default:
		for _, task := range trial.Order[k.at:end] {
			trial.Starts[task] = k.plan.Starts[task]
		}
		copy(trial.Order[k.at:m.end], k.plan.Order[k.at:m.end])
		trial.Lags[m.task] = k.plan.Lags[m.task]
	}
}

type outcome uint8

const (
	complete outcome = iota
	unchanged
	abandoned
)

// decodeMove places the tasks from the sweep's position on, a few at a time, and
// gives up when the move has changed nothing or has pushed too many tasks back.
func (w *worker) decodeMove(k *walk, trial *Plan, m move) (end int, slip float64, _ outcome) {
	order, old := trial.Order, k.plan.Starts
	w.forward.Rewind()
	var drift, worst int64
	var changed int32
	for from, to := k.at, m.telling; from < len(order); from, to = to, min(len(order), to+w.kChunk) {
		if !w.forward.Place(order[from:to], trial.Lags, w.zeros, trial.Starts) {
			return to, 0, abandoned
		}
		for _, task := range order[from:to] {
			shift := trial.Starts[task] - old[task]
			drift, changed = drift+int64(shift), changed|shift
		}
		if changed == 0 {
			return to, 0, unchanged
		}
		if to < len(order) {
			if worst = max(worst, drift); float64(drift) > k.patience && w.uses(EarlyExit) && !k.urgent {
				return to, 0, abandoned
			}
		}
	}
	return len(order), float64(worst), complete
}

// cost is what a walk minimises. Whole units of imbalance hide progress, so it also
// counts how long each resource stays at its lowest and highest use.
func (w *worker) cost(k *walk, plan *Plan) float64 {
	rank := float64(plan.Missed) + 1e9*float64(plan.Blocked-w.ideal.Blocked)
	if k.urgent {
		return rank / float64(100*w.stride)
	}
	values := point{float64(plan.Objectives[0]), float64(plan.Objectives[1]), float64(plan.Objectives[2])}
	if w.active[front.Imbalance] && w.uses(Smoothing) {
		for r, level := range plan.Levels {
			if level.NearLow > 0 {
				softer := w.kLow*log2(level.NearLow) + w.kHigh*log2(level.NearHigh)
				values[front.Imbalance] += float64(w.Resources[r].Cost*w.grains[r]) * softer
			}
		}
	}
	return rank + k.weights.dot(values)
}

// log2 is exact at powers of two and linear between them.
func log2(x int64) float64 { return float64(math.Float64bits(float64(x)))/(1<<52) - 1023 }

var _ schedule.Level
var Stats [4][6][2]int
