// Package search finds the Pareto front of a problem with the algorithm that the
// options name, and carries what it learned to the next search.
package search

import (
	"context"
	"runtime"
	"slices"
	"time"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/search/tuned"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/project"
)

// Request describes one search.
type Request struct {
	Problem *problem.Problem
	// Options give the algorithm, seed, weights and stretch. Limit gives the bounds.
	Options project.Options
	Limit   stop.Limit
	Cores   *stop.Cores
	// Threads is the most cores to use; 0 means all.
	Threads int
	// Warm is the population of an earlier search, however much the project has changed since.
	Warm *Population
	// Hints have starts and modes, with problem.Blocked and problem.NoMode where unknown. They need not be feasible.
	Hints []problem.Solution
	// Progress is called often, one call at a time, and must be quick.
	Progress func(Progress)
	// Without switches parts of the tuned search off, to measure what they give.
	Without space.Component
}

// Progress is how far a search has come.
type Progress struct {
	Schedules int64
	Elapsed   time.Duration
	// Plans is the size of the front so far and Best its best value of each
	// objective. The paper's methods leave both zero.
	Plans int
	Best  pareto.Vector
}

// Result is what a search found.
type Result struct {
	// Front is never empty. Its schedules block the same tasks and are of one rank.
	Front      []problem.Solution
	Population *Population
	// Warm says that the search started from members of Request.Warm.
	Warm      bool
	Schedules int64
	Stopped   stop.Reason
}

// Run searches until the limit, convergence or the end of ctx. Even a search that
// is cancelled from the start decodes one schedule.
func Run(ctx context.Context, r Request) Result {
	if r.Threads <= 0 {
		r.Threads = runtime.GOMAXPROCS(0)
	}
	cached := r.Warm.repair(r.Problem)
	var seeds []sgs.Genes
	for _, hint := range r.Hints {
		seeds = append(seeds, held(r.Problem, hint))
	}
	run := runPaper
	if r.Options.Algorithm == project.Auto {
		run = runTuned
	}
	result := run(ctx, r, append(seeds, cached...))
	result.Warm = len(cached) > 0
	result.Front = alikeBlocked(result.Front, r.Problem.Preference(r.Options))
	return result
}

func runTuned(ctx context.Context, r Request, seeds []sgs.Genes) Result {
	var spent int64
	if bounded := r.Limit.Schedules >= 10 || r.Limit.Schedules == 0 && !r.Limit.Deadline.IsZero(); bounded && !r.Warm.knows(r.Problem) && r.Without&space.Subprojects == 0 {
		if subprojects := looselyTied(r.Problem); subprojects != nil {
			var apart []sgs.Genes
			apart, spent = searchApart(ctx, r, subprojects)
			seeds, r.Limit.Schedules = append(apart, seeds...), max(0, r.Limit.Schedules-spent)
		}
	}
	config := tuned.Config{
		Preference: r.Problem.Preference(r.Options), Seed: r.Options.Seed, Limit: r.Limit, Cores: r.Cores,
		Threads: r.Threads, Seeds: seeds, Warm: r.Warm.knows(r.Problem), Without: r.Without,
	}
	if began := time.Now(); r.Progress != nil {
		config.Progress = func(schedules int64, plans int, best pareto.Vector) {
			r.Progress(Progress{schedules, time.Since(began), plans, best})
		}
	}
	found := tuned.Search(ctx, r.Problem, config)
	result := Result{Population: newPopulation(r.Problem), Schedules: spent + found.Schedules, Stopped: found.Stopped}
	for _, plan := range found.Front {
		result.Front = append(result.Front, plan.Solution)
	}
	for _, plan := range found.Keep(result.Population.room()) {
		result.Population.add(r.Problem, plan.Starts, plan.Genes())
	}
	// A search that is cut short must not cost the next one its warm start.
	for _, seed := range found.Unused[:min(len(found.Unused), result.Population.room()-result.Population.Len())] {
		result.Population.add(r.Problem, seed.NotBefore, seed)
	}
	return result
}

// alikeBlocked keeps the schedules that block the same tasks as the compromise,
// since a message has one list of blocked tasks.
func alikeBlocked(solutions []problem.Solution, preference pareto.Preference) []problem.Solution {
	if solutions[0].Blocked == 0 {
		return solutions
	}
	chosen := solutions[preference.Choose(problem.ObjectivesOf(solutions)).Compromise]
	return slices.DeleteFunc(solutions, func(s problem.Solution) bool { return !s.BlocksAlike(chosen) })
}
