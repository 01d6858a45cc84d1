package replan

import (
	"context"
	"time"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/stage"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// A refinement is cut into slices, each a warm search that runs its whole course. They double in
// length, so that a large gain goes out early, few versions follow, and most time is in long searches.
const (
	firstSlice   = time.Second
	longestSlice = 30 * time.Second
	sharedSlice  = 4 * time.Second // the longest while other projects wait
	// However long it stood still, a slice costs one part in so many of its length, so that a refinement ends.
	leastCharge = 10
)

const (
	// refinedStabilityWork bounds the stability search of a refined version, in schedules times items.
	// A deadline could pass while the cores are wanted elsewhere, and tasks would move for nothing.
	refinedStabilityWork = 40_000_000
	// A batch waits for the population of the slice that it interrupts for handoverWait, or for one
	// part in handoverShare of its time budget, which the wait comes out of.
	handoverWait  = 2 * time.Millisecond
	handoverShare = 10
)

// Refinement is the searching that a version is still due by refine_ms. It holds neither document nor population.
type Refinement struct {
	Version int64
	// Left is 0 once it is over.
	Left time.Duration

	first  time.Duration // the usual length of the first slice
	slices int64         // so far
	free   map[string]bool
	notes  []project.Warning // of an import, which would otherwise be gone from the plan within seconds
}

func (r *round) refineFor() time.Duration { return min(r.whole.Model.Options.Refine, r.RefineCeiling) }

func (r *round) refinement(version int64) Refinement {
	whole := r.refineFor()
	return Refinement{Version: version, Left: whole, first: min(whole, max(firstSlice, r.options.Budget)), free: r.free, notes: r.notes}
}

// NextSlice is how long the next search should be. Shared says that other projects wait for theirs.
func (f Refinement) NextSlice(shared bool) time.Duration {
	longest := longestSlice
	if shared {
		longest = sharedSlice
	}
	longest = max(longest, f.first)
	switch length := min(f.first<<min(f.slices, 8), longest); {
	case f.Left >= 2*length:
		return length
	case f.Left > longest:
		return f.Left / 2
	}
	return f.Left
}

// after takes off a slice that lasted so long, for part of which it stood still. A rest too short for a whole search is dropped.
func (f Refinement) after(lasted, still time.Duration) Refinement {
	f.slices++
	if f.Left -= max(lasted-still, lasted/leastCharge); f.Left <= f.first/2 {
		f.Left = 0
	}
	return f
}

// Refine searches on for one slice, on the problem of the plan that the state holds: what that plan's search
// held still stays so, as does what the plan has frozen. The Result has a State and a Plan, without events, only
// if the published tasks are no longer near the compromise. When ctx ends it has neither, and comes at once.
// The Population is nil if the search never began. All the work waits for the planner's Cores.
func (p Planner) Refine(ctx context.Context, state State, due Refinement, slice time.Duration, population []byte) (Result, error) {
	return p.refine(ctx, state, due, slice, 0, population)
}

// refine ends the slice after so many schedules, unless that is 0, which makes it repeatable.
func (p Planner) refine(ctx context.Context, state State, due Refinement, slice time.Duration, schedules int64, population []byte) (result Result, err error) {
	r := &round{Planner: p, free: due.free, notes: due.notes, slice: due.slices + 1}
	var warm *search.Population
	p.Cores.Use(ctx, func() {
		r.prepare(state, state)
		warm = r.warm(population)
	})
	if ctx.Err() != nil {
		return Result{Refinement: due}, nil
	}
	ctx, searching := stage.StartSearch(ctx)
	defer func() { searching.End(result.Plan, err) }()
	began, still := time.Now(), p.Cores.HeldBack()
	found := r.search(ctx, warm, stop.Limit{Deadline: began.Add(slice), Schedules: schedules})
	lasted, still := min(slice, time.Since(began)), p.Cores.HeldBack()-still
	if due = due.after(lasted, still); found.Stopped == stop.Converged {
		due.Left = 0
	}
	population = cached(found.Population)
	if found.Stopped != stop.Converged && slice-still < due.first/2 {
		// It hardly ran, so its front may be a scrap of the published one, and no measure for the tasks.
		return Result{Population: population, Refinement: due}, nil
	}

	r.allowance = r.allow(ctx, began, warm.Len())
	if chosen, better := r.improve(ctx, found.Front); better {
		state.Version, state.Plan = state.Version+1, nil
		p.Cores.Use(ctx, func() { result, err = r.conclude(state, []plan.EventRef{}, found, chosen) })
	}
	if ctx.Err() != nil {
		result = Result{}
	}
	if result.Plan != nil {
		result.Plan.Search.ElapsedMS, due.Version = time.Since(began).Milliseconds(), state.Version
	}
	result.Population, result.Refinement = population, due
	return result, err
}

// improve chooses other tasks if the published ones rank below a front, or are outside the neighbourhood of its compromise.
func (r *round) improve(ctx context.Context, front []problem.Solution) (chosen choice, better bool) {
	var published problem.Solution
	r.Cores.Use(ctx, func() {
		var feasible bool
		if published, feasible = r.earlier.score(r.problem, r.decoder); !feasible {
			return
		}
		r.allowance.plans = min(r.allowance.plans, r.plansThatFit(front, nil))
		if better = front[0].CompareRank(published.Score) < 0; peers(published, front[0]) {
			front = r.publishable(append(front, published))
			better = !r.preference.Neighbourhood(problem.ObjectivesOf(front), r.options.Stability).Contains(published.Objectives)
		}
	})
	switch {
	case !better || ctx.Err() != nil:
		return choice{}, false
	case r.calm():
		chosen = r.stabilise(ctx, front, r.options.Stability, stop.Limit{Schedules: int64(1 + refinedStabilityWork/countItems(r.problem.Model))})
	default:
		chosen = r.compromise(front)
	}
	// Tasks that are to be as late as possible may have given the gain away again.
	return chosen, !peers(published, chosen.tasks) || !published.Objectives.Covers(chosen.tasks.Objectives)
}

// Await gives the population that an interrupted refinement hands over, or nil if that would make the plan late.
func (b *Batch) Await(population <-chan []byte) []byte {
	if population == nil || b.next.Document == nil {
		return nil
	}
	began, patience := time.Now(), handoverWait
	defer func() { b.waited = time.Since(began) }()
	if options := b.planner.Options(b.next.Document.Model()); options.MaxSchedules == 0 {
		patience = max(patience, options.Budget/handoverShare)
	}
	select {
	case handed := <-population:
		return handed
	case <-time.After(patience):
		return nil
	}
}
