// Package tuned is the search behind the algorithm "auto". docs/search.md explains it.
package tuned

import (
	"context"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/sgs"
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
	Seeds []sgs.Genes
	// Warm says that the seeds are good enough to refine, so that little exploring is needed.
	Warm     bool
	Progress func(schedules int64, plans int, best pareto.Vector)
	Without  space.Component
}

// Result is what a search found.
type Result struct {
	Front []*space.Individual
	// Unused are the seeds that there was no time for.
	Unused    []sgs.Genes
	Schedules int64
	Stopped   stop.Reason

	preference pareto.Preference
	elites     []*space.Individual
}

// Keep returns at most n plans to start the next search from, the compromise first.
func (r Result) Keep(n int) []*space.Individual {
	kept := pareto.Select(r.Front, r.preference.Thin(space.ObjectivesOf(r.Front), n))
	first := r.preference.Choose(space.ObjectivesOf(kept)).Compromise
	kept[0], kept[first] = kept[first], kept[0]
	return append(kept, r.elites[:min(len(r.elites), n-len(kept))]...)
}

// Search searches until the limit, convergence or the end of ctx, and decodes at least one schedule.
func Search(ctx context.Context, p *problem.Problem, config Config) Result {
	c := newController(ctx, p, config)
	if c.tree != nil {
		defer c.tree.Close()
	}
	stopped := c.run(ctx)
	return Result{
		Front: c.archive.Members, Unused: append(c.unused, c.seeds...), Schedules: c.pace.Spent, Stopped: stopped,
		preference: config.Preference, elites: c.islands.Elites(),
	}
}
