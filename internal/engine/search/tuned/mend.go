package tuned

import "evenkeel/internal/engine/schedule"

// mendings is the most schedules that mend spends on a seed.
const mendings = 5

// mend repairs the job's next seed in three ways: its genes as they are, justified
// to close the gaps of the change, and with its old starts held, which keeps its levels.
func (w *worker) mend() {
	j, plan := w.job, w.plan
	if len(j.seeds) == 0 {
		j.over = true
		return
	}
	seed := j.seeds[0]
	j.seeds = j.seeds[1:]
	w.decodeSeed(plan, seed)
	w.handBack(plan)
	w.justify(plan)
	w.handBack(plan)
	if w.delays() && seed.NotBefore != nil && w.affords(2) {
		w.adopt(plan, seed)
		w.hold(plan, seed.NotBefore)
	}
}

// hold decodes a plan that has no lags, and lets no task start early. It spends two schedules.
func (w *worker) hold(plan *Plan, notBefore []int32) {
	w.place(plan, notBefore)
	w.lagToStarts(plan)
	w.score(plan)
}

func (w *worker) decodeSeed(plan *Plan, seed schedule.Genes) {
	if w.adopt(plan, seed); w.delays() {
		copy(plan.Lags, seed.Lags)
	}
	w.decode(plan)
}

// adopt takes a seed's order, and its ceilings if this search has a use for them.
func (w *worker) adopt(plan *Plan, seed schedule.Genes) {
	copy(plan.Order, seed.Order)
	clear(plan.Lags)
	copy(plan.Ceilings, w.open)
	if len(w.levelled) > 0 {
		copy(plan.Ceilings, seed.Ceilings)
	}
}

// lagToStarts finds lags that lead to the plan's starts. A task that gets there
// without one has none, as it would hold the task back in every descendant.
func (w *worker) lagToStarts(plan *Plan) {
	w.job.spent++
	w.forward.Reset(plan.Ceilings)
	for i, task := range plan.Order {
		one, start := plan.Order[i:i+1], plan.Starts[task]
		if start == schedule.Blocked {
			w.forward.Place(one, plan.Lags, w.zeros, plan.Starts)
			continue
		}
		w.forward.Mark()
		if w.forward.Place(one, plan.Lags, w.zeros, plan.Starts); plan.Starts[task] < start && plan.Starts[task] != schedule.Blocked {
			plan.Lags[task] = start - w.Ready(task, plan.Starts)
			w.forward.Rewind()
			w.forward.Place(one, plan.Lags, w.zeros, plan.Starts)
		}
	}
}
