package tuned

import (
	"context"
	"math/rand/v2"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/schedule"
	"evenkeel/internal/engine/stop"
)

// lookEvery is how many tasks a worker places between two looks at the clock.
const lookEvery = 2000

// worker is one thread's scratch space. No result depends on what earlier jobs left in it.
type worker struct {
	*terrain
	ctx      context.Context
	job      *job
	rng      *rand.Rand
	nextLook int64

	forward      schedule.Profile
	plan, before *Plan
	sorter       sorter
	keys         []int32

	mirror                *schedule.Problem
	mirrorEnd             int32
	backward              schedule.Profile
	backOrder, backStarts []int32

	father, mother parent
	// loads are by task and prices by resource, for the ceilings in weighed.
	loads   []float32
	prices  []float64
	weighed []int64
}

func newWorker(t *terrain) *worker {
	n := len(t.Tasks)
	return &worker{
		terrain: t, forward: schedule.NewProfile(t.Problem), plan: newPlan(t.Problem), before: &Plan{},
		keys: make([]int32, n), backOrder: make([]int32, len(t.Free)), backStarts: make([]int32, n),
		loads: make([]float32, n), prices: make([]float64, len(t.Resources)),
	}
}

func (w *worker) run(ctx context.Context, j *job) {
	w.ctx, w.job, w.rng, w.nextLook = ctx, j, j.rng, 0
	for w.affords(1) {
		j.do(w)
	}
}

// affords reports whether the job may decode so many more schedules.
func (w *worker) affords(schedules int64) bool {
	j := w.job
	if j.spent >= w.nextLook && !j.over {
		w.nextLook = j.spent + int64(lookEvery/(1+len(w.Free))) + 1
		j.over = stop.Limit{Deadline: w.config.Limit.Deadline}.Reached(w.ctx, 0) != stop.Running
	}
	return j.spent+schedules <= j.quota && !j.over
}

// decode schedules a plan's genes and offers the result.
func (w *worker) decode(plan *Plan) {
	w.place(plan, w.zeros)
	w.score(plan)
}

// place makes one forward pass and sorts the order by start. Delays that run off
// the horizon are dropped.
func (w *worker) place(plan *Plan, notBefore []int32) {
	w.job.spent++
	w.forward.Reset(plan.Ceilings)
	if !w.forward.Place(plan.Order, plan.Lags, notBefore, plan.Starts) {
		clear(plan.Lags)
		w.forward.Reset(plan.Ceilings)
		w.forward.Place(plan.Order, plan.Lags, w.zeros, plan.Starts)
	}
	if w.Leads || w.Scarce {
		w.Chronological(plan.Order, plan.Starts)
	} else {
		w.sorter.sort(plan.Order, plan.Starts)
	}
}

// score completes a plan that the forward profile holds, and offers it.
func (w *worker) score(plan *Plan) {
	plan.Score = w.Timing(plan.Starts)
	w.forward.Levels(plan.makespan(), plan.Levels)
	plan.Objectives[pareto.Imbalance] = w.Imbalance(plan.Levels)
	w.judge(plan)
	w.job.harvest.offer(w.terrain, plan)
}

// admits reports whether the job's herd may want a plan.
func (w *worker) admits(plan *Plan) bool {
	return w.job.cutoff == nil || w.job.standard.compare(plan, w.job.cutoff) <= 0
}

// handBack gives the director a copy of a plan that a herd may want.
func (w *worker) handBack(plan *Plan) {
	if w.admits(plan) {
		w.job.children = append(w.job.children, new(Plan).set(plan))
	}
}

func (w *worker) chance(p float64) bool { return w.rng.Float64() < p }
