// Package tuned is the search behind the algorithm "auto". docs/search.md explains it.
package tuned

import (
	"context"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/schedule"
	"evenkeel/internal/engine/stop"
)

// Config describes one search.
type Config struct {
	Preference pareto.Preference
	Seed       int64
	Limit      stop.Limit
	Cores      *stop.Cores
	Threads    int
	// Seeds are repaired first, in order. Their NotBefore holds the starts that they once had.
	Seeds []schedule.Genes
	// Warm says that the seeds are good enough to refine, so that little exploring is needed.
	Warm     bool
	Progress func(schedules int64, plans int, best pareto.Vector)
	Without  Component
}

// Component is a set of parts of the search.
type Component uint

// The parts that can be switched off, to measure what each gives.
const (
	Ceilings Component = 1 << iota
	Justification
	Herds
	Spacing
	Migration
	DenseStretches
	FrontBreeding
	Annealing
	Beams
	Lags
	Smoothing
	LorenzFocus
	Proof
)

// Result is what a search found.
type Result struct {
	Front []*Plan
	// Unused are the seeds that there was no time for.
	Unused    []schedule.Genes
	Schedules int64
	Stopped   stop.Reason

	preference pareto.Preference
	leaders    []*Plan
}

// Keep returns at most n plans to start the next search from, the compromise first.
func (r Result) Keep(n int) []*Plan {
	kept := pareto.Select(r.Front, r.preference.Thin(objectivesOf(r.Front), n))
	first := r.preference.Choose(objectivesOf(kept)).Compromise
	kept[0], kept[first] = kept[first], kept[0]
	return append(kept, r.leaders[:min(len(r.leaders), n-len(kept))]...)
}

// Run searches until the limit, convergence or the end of ctx, and decodes at least one schedule.
func Run(ctx context.Context, p *schedule.Problem, config Config) Result {
	d := newDirector(ctx, newTerrain(p, config))
	if d.proof != nil {
		defer d.proof.stop()
	}
	stopped := newPipeline(d).run(ctx)
	return Result{
		Front: d.archive.plans, Unused: append(d.unused, d.seeds...), Schedules: d.pace.spent, Stopped: stopped,
		preference: config.Preference, leaders: d.herds.leaders(),
	}
}
