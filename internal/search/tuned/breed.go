package tuned

import (
	"slices"

	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// breed crosses two of the job's parents, the first ones more often, from either end of the project.
func (w *worker) breed() {
	j, child := w.job, w.plan
	pick := func() *Plan {
		u := w.rng.Float64()
		return j.parents[int(u*u*float64(len(j.parents)))]
	}
	father, mother := pick(), pick()
	if j.herd == nil {
		father = j.parents[0]
	}
	if !slices.Equal(w.weighed, father.Ceilings) {
		w.weighed = append(w.weighed[:0], father.Ceilings...)
		w.weigh(father.Ceilings)
	}
	clear(child.Lags)
	copy(child.Ceilings, father.Ceilings)
	if j.herd == nil && w.chance(w.kBceil) || j.standard.weights[front.Imbalance] > 0 && w.chance(w.kHceil) {
		w.moveCeilings(child.Ceilings, father.Levels)
	}
	backward := w.uses(Justification) && j.spent+2 <= j.quota && w.chance(w.kBack)
	w.view(&w.father, father, backward)
	w.view(&w.mother, mother, backward)
	if backward {
		w.cross(w.backOrder, &w.father, &w.mother)
		w.mutate(w.backOrder, j.mirror)
		w.decodeBackward(child)
		if j.herd == nil || !w.admits(child) {
			return
		}
	} else {
		from, to := w.cross(child.Order, &w.father, &w.mother)
		if j.herd == nil {
			copy(child.Lags, father.Lags)
			for _, task := range child.Order[from:to] {
				child.Lags[task] = mother.Lags[task]
			}
		}
		w.mutate(child.Order, w.Problem)
		w.decode(child, w.zeros)
		if j.herd == nil && !w.chance(w.kBjust) {
			return
		}
	}
	w.polish(child)
}

// polish justifies a plan and hands back the better of before and after, since
// justifying can make tasks later.
func (w *worker) polish(plan *Plan) {
	if w.job.herd == nil {
		w.justify(plan)
		return
	}
	wanted := w.admits(plan)
	if wanted {
		w.before.set(plan)
	}
	if w.justify(plan); wanted && w.job.standard.compare(&w.before, plan) < 0 {
		plan = &w.before
	}
	w.handBack(plan)
}

// mutate moves a few tasks as far as their links allow at most.
func (w *worker) mutate(order []int32, p *schedule.Problem) {
	for range w.rng.IntN(w.kMut) {
		at := w.rng.IntN(len(order))
		task, reach := order[at], 1+w.rng.IntN(w.kMreach)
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
		// Of two resources, raise the busier or lower the idler.
		if other := w.levelled[w.rng.IntN(len(w.levelled))]; w.chance(knob("busy", 0.7)) && (w.work[other]*float64(levels[r].High) > w.work[r]*float64(levels[other].High)) == (sign > 0) {
			r = other
		}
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
