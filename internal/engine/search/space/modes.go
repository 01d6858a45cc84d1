package space

import (
	"math"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

// These come from screening on MMLIB and MISTA instances.
const (
	seedNoise = 0.3 // on a mode's cost, in typical durations
	// Each step of a repair compares so many changes. changeCost, in typical durations, favours few large ones.
	repairDraws, changeCost = 6, 0.05
	// choosingShare of the tasks try their other modes in a pass. Cost weighs up to mostThrift times a tick of their finish.
	choosingShare, mostThrift = 0.2, 3
)

// KeepModes gives an individual the problem's present modes.
func (w *Worker) KeepModes(x *Individual) { copy(x.Modes, w.Modes) }

// DrawPricing chooses the costs by which the next modes are judged.
func (w *Worker) DrawPricing() {
	if w.HasModes() {
		w.costs = w.pricings[w.Rand.IntN(len(w.pricings))]
	}
}

// SeedModes gives each task about its cheapest mode, and then keeps the budgets if it can.
func (w *Worker) SeedModes(noise float64) {
	w.DrawPricing()
	for _, task := range w.Choosers {
		w.Switch(task, w.cheapest(task, w.costs, func() float32 { return float32(noise * w.Rand.Float64() * seedNoise * float64(w.TypicalDuration)) }))
	}
	tries := 40 * len(w.Choosing)
	if len(w.Known.Keys) > 0 && w.Known.Rank[1] > w.Bound.Overspent && !w.Chance(0.1) { // it may be that no modes keep them
		tries /= 20
	}
	w.repair(w.Bound.Overspent, tries, 0.02, nil)
}

// OtherMode draws a useful mode that a task is not in, cheap ones more often.
func (w *Worker) OtherMode(task int32) problem.Mode {
	modes := w.Useful[task]
	draw := func() problem.Mode {
		if mode := modes[w.Rand.IntN(len(modes)-1)]; mode != w.Modes[task] {
			return mode
		}
		return modes[len(modes)-1]
	}
	mode := draw()
	if other := draw(); w.costs[w.Variant(task, other)] < w.costs[w.Variant(task, mode)] {
		return other
	}
	return mode
}

// KeepBudgets repairs an individual's modes if they overspend, and reports whether they are then no worse than the best plan known.
// It aims lower than that plan, which after a change may overspend for no reason.
func (w *Worker) KeepBudgets(x *Individual) bool {
	w.Choose(x.Modes)
	w.DrawPricing()
	defer w.KeepModes(x)
	return w.repair(w.Bound.Overspent, 20+len(w.Choosing)/4, 0, nil) || w.RepairBudgets(0, nil)
}

// RepairBudgets changes a few modes so as to overspend no more than the best plan known. movable, if not nil, limits the changes.
func (w *Worker) RepairBudgets(tries int, movable func(int32, problem.Mode) bool) bool {
	floor := w.Bound.Overspent
	if len(w.Known.Keys) > 0 && w.Known.Rank[0] == int64(w.Bound.Blocked) {
		floor = w.Known.Rank[1]
	}
	return w.repair(floor, tries, 0, movable)
}

// repair takes, of a few changes that lessen the overspending, the one that costs least. With some chance it takes any, to leave a local optimum.
func (w *Worker) repair(floor int64, tries int, uphill float64, movable func(int32, problem.Mode) bool) bool {
	for left, at := w.Unspent(), 0; w.Overspent() > floor && tries > 0; {
		for at = w.Rand.IntN(len(left)); left[at] >= 0; {
			at = (at + 1) % len(left)
		}
		tasks := w.spenders[at]
		if tries--; len(tasks) == 0 {
			continue
		}
		best, bestMode, least := int32(-1), problem.Mode(0), math.Inf(1)
		for range repairDraws {
			task := tasks[w.Rand.IntN(len(tasks))]
			mode := w.OtherMode(task)
			if movable != nil && !movable(task, mode) {
				continue
			}
			saved, rise := w.Overspent()-w.OverspentIn(task, mode), w.costs[w.Variant(task, mode)]-w.costs[w.Variants[task]]
			cost := (float64(rise) + changeCost*float64(w.TypicalDuration)) / float64(saved)
			if saved <= 0 {
				cost = math.Inf(1)
				if uphill > 0 && (saved == 0 || w.Chance(uphill)) {
					cost = math.MaxFloat64
				}
			}
			if cost < least {
				best, bestMode, least = task, mode, cost
			}
		}
		if best >= 0 {
			w.Switch(best, bestMode)
		}
	}
	return w.Overspent() <= floor
}

// placeChoosing is a pass, forward or on the mirror, in which some tasks take the mode that ends soonest for its cost.
func (w *Worker) placeChoosing(scheme sgs.Scheme, p *problem.Problem, g sgs.Genes, starts []int32) bool {
	from, thrift := 0, mostThrift*w.Rand.Float64()
	for at := w.skip(); at < len(g.Order); at += 1 + w.skip() {
		task := g.Order[at]
		if len(w.Useful[task]) < 2 {
			continue
		}
		if !scheme.Place(g.Order[from:at], w.Zeros, g.NotBefore, starts) {
			return false
		}
		present, overspent := w.Modes[task], w.Overspent()
		best, least := present, math.Inf(1)
		for _, mode := range w.Useful[task] {
			if mode != present && (w.OverspentIn(task, mode) > overspent || !w.TaskIn(task, mode).Under(g.Ceilings)) {
				continue
			}
			p.Switch(task, mode)
			if start := scheme.Probe(task, g.NotBefore, starts); start != problem.Blocked {
				if cost := float64(p.Finish(task, start)) + thrift*float64(w.costs[w.Variant(task, mode)]); cost < least {
					best, least = mode, cost
				}
			}
			if p == w.Problem {
				p.Switch(task, present)
			}
		}
		p.Switch(task, best)
		w.Switch(task, best)
		from = at
	}
	return scheme.Place(g.Order[from:], w.Zeros, g.NotBefore, starts)
}

// skip draws how many tasks keep their mode before the next that chooses.
func (w *Worker) skip() int { return int(w.Rand.ExpFloat64() / choosingShare) }

// HasChoice reports whether a task has a useful mode other than its present one.
func (w *Worker) HasChoice(task int32) bool { return w.Useful != nil && len(w.Useful[task]) > 1 }
