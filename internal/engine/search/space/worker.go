package space

import (
	"math/rand/v2"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
)

// Job is a worker's share of a search, and what comes back from it.
type Job struct {
	stop.Meter
	Rand *rand.Rand
	// End is the makespan from which backward passes start.
	End int32
	// Weights rank the children, which must equal Cutoff, if any, to be worth handing back.
	Weights  Point
	Cutoff   *Individual
	Children []*Individual
	// Known is the front as the job knows it, and Found what the job has added.
	Known pareto.Archive[struct{}]
	Found []*Individual
}

// Worker is one thread's scratch space. No result depends on what earlier jobs left in it.
type Worker struct {
	*Space
	*Job

	Forward       sgs.Scheme
	Trial, before *Individual
	Sorter        Sorter
	Keys          []int32

	// Backward is set by MayGoBackward.
	Backward   *sgs.Backward
	firstModes []problem.Mode
	// costs judge modes.
	costs Costs
}

// NewWorker returns a worker that has no job yet.
func NewWorker(s *Space) *Worker {
	s = s.Fork()
	return &Worker{
		Space: s, firstModes: slices.Clone(s.Modes), Forward: sgs.New(s.Problem), Trial: newIndividual(s.Problem), before: &Individual{},
		Keys: make([]int32, len(s.Tasks)),
	}
}

// Begin gives the worker a job, and wipes out the modes and costs that the last one left.
func (w *Worker) Begin(job *Job) {
	if w.Job = job; w.HasModes() {
		w.Choose(w.firstModes)
		w.costs = w.pricings[0]
	}
}

// Decode schedules a plan's genes and offers the result.
func (w *Worker) Decode(x *Individual) {
	w.place(x, w.Zeros)
	w.Score(x)
}

// place makes one forward pass and sorts the order by start. Delays that run off
// the horizon are dropped.
func (w *Worker) place(x *Individual, notBefore []int32) {
	w.Restart(x)
	if !w.Forward.Place(x.Order, x.Delays, notBefore, x.Starts) {
		clear(x.Delays)
		w.Forward.Reset(x.Ceilings)
		w.Forward.Place(x.Order, x.Delays, w.Zeros, x.Starts)
	}
	w.sort(x)
}

// Restart begins a forward pass in a plan's modes and under its ceilings.
func (w *Worker) Restart(x *Individual) {
	w.Spent++
	w.Choose(x.Modes)
	w.LiftCeilings(x.Ceilings)
	w.Forward.Reset(x.Ceilings)
}

func (w *Worker) sort(x *Individual) {
	if w.Leads || w.Scarce {
		w.Chronological(x.Order, x.Starts)
	} else {
		w.Sorter.Sort(x.Order, x.Starts)
	}
}

// Score completes a plan that the forward profile holds, and offers it.
func (w *Worker) Score(x *Individual) {
	w.KeepModes(x)
	x.Score = w.Timing(x.Starts)
	w.Forward.Levels(x.End, x.Levels)
	x.Objectives[pareto.Imbalance] = w.Imbalance(x.Levels)
	w.judge(x)
	if w.Knows(x.Score) {
		return
	}
	w.Known.Add(x.Rank(), w.Key(x.Score), struct{}{})
	w.Found = append(w.Found, new(Individual).Set(x))
}

// Knows reports whether a known plan is at least as good as a score.
func (w *Worker) Knows(score problem.Score) bool {
	return w.Known.Cover(score.Rank(), w.Key(score)) >= 0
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
