package replan

import (
	"context"
	"slices"

	"evenkeel/internal/engine/explain"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/stability"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// choice is the schedule to publish and the front to publish with it.
type choice struct {
	tasks problem.Solution
	front []problem.Solution
	// stable is set when tasks were chosen for being near the last plan.
	stable    bool
	schedules int64 // decoded in choosing
}

// choose searches for the front, and applies the first publishing rule that fits.
func (r *round) choose(ctx context.Context, warm *search.Population, events []plan.EventRef) (search.Result, choice) {
	kept, stays := r.stillRight()
	found := r.search(ctx, warm, r.allowance.forSearch(r.calm() && !stays))
	r.allowance.plans = min(r.allowance.plans, r.plansThatFit(found.Front, events))
	switch {
	case r.adopting != nil:
		return found, r.adopt(ctx, found)
	case !r.calm():
		return found, r.compromise(found.Front)
	case stays:
		return found, r.keep(kept, found.Front)
	default:
		return found, r.stabilise(ctx, found.Front, r.options.Stability, r.allowance.forStability(found.Schedules))
	}
}

func (r *round) stillRight() (kept problem.Solution, stays bool) {
	if !r.calm() {
		return kept, false
	}
	return r.earlier.stillRight(r.problem, r.decoder)
}

// compromise publishes the fairest plan of the front, or the one at the adopted place.
func (r *round) compromise(found []problem.Solution) choice {
	plans := r.publishable(found)
	best := r.preference.Favourite(problem.ObjectivesOf(plans))
	plans[best] = r.leftShift(r.economise(plans[best]), make([]int32, len(r.problem.Tasks)))
	return choice{tasks: r.rightShift(plans[best]), front: plans}
}

// keep publishes the last schedule again. All plans of a message must block the
// same tasks and rank alike, so a front that differs in that is left out.
func (r *round) keep(kept problem.Solution, found []problem.Solution) choice {
	plans := []problem.Solution{kept}
	if peers(kept, found[0]) {
		plans = r.publishable(append(plans, found...))
	}
	return choice{tasks: kept, front: plans, stable: true}
}

// stabilise publishes the least-moved schedule that is near the compromise.
func (r *round) stabilise(ctx context.Context, found []problem.Solution, tolerance float64, limit stop.Limit) choice {
	calmest := stability.Search(ctx, stability.Request{
		Problem: r.problem, Earlier: r.last.Starts, EarlierModes: r.last.Modes, EarlierLengths: r.guide.lengths(r.problem),
		Front: r.publishable(found), Preference: r.preference,
		Stability: tolerance, Seed: r.options.Seed, Limit: limit, Cores: r.Cores,
	})
	tasks := r.rightShift(r.leftShift(r.economise(calmest.Solution), r.last.Starts))
	return choice{tasks: tasks, front: r.publishable(calmest.Front), stable: true, schedules: calmest.Schedules}
}

// rightShift moves the tasks that are to be as late as possible.
func (r *round) rightShift(s problem.Solution) problem.Solution {
	if !slices.ContainsFunc(r.problem.Model.Tasks, func(t project.Task) bool { return t.AsLateAsPossible }) {
		return s
	}
	if late, feasible := r.decoder.Score(explain.New(r.problem, s).AsLateAsPossible(r.preference.Weights)); feasible && peers(late, s) {
		return late
	}
	return s
}

// publishable returns the Pareto front of the solutions, sorted, and thinned to what the message holds.
func (r *round) publishable(solutions []problem.Solution) []problem.Solution {
	plans := pareto.Select(solutions, r.preference.Pareto(problem.ObjectivesOf(solutions)))
	if len(plans) > r.allowance.plans {
		plans = pareto.Select(plans, r.preference.Thin(problem.ObjectivesOf(plans), r.allowance.plans))
	}
	return plans
}

// peers reports whether two schedules may stand in one message.
func peers(a, b problem.Solution) bool {
	return a.CompareRank(b.Score) == 0 && a.BlocksAlike(b)
}
