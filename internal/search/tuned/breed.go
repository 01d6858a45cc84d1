package tuned

import (
	"slices"

	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// breedShort crosses two members of the herd, from either end of the project.
func (w *worker) breedShort() {
	j, child := w.job, w.plan
	pick := func() *Plan { return j.parents[min(w.rng.IntN(len(j.parents)), w.rng.IntN(len(j.parents)))] }
	father, mother := pick(), pick()
	clear(child.Lags)
	copy(child.Ceilings, w.open)
	if w.uses(Justification) && j.spent+2 <= j.quota && w.chance(knob("back", 0.5)) {
		w.window = append(w.window[:0], father.Order...)
		w.reverse(w.window, father.Order, father.Starts, j.mirror)
		w.reverse(child.Order, mother.Order, mother.Starts, j.mirror)
		w.cross(w.backOrder, w.window, child.Order)
		w.mutate(w.backOrder, j.mirror)
		w.decodeBackward(child)
	} else {
		w.cross(child.Order, father.Order, mother.Order)
		w.mutate(child.Order, w.Problem)
		w.decode(child, w.zeros)
		w.justify(child)
	}
	w.handBack(child)
}

// breedFront crosses a plan of the front with a neighbour, and may move its ceilings.
func (w *worker) breedFront() {
	j, child := w.job, w.plan
	father, mother := j.parents[0], j.parents[w.rng.IntN(len(j.parents))]
	from, to := w.cross(child.Order, father.Order, mother.Order)
	copy(child.Lags, father.Lags)
	for _, task := range child.Order[from:to] {
		child.Lags[task] = mother.Lags[task]
	}
	copy(child.Ceilings, father.Ceilings)
	if w.chance(knob("bceil", 0.3)) {
		w.moveCeilings(child.Ceilings, father.Levels)
	}
	w.mutate(child.Order, w.Problem)
	w.decode(child, w.zeros)
	if w.active[front.Makespan] && w.chance(knob("bjust", 0.7)) {
		w.justify(child)
	}
}

// cross copies the father's order, but puts the stretch [from, to) together from the
// mother's: her first tasks that are not yet placed.
func (w *worker) cross(child, father, mother []int32) (from, to int) {
	n := len(child)
	from, to = w.rng.IntN(n), w.rng.IntN(n+1)
	from, to = min(from, to), max(from, to)
	clear(w.chosen)
	for i, task := range father[:from] {
		child[i], w.chosen[task] = task, true
	}
	at := from
	for _, task := range mother {
		if at == to {
			break
		}
		if !w.chosen[task] {
			child[at], w.chosen[task] = task, true
			at++
		}
	}
	for _, task := range father[from:] {
		if !w.chosen[task] {
			child[at] = task
			at++
		}
	}
	return from, to
}

// mutate moves a few tasks as far as their links allow at most.
func (w *worker) mutate(order []int32, p *schedule.Problem) {
	for range w.rng.IntN(int(knob("mut", 4))) {
		at := w.rng.IntN(len(order))
		task, reach := order[at], 1+w.rng.IntN(int(knob("mreach", 30)))
		if w.chance(0.5) {
			for ; reach > 0 && at > 0 && !p.Precedes(order[at-1], task); at, reach = at-1, reach-1 {
				order[at] = order[at-1]
			}
		} else {
			for ; reach > 0 && at+1 < len(order) && !p.Precedes(task, order[at+1]); at, reach = at+1, reach-1 {
				order[at] = order[at+1]
			}
		}
		order[at] = task
	}
}

// moveCeilings lowers one resource's ceiling below its peak, raises one, or does both.
func (w *worker) moveCeilings(ceilings []int64, levels []schedule.Level) {
	if len(w.levelled) == 0 {
		return
	}
	move := func(sign int64) {
		r := w.levelled[w.rng.IntN(len(w.levelled))]
		resource, steps := &w.Resources[r], int64(1)
		for w.chance(0.3) {
			steps++
		}
		ceilings[r] = min(max(levels[r].High+sign*steps*w.grains[r], resource.MinCeiling), resource.MaxCeiling)
	}
	for range 1 + w.rng.IntN(1+len(w.levelled)/8) {
		switch w.rng.IntN(5) {
		case 0, 1:
			move(-1)
		case 2, 3:
			move(1)
		default:
			move(1)
			move(-1)
		}
	}
}

var _ = slices.Clone[[]int]
