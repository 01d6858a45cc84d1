package main

import (
	"context"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/advise"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/projecttest"
)

// kind is a family of projects.
type kind struct {
	name string
	draw func(seed uint64) (*project.Document, error)
}

var smallKinds = []kind{
	{"the paper's, 15 tasks", func(seed uint64) (*project.Document, error) { return generated(seed, 15) }},
	{"the paper's, 30 tasks", func(seed uint64) (*project.Document, error) { return generated(seed, 30) }},
	{"all link types, windows, pins and progress, 15 tasks", func(seed uint64) (*project.Document, error) {
		return project.Parse(projecttest.New(seed, projecttest.Shape{Tasks: 15, Longest: 8}).Definition())
	}},
	{"hours, leave and an outline, 15 tasks", func(seed uint64) (*project.Document, error) {
		return project.Parse(projecttest.NewReal(seed, 15).Definition())
	}},
	{"modes and budgets, 12 tasks", func(seed uint64) (*project.Document, error) { return project.Parse(projecttest.Budgeted(seed, 12)) }},
	{"the last two mixed, and portfolios, 15 tasks", func(seed uint64) (*project.Document, error) {
		return project.Parse(projecttest.NewPortfolio(seed, 15).Definition())
	}},
}

// study holds the settings that the two measures of advice share.
type study struct {
	seed, cases          uint64
	schedules, reference int64
	verbose              bool
}

func (s *study) command(name, short string, measure func(context.Context, io.Writer) error) *cobra.Command {
	cmd := &cobra.Command{Use: name, Short: short, Args: cobra.NoArgs, RunE: func(cmd *cobra.Command, _ []string) error {
		return measure(cmd.Context(), cmd.OutOrStdout())
	}}
	cmd.Flags().Uint64Var(&s.seed, "seed", 3000, "of the first project; those below 3000 were used in development")
	cmd.Flags().Uint64Var(&s.cases, "cases", s.cases, "projects of each kind")
	cmd.Flags().Int64Var(&s.schedules, "max-schedules", s.schedules, "the project's budget; 0 is one second")
	cmd.Flags().Int64Var(&s.reference, "reference", s.reference, "schedules of each search that the advice is held against")
	cmd.Flags().BoolVar(&s.verbose, "verbose", false, "name the cases that fall short")
	return cmd
}

// rank is what advice is ranked by: missed periods, tardiness and makespan.
type rank [3]float64

const tardiness = 1

var unchanged = []byte("{}")

func rankOf(p *plan.Plan) (r rank) {
	for _, v := range p.Violations {
		if v.Kind == plan.DeadlineViolation || v.Kind == plan.LinkViolation && p.Tasks[v.Task].Status == plan.Pinned {
			r[0] += v.By
		}
	}
	r[tardiness], _ = p.Objectives.Tardiness.Float64()
	r[2] = float64(p.Objectives.End())
	return r
}

func better(a, b rank) rank {
	if slices.Compare(a[:], b[:]) < 0 {
		return a
	}
	return b
}

// share is how much of the way from a baseline to the best a rank has come, in the first measure in which those two differ.
func (r rank) share(baseline, best rank) float64 {
	for i := range r {
		switch {
		case best[i] != baseline[i]:
			return max(0, (baseline[i]-r[i])/(baseline[i]-best[i]))
		case r[i] != baseline[i]:
			return 0
		}
	}
	return 0
}

func overspent(p *plan.Plan) (sum float64) {
	for _, budget := range p.Budgets {
		sum += max(0, budget.Spent-budget.Total)
	}
	return sum
}

// advised is a project with its plan and its advice.
type advised struct {
	replan.Result
	advice []advise.Advice
	took   time.Duration
}

func (s *study) advise(ctx context.Context, document *project.Document) (a advised, err error) {
	planner := replan.Planner{Overrides: project.Overrides{MaxSchedules: &s.schedules}}
	if a.Result, err = planner.Solve(ctx, document); err != nil {
		return a, err
	}
	began := time.Now()
	a.advice, err = advise.Find(ctx, planner, a.Result)
	a.took = time.Since(began)
	return a, err
}

// leastLate searches a patched project for its least late schedule, with a seed of its own.
func leastLate(ctx context.Context, from replan.Result, patch []byte, schedules int64) (replan.Result, error) {
	return replan.Planner{Overrides: project.Overrides{
		MaxSchedules: &schedules, Seed: new(int64(77)), Weights: [3]*project.Amount{new(project.One), new(project.One), new(project.Amount(0))},
		Stretch: new(1000.0), Lateness: new(project.Lateness(0)), Stability: new(0.0),
	}}.WhatIf(ctx, from.State, patch, from.Population)
}

func adviceCommand() *cobra.Command {
	s := &study{cases: 30, schedules: 50_000, reference: 10_000}
	return s.command("advice", "Compare the first advice with the best of all single changes, on small projects", s.compare)
}

func (s *study) compare(ctx context.Context, out io.Writer) error {
	report.Header(out, "projects", "that a change helps", "first advice gains 90% of the best", "mean share", "changes a project")
	for _, kind := range smallKinds {
		var shares, tried []float64
		for seed := s.seed; seed < s.seed+s.cases; seed++ {
			document, err := kind.draw(seed)
			if err != nil {
				return err
			}
			c, err := s.against(ctx, document)
			if err != nil {
				return fmt.Errorf("%s, seed %d: %w", kind.name, seed, err)
			}
			if tried = append(tried, float64(c.changes)); c.best == c.baseline {
				continue
			}
			if shares = append(shares, c.first.share(c.baseline, c.best)); s.verbose && shares[len(shares)-1] < 0.9 {
				fmt.Fprintf(out, "seed %d: from %v to %v, where %s gives %v\n", seed, c.baseline, c.first, c.patch, c.best)
			}
		}
		good := slices.DeleteFunc(slices.Clone(shares), func(share float64) bool { return share < 0.9 })
		report.Row(out, "%s | %d | %d | %.2f | %.0f", kind.name, len(shares), len(good), report.Average(shares), report.Average(tried))
	}
	return nil
}

type comparison struct {
	baseline, first, best rank
	patch                 []byte // of the best, unless that is the advice
	changes               int
}

// against tries every single change. The advice counts among them, so no share is above 1.
func (s *study) against(ctx context.Context, document *project.Document) (c comparison, err error) {
	a, err := s.advise(ctx, document)
	if err != nil {
		return c, err
	}
	asItIs, err := leastLate(ctx, a.Result, unchanged, 10*s.reference)
	if err != nil {
		return c, err
	}
	c.baseline, c.first = rankOf(asItIs.Plan), rankOf(asItIs.Plan)
	if len(a.advice) > 0 {
		c.baseline, c.first = better(c.baseline, rankOf(a.advice[0].Baseline)), rankOf(a.advice[0].Plan)
	}
	c.best, a.Population = better(c.baseline, c.first), asItIs.Population
	for _, patch := range everyChange(document, asItIs.Plan) {
		tried, err := leastLate(ctx, a.Result, patch, s.reference)
		if err != nil {
			return c, fmt.Errorf("%s: %w", patch, err)
		}
		fair := len(tried.Plan.Blocked) <= len(asItIs.Plan.Blocked) && overspent(tried.Plan) <= overspent(asItIs.Plan)
		if c.changes++; fair && better(rankOf(tried.Plan), c.best) != c.best {
			c.best, c.patch = rankOf(tried.Plan), patch
		}
	}
	return c, nil
}

func claimsCommand() *cobra.Command {
	s := &study{cases: 8, reference: 2_000_000}
	return s.command("claims", "Hold the advice on 120 tasks against a longer search of the unchanged project", s.claims)
}

// rematchSchedules are enough to carry a change into a good schedule, and too few to find another.
const rematchSchedules = 20_000

func (s *study) claims(ctx context.Context, out io.Writer) error {
	var claimed, regained float64
	var pieces, ahead, helping int
	var longest time.Duration
	for seed := s.seed; seed < s.seed+s.cases; seed++ {
		document, err := generated(seed, 120)
		if err != nil {
			return err
		}
		a, err := s.advise(ctx, document)
		if err != nil {
			return err
		}
		long, err := leastLate(ctx, a.Result, unchanged, s.reference)
		if err != nil {
			return err
		}
		a.Population, longest = long.Population, max(longest, a.took)
		without, err := leastLate(ctx, a.Result, unchanged, rematchSchedules)
		if err != nil {
			return err
		}
		for _, advice := range a.advice {
			with, err := leastLate(ctx, a.Result, advice.Patch, rematchSchedules)
			if err != nil {
				return err
			}
			claim, gain := rankOf(advice.Baseline)[tardiness]-rankOf(advice.Plan)[tardiness], rankOf(without.Plan)[tardiness]-rankOf(with.Plan)[tardiness]
			pieces, claimed, regained = pieces+1, claimed+claim, regained+max(gain, 0)
			if rankOf(advice.Plan)[tardiness] < rankOf(long.Plan)[tardiness] {
				ahead++
			}
			if gain > 0 {
				helping++
			}
			if s.verbose {
				fmt.Fprintf(out, "seed %d: from %v it claims %v; from %v it gains %v\n", seed, rankOf(advice.Baseline), claim, rankOf(without.Plan), gain)
			}
		}
	}
	report.Header(out, "pieces of advice", "whose proof beats the longer search", "that help its schedule", "share of the claimed gain there", "longest time")
	report.Row(out, "%d | %d | %d | %.2f | %.2f s", pieces, ahead, helping, regained/claimed, longest.Seconds())
	return nil
}
