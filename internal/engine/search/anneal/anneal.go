// Package anneal improves an individual by simulated annealing on its order and delays.
package anneal

import (
	"math"
	"math/rand/v2"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/space"
)

const (
	movesPerPosition = 2
	// The share of moves that may worsen the plan falls from first to last over a run.
	firstUphill, lastUphill = 0.02, 0.005
	// adaptation is how fast the temperature follows that share.
	adaptation = 0.03
	// leastJobsAfterAdvance is the fewest jobs that a run has left after an advance.
	leastJobsAfterAdvance = 8
	// The run over an ending is hot, as few tasks can be upset.
	endingUphill = 0.15
)

// Run is one run of simulated annealing on a weighted sum of the objectives. It
// sweeps the order from front to back, so each move decodes only what follows it.
type Run struct {
	// Origin is the plan to start from, until the run has begun. kick moves its ceilings.
	Origin *space.Individual
	Kick   bool
	// Urgent runs care only for blocked tasks and missed periods.
	Urgent  bool
	Weights space.Point
	// Left and length count jobs.
	Left, Length int

	current           *space.Individual
	cost, temperature float64
	at                int
	// A run over an ending sweeps from a position on, for so many moves, and keeps its best plan.
	from, moves int
	best        *space.Individual
	least       float64
}

// BeginEnding starts a run of so many moves over the last tasks of a plan.
func (r *Run) BeginEnding(w *space.Worker, x *space.Individual, weights space.Point, tasks, moves int) {
	r.Weights, r.from, r.moves, r.temperature = weights, max(0, len(x.Order)-tasks), moves, 0.3*weights[pareto.Makespan]*w.Pace()
	r.current, r.best, r.at = new(space.Individual).Set(x), new(space.Individual).Set(x), r.from
	r.cost = annealer{w}.cost(r, x)
	r.least = r.cost
}

// Ended reports whether a run over an ending has made its moves.
func (r *Run) Ended() bool { return r.best != nil && r.moves <= 0 }

// Best is the best plan of a run over an ending.
func (r *Run) Best() *space.Individual { return r.best }

// Book gives more jobs to a run that has just advanced the front.
func (r *Run) Book(advanced bool) {
	if advanced {
		r.Left = max(r.Left, leastJobsAfterAdvance)
		r.Length = max(r.Length, r.Left)
	}
}

// Accepts is the Metropolis rule for a move that raises the cost by rise.
func Accepts(rng *rand.Rand, rise, temperature float64) bool {
	return rise <= temperature*rng.ExpFloat64()
}

// Cool falls geometrically from first to last as progress runs from 0 to 1.
func Cool(first, last, progress float64) float64 { return first * math.Pow(last/first, progress) }

type annealer struct{ *space.Worker }

// Continue goes on with the run until the worker's job is spent.
func (r *Run) Continue(worker *space.Worker) {
	w := annealer{worker}
	if r.Origin != nil {
		w.begin(r)
	}
	if !w.Affords(1) {
		return
	}
	trial := w.Trial.Set(r.current)
	w.Restart(trial)
	w.DrawPricing()
	w.Forward.Place(trial.Order[:r.at], trial.Delays, w.Zeros, trial.Starts)
	w.Forward.Mark()
	uphill := Cool(firstUphill, lastUphill, 1-float64(r.Left)/float64(r.Length))
	if r.best != nil {
		uphill = endingUphill
	}
	for w.Affords(1) && !r.Ended() {
		for i := 0; i < movesPerPosition && w.Affords(1); i++ {
			if m, open := w.propose(trial, r.at); open {
				r.moves--
				w.try(r, trial, m, uphill)
			}
		}
		w.advance(r, trial)
	}
	// Even without a new key, the plan may be a better twin.
	w.Found = append(w.Found, new(space.Individual).Set(r.current))
}

func (w annealer) begin(r *Run) {
	if r.current == nil {
		r.current, r.temperature = &space.Individual{}, 0.001
	}
	x := r.current.Set(r.Origin)
	r.Origin, r.at = nil, 0
	if w.Chance(0.5) {
		for _, r := range w.Levelled {
			x.Ceilings[r] = max(x.Levels[r].High, w.Resources[r].MinCeiling)
		}
	}
	if r.Kick {
		w.MoveCeilings(x.Ceilings, x, nil)
	}
	if w.Chance(0.15) {
		clear(x.Delays)
	}
	w.Decode(x)
	r.cost = w.cost(r, x)
}

// advance adds the task at the sweep's position to the marked beginning, or starts a new sweep.
func (w annealer) advance(r *Run, trial *space.Individual) {
	if r.at+1 < len(trial.Order) {
		w.Forward.Rewind()
		w.Forward.Place(trial.Order[r.at:r.at+1], trial.Delays, w.Zeros, trial.Starts)
		w.Forward.Mark()
		r.at++
		return
	}
	// The sweep itself has placed every task once.
	w.Spent, r.moves = min(w.Spent+1, w.Schedules), r.moves-1
	w.Chronological(trial.Order, trial.Starts)
	copy(r.current.Order, trial.Order)
	w.Forward.Reset(trial.Ceilings)
	r.at = r.from
	w.Forward.Place(trial.Order[:r.at], trial.Delays, w.Zeros, trial.Starts)
	w.Forward.Mark()
}

// try decodes a move that propose has made in trial, and keeps or undoes it.
func (w annealer) try(r *Run, trial *space.Individual, m move, uphill float64) {
	w.Spent++
	w.Forward.Rewind()
	first, rest := trial.Order[r.at:m.telling], trial.Order[m.telling:]
	fits := w.Forward.Place(first, trial.Delays, w.Zeros, trial.Starts)
	moved := func(task int32) bool { return trial.Starts[task] != r.current.Starts[task] }
	if !fits || m.switched || slices.ContainsFunc(first, moved) {
		r.temperature = min(r.temperature*(1+adaptation*uphill), 1)
		if fits && w.Forward.Place(rest, trial.Delays, w.Zeros, trial.Starts) && w.accept(r, trial) {
			w.Chronological(trial.Order[r.at:], trial.Starts)
			r.current.Set(trial)
			if r.best != nil && r.cost < r.least {
				r.least = r.cost
				r.best.Set(trial)
			}
			return
		}
		copy(trial.Starts, r.current.Starts)
		trial.Score = r.current.Score
	}
	copy(trial.Order[r.at:m.end], r.current.Order[r.at:m.end])
	if trial.Delays[m.task] = r.current.Delays[m.task]; m.switched || w.Scarce {
		w.Choose(r.current.Modes)
		w.KeepModes(trial)
	}
}

func (w annealer) accept(r *Run, trial *space.Individual) bool {
	w.Score(trial)
	cost := w.cost(r, trial)
	// A move early in the order shifts more tasks, so its costs are on a larger scale.
	behind := 0.1 + float64(len(trial.Order)-r.at)/float64(len(trial.Order))
	if !Accepts(w.Rand, cost-r.cost, r.temperature*behind) {
		return false
	}
	if cost > r.cost {
		r.temperature *= 1 - adaptation
	}
	r.cost = cost
	return true
}

// cost is what a run minimises.
func (w annealer) cost(r *Run, x *space.Individual) float64 {
	rank := float64(x.Missed) + 1e9*float64(x.Blocked-w.Bound.Blocked)
	if x.Overspent > w.Bound.Overspent {
		rank += 1e8 * float64(x.Overspent-w.Bound.Overspent) / float64(w.Bound.Overspent+w.Known.Rank[1]+1)
	}
	if r.Urgent {
		return rank / (100 * float64(w.TypicalDuration) * w.Pace())
	}
	return rank + r.Weights.Dot(x.Smoothed)
}
