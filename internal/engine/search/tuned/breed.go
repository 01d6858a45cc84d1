package tuned

import (
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/schedule"
)

// breedHerd crosses two members of the job's herd.
func (w *worker) breedHerd() {
	ceilingChance := 0.0
	if w.job.standard.weights[pareto.Imbalance] > 0 {
		ceilingChance = 0.2
	}
	backward := w.conceive(w.pickParent(), w.pickParent(), ceilingChance)
	// A child of a backward pass is packed already, and earns another only if it is good.
	if !backward || w.admits(w.plan) {
		w.polish(w.plan)
	}
}

// breedFront crosses one plan of the front with others, to fill the front around it.
func (w *worker) breedFront() {
	if backward := w.conceive(w.job.parents[0], w.pickParent(), 0.45); !backward && w.chance(0.7) {
		w.justify(w.plan)
	}
}

// pickParent favours the first parents.
func (w *worker) pickParent() *Plan {
	u := w.rng.Float64()
	return w.job.parents[int(u*u*float64(len(w.job.parents)))]
}

// conceive decodes a mutated child of two plans, crossed from either end of the project.
func (w *worker) conceive(father, mother *Plan, ceilingChance float64) (backward bool) {
	child := w.plan
	copy(child.Ceilings, father.Ceilings)
	if w.chance(ceilingChance) {
		w.moveCeilings(child.Ceilings, father.Levels)
	}
	backward = w.chance(0.5) && w.mayGoBackward()
	w.weigh(father.Ceilings)
	w.view(&w.father, father, backward)
	w.view(&w.mother, mother, backward)
	if backward {
		w.cross(w.backOrder, &w.father, &w.mother)
		w.mutate(w.backOrder, w.mirror)
		w.decodeBackward(child)
		return true
	}
	from, to := w.cross(child.Order, &w.father, &w.mother)
	copy(child.Lags, father.Lags)
	for _, task := range child.Order[from:to] {
		child.Lags[task] = mother.Lags[task]
	}
	w.mutate(child.Order, w.Problem)
	w.decode(child)
	return false
}

// mutate moves up to four tasks a short way, within their links.
func (w *worker) mutate(order []int32, p *schedule.Problem) {
	for range w.rng.IntN(5) {
		at := w.rng.IntN(len(order))
		task, reach := order[at], 1+w.rng.IntN(maxReach/2)
		if w.chance(0.5) {
			sink(p, order, at, min(at+reach, len(order)-1))
			continue
		}
		for ; reach > 0 && at > 0 && !p.Precedes(order[at-1], task); at, reach = at-1, reach-1 {
			order[at] = order[at-1]
		}
		order[at] = task
	}
}

// moveCeilings lowers a resource's ceiling below its peak, raises one, or does both.
func (w *worker) moveCeilings(ceilings []int64, levels []schedule.Level) {
	if len(w.levelled) == 0 {
		return
	}
	for range 1 + w.rng.IntN(1+len(w.levelled)/8) {
		draw := w.rng.Float64()
		if draw < 0.6 {
			w.moveCeiling(ceilings, levels, 1)
		}
		if draw >= 0.4 {
			w.moveCeiling(ceilings, levels, -1)
		}
	}
}

func (w *worker) moveCeiling(ceilings []int64, levels []schedule.Level, sign int64) {
	i, other := w.levelled[w.rng.IntN(len(w.levelled))], w.levelled[w.rng.IntN(len(w.levelled))]
	// Of two resources, mostly raise the busier or lower the idler.
	if busier := w.work[other]*float64(levels[i].High) > w.work[i]*float64(levels[other].High); busier == (sign > 0) && w.chance(0.7) {
		i = other
	}
	r, change := &w.Resources[i], sign
	for w.chance(0.3) {
		change += sign
	}
	// Fine amounts have peaks between the coarse steps, which only a step of one unit finds.
	if r.Coarse > 0 && w.chance(0.7) {
		change <<= r.Coarse
	}
	ceilings[i] = min(max(levels[i].High+change, r.MinCeiling), r.MaxCeiling)
}
