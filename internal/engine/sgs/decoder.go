package sgs

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
)

// Decoder turns genes into schedules without allocating. It serves one goroutine.
type Decoder struct {
	// Problem is a fork, in the modes of the last pass.
	Problem *problem.Problem
	scheme  Scheme
	roomy   Scheme // for delays that run off profile's horizon
	zeros   []int32
	open    []int64
	levels  []profile.Level
	order   []int32
	starts  []int32
}

// NewDecoder returns a decoder for the problem.
func NewDecoder(p *problem.Problem) *Decoder {
	p = p.Fork()
	return &Decoder{
		Problem: p, scheme: New(p), zeros: make([]int32, len(p.Tasks)), open: p.OpenCeilings(),
		levels: make([]profile.Level, len(p.Resources)), order: make([]int32, 0, len(p.Free)), starts: p.NewStarts(),
	}
}

// Place makes one pass, which writes a start for every free task, and returns the scheme that holds it.
func (d *Decoder) Place(g Genes, starts []int32) Scheme {
	if g.Delays == nil {
		g.Delays = d.zeros
	}
	if g.NotBefore == nil {
		g.NotBefore = d.zeros
	}
	if g.Ceilings == nil {
		g.Ceilings = d.open
	}
	d.Problem.Choose(g.Modes)
	d.Problem.LiftCeilings(g.Ceilings)
	if d.Problem.Scarce {
		defer func() { copy(g.Modes, d.Problem.Modes) }()
	}
	if d.scheme.Reset(g.Ceilings); d.scheme.Place(g.Order, g.Delays, g.NotBefore, starts) {
		return d.scheme
	}
	if d.roomy == nil {
		d.roomy = newSparse(d.Problem)
	}
	d.roomy.Reset(g.Ceilings)
	d.roomy.Place(g.Order, g.Delays, g.NotBefore, starts)
	return d.roomy
}

// Decode writes a start for every task and returns the schedule's score.
func (d *Decoder) Decode(g Genes, starts []int32) problem.Score {
	p := d.Problem
	p.ResetStarts(starts)
	scheme := d.Place(g, starts)
	score := p.Timing(starts)
	scheme.Levels(score.End, d.levels)
	score.Objectives[pareto.Imbalance] = p.Imbalance(d.levels)
	return score
}

// Levels are those of the last schedule decoded or evaluated, until the next.
func (d *Decoder) Levels() []profile.Level { return d.levels }

// Score is Evaluate for a solution that may have Instants.
func (d *Decoder) Score(s problem.Solution) (scored problem.Solution, feasible bool) {
	score, feasible := d.Evaluate(s.Starts, s.Modes)
	if feasible {
		s.Score = d.Problem.TimingOf(s)
		s.Objectives[pareto.Imbalance] = score.Objectives[pareto.Imbalance]
	}
	return s, feasible
}

// Evaluate scores given starts and modes, and reports whether they keep every rule. A free
// task may be Blocked only if its successors are too.
func (d *Decoder) Evaluate(starts []int32, modes []problem.Mode) (score problem.Score, feasible bool) {
	p := d.Problem
	p.Choose(modes)
	d.order = d.order[:0]
	for _, task := range p.Free {
		if starts[task] != problem.Blocked {
			if p.Ready(task, starts) == problem.Blocked {
				return problem.Score{}, false
			}
			d.order = append(d.order, task)
		}
	}
	// A feasible schedule is the one that its own starts decode to.
	score = d.Decode(Genes{Order: d.order, NotBefore: starts}, d.starts)
	for task, start := range starts {
		if d.starts[task] != start {
			return problem.Score{}, false
		}
	}
	return score, modes == nil || slices.Equal(modes, p.Modes)
}
