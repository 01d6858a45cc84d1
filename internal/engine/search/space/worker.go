package space

import (
	"context"
	"math/rand/v2"
	"time"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
)

// lookEvery is how many tasks a worker places between two looks at the clock.
const lookEvery = 2000

// Job is a worker's share of a search, and what comes back from it.
type Job struct {
	Rand         *rand.Rand
	Quota, Spent int64 // in schedules
	// Over ends the job before its quota is spent.
	Over bool
	// End is the makespan from which backward passes start.
	End int32
	// Weights rank the children, which must equal Cutoff, if any, to be worth handing back.
	Weights  Point
	Cutoff   *Individual
	Children []*Individual
	Finds    Finds
}

// Worker is one thread's scratch space. No result depends on what earlier jobs left in it.
type Worker struct {
	*Space
	*Job
	ctx      context.Context
	limit    stop.Limit
	nextLook int64

	Forward       sgs.Scheme
	Trial, before *Individual
	Sorter        Sorter
	Keys          []int32

	Mirrored              *problem.Problem
	mirrorEnd             int32
	backward              sgs.Scheme
	BackOrder, backStarts []int32
}

// NewWorker returns a worker whose jobs end with ctx, or at the deadline unless that is zero.
func NewWorker(ctx context.Context, s *Space, deadline time.Time) *Worker {
	n := len(s.Tasks)
	return &Worker{
		Space: s, ctx: ctx, limit: stop.Limit{Deadline: deadline}, Forward: sgs.New(s.Problem), Trial: newIndividual(s.Problem), before: &Individual{},
		Keys: make([]int32, n), BackOrder: make([]int32, len(s.Free)), backStarts: make([]int32, n),
	}
}

// Begin turns the worker to a job.
func (w *Worker) Begin(j *Job) { w.Job, w.nextLook = j, 0 }

// Affords reports whether the job may decode so many more schedules.
func (w *Worker) Affords(schedules int64) bool {
	if w.Spent >= w.nextLook && !w.Over {
		w.nextLook = w.Spent + int64(lookEvery/(1+len(w.Free))) + 1
		w.Over = w.limit.Reached(w.ctx, 0) != stop.Running
	}
	return w.Spent+schedules <= w.Quota && !w.Over
}

// Decode schedules a plan's genes and offers the result.
func (w *Worker) Decode(x *Individual) {
	w.place(x, w.Zeros)
	w.Score(x)
}

// place makes one forward pass and sorts the order by start. Delays that run off
// the horizon are dropped.
func (w *Worker) place(x *Individual, notBefore []int32) {
	w.Spent++
	w.Forward.Reset(x.Ceilings)
	if !w.Forward.Place(x.Order, x.Delays, notBefore, x.Starts) {
		clear(x.Delays)
		w.Forward.Reset(x.Ceilings)
		w.Forward.Place(x.Order, x.Delays, w.Zeros, x.Starts)
	}
	if w.Leads || w.Scarce {
		w.Chronological(x.Order, x.Starts)
	} else {
		w.Sorter.Sort(x.Order, x.Starts)
	}
}

// Score completes a plan that the forward profile holds, and offers it.
func (w *Worker) Score(x *Individual) {
	x.Score = w.Timing(x.Starts)
	w.Forward.Levels(x.Makespan(), x.Levels)
	x.Objectives[pareto.Imbalance] = w.Imbalance(x.Levels)
	w.judge(x)
	w.Finds.offer(w.Space, x)
}

// Admits reports whether the job's island may want a plan.
func (w *Worker) Admits(x *Individual) bool {
	return w.Cutoff == nil || w.Weights.Compare(x, w.Cutoff) <= 0
}

// HandBack gives the controller a copy of a plan that an island may want.
func (w *Worker) HandBack(x *Individual) {
	if w.Admits(x) {
		w.Children = append(w.Children, new(Individual).Set(x))
	}
}

// Chance is true with probability p.
func (w *Worker) Chance(p float64) bool { return w.Rand.Float64() < p }
