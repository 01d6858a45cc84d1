package tuned

import (
	"context"
	"math/rand/v2"

	"evenkeel/internal/budget"
	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// worker is one thread's scratch space. Nothing in it carries over between jobs.
type worker struct {
	*terrain
	ctx context.Context
	job *job
	rng *rand.Rand
	// nextLook is the number of schedules at which to look at the clock again.
	nextLook int64

	forward  schedule.Profile
	backward schedule.Profile
	mirror   *schedule.Problem // the problem of backward
	plan     *Plan
	// backOrder and backStarts are those of the last backward pass.
	backOrder, backStarts []int32
	father, mother        parent
	before                Plan
	loads                 []float32
	prices                []float64
	weighed               []int64
	sorter                sorter
	keys, window          []int32
	chosen                []bool
}

func newWorker(t *terrain) *worker {
	n := len(t.Tasks)
	return &worker{
		terrain: t, forward: schedule.NewProfile(t.Problem), plan: newPlan(t.Problem),
		backOrder: make([]int32, len(t.Free)), backStarts: make([]int32, n),
		keys: make([]int32, n), loads: make([]float32, n), prices: make([]float64, len(t.Resources)),
	}
}

func (w *worker) run(ctx context.Context, j *job) {
	w.ctx, w.job, w.rng, w.nextLook = ctx, j, j.rng, 0
	for w.more() {
		j.do(w)
	}
}

// more reports whether the job may decode another schedule.
func (w *worker) more() bool {
	j := w.job
	if j.spent >= w.nextLook && j.spent < j.quota {
		w.nextLook = j.spent + int64(2000/(1+len(w.Free))) + 1
		if (budget.Limit{Deadline: w.config.Limit.Deadline}).Reached(w.ctx, 0) != budget.Running {
			j.quota = j.spent
		}
	}
	return j.spent < j.quota
}

// decode schedules a plan's genes and offers the result. Delays that run off the
// horizon are dropped.
func (w *worker) decode(plan *Plan, notBefore []int32) {
	w.job.spent++
	w.forward.Reset(plan.Ceilings)
	if !w.forward.Place(plan.Order, plan.Lags, notBefore, plan.Starts) {
		clear(plan.Lags)
		notBefore = w.zeros
		w.forward.Reset(plan.Ceilings)
		w.forward.Place(plan.Order, plan.Lags, notBefore, plan.Starts)
	}
	if &notBefore[0] != &w.zeros[0] {
		w.lagToStarts(plan)
	}
	if w.Leads || w.Scarce {
		w.Chronological(plan.Order, plan.Starts)
	} else {
		w.sorter.sort(plan.Order, plan.Starts)
	}
	w.score(plan)
}

// lagToStarts sets the lags that lead to the plan's starts.
func (w *worker) lagToStarts(plan *Plan) {
	for _, task := range plan.Order {
		if plan.Lags[task] = 0; plan.Starts[task] != schedule.Blocked {
			plan.Lags[task] = plan.Starts[task] - w.Ready(task, plan.Starts)
		}
	}
}

// score completes a plan that the forward profile holds, and offers it.
func (w *worker) score(plan *Plan) {
	plan.Score = w.Timing(plan.Starts)
	w.forward.Levels(int32(plan.Objectives[front.Makespan]), plan.Levels)
	plan.Objectives[front.Imbalance] = w.Imbalance(plan.Levels)
	w.job.harvest.offer(w.terrain, plan)
}

func (w *worker) chance(p float64) bool { return w.rng.Float64() < p }
