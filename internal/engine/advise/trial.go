package advise

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// anyStretch makes every makespan eligible.
const anyStretch = 1000

// searcher plans a project with one change after another.
type searcher struct {
	ctx       context.Context
	planner   replan.Planner
	state     replan.State
	allowance *allowance
	// overrun is by how much the last search passed its bound. Compiling and verifying a large project take their time.
	overrun int64
	defect  error
}

// newSearcher sets the options under which a plan's tasks are the least tardy schedule found, and of those the shortest.
func newSearcher(ctx context.Context, planner replan.Planner, state replan.State) *searcher {
	s := &searcher{ctx: ctx, planner: planner, allowance: newAllowance(planner, state.Document.Model())}
	s.state = replan.State{Document: state.Document, Version: state.Version, Last: state.Last} // without an adopted trade-off
	options := &s.planner.Overrides
	options.Algorithm, options.Weights = new(project.Auto), [3]*project.Amount{new(project.One), new(project.One), new(project.Amount(0))}
	options.Stretch, options.Lateness, options.Stability = new(float64(anyStretch)), new(project.Lateness(0)), new(0.0)
	s.planner.Progress = nil
	return s
}

// affords reports whether one more search can end within the stage.
func (s *searcher) affords() bool {
	return s.failure() == nil && s.allowance.left() >= s.allowance.least+s.overrun && s.allowance.underCeiling() > 0
}

func (s *searcher) failure() error { return cmp.Or(s.defect, s.ctx.Err()) }

// search takes up again a search that was held back for much of its time.
func (s *searcher) search(c change, population []byte, effort int64) (*trial, error) {
	planner, until := s.planner, s.allowance.spent()+effort
	for {
		planner.Cores.Use(s.ctx, func() {}) // compiling does not give way, so it waits for its turn here
		s.allowance.bound(&planner, until-s.allowance.spent())
		result, err := planner.WhatIf(s.ctx, s.state, c.patch, population)
		if err != nil {
			return nil, err
		}
		s.allowance.schedules += result.Plan.Search.Schedules
		population, s.overrun = result.Population, max(0, s.allowance.spent()-until)
		if until-s.allowance.spent() < effort/2 || stop.Reason(result.Plan.Search.Stopped) != stop.OutOfTime || !s.affords() {
			return newTrial(c, result), nil
		}
	}
}

// try returns nil if the change takes the project past a limit of the format.
func (s *searcher) try(c change, population []byte, effort int64) *trial {
	t, err := s.search(c, population, effort)
	if err != nil && !errors.As(err, new(*project.Fault)) {
		s.defect = fmt.Errorf("with the patch %s: %w", c.patch, err)
	}
	return t
}

// trial is a change, and the best schedule found with it.
type trial struct {
	change
	replan.Result
	missed, overspent float64
}

func newTrial(c change, result replan.Result) *trial {
	t := &trial{change: c, Result: result}
	for _, v := range result.Plan.Violations {
		if misses(result.Plan, v) {
			t.missed += v.By
		} else if v.Kind == plan.BudgetViolation {
			t.overspent += v.By
		}
	}
	return t
}

// misses reports whether a violation counts as a missed deadline. A pinned task sets one for what it follows.
func misses(p *plan.Plan, v plan.Violation) bool {
	return v.Kind == plan.DeadlineViolation || v.Kind == plan.LinkViolation && p.Tasks[v.Task].Status == plan.Pinned
}

func (t *trial) objective(which int) int64 { return t.State.Last.Objectives[which] }

// compare ranks by missed deadlines, then tardiness, then makespan. Less is better.
func (t *trial) compare(other *trial) int {
	return cmp.Or(cmp.Compare(t.missed, other.missed),
		cmp.Compare(t.objective(pareto.Tardiness), other.objective(pareto.Tardiness)),
		cmp.Compare(t.objective(pareto.Makespan), other.objective(pareto.Makespan)))
}

// noWorseOff keeps a schedule from winning by leaving work out or by overspending.
func (t *trial) noWorseOff(other *trial) bool {
	return len(t.Plan.Blocked) <= len(other.Plan.Blocked) && t.overspent <= other.overspent
}

func (t *trial) beats(other *trial) bool { return t.noWorseOff(other) && t.compare(other) < 0 }
