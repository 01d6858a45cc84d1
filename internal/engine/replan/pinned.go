package replan

import (
	"context"
	"slices"
	"time"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/stop"
)

const (
	pinnedShare = 3 // trying the modes of pinned tasks gets one part in so many of a plan's budget
	// A trial is no shorter than this. If the budget is too small for all, the last are left out.
	leastTrialSchedules = 100
	leastTrialTime      = 3 * time.Millisecond
)

// choosePinnedModes tries each other mode of each pinned task in a short search, and compiles the round for the best.
// It returns the schedules that this took, which it takes off the allowance.
func (r *round) choosePinnedModes(ctx context.Context, warm *search.Population) (spent int64) {
	if r.pins.Tasks == nil {
		return 0
	}
	if _, stays := r.stillRight(); stays {
		return 0
	}
	model, total, trials := r.pins.Open(), r.allowance.total, 1
	for _, task := range r.pins.Tasks {
		trials += 2 * (len(model.Tasks[task].Modes) - 1)
	}
	share := stop.Limit{Schedules: total.Schedules / pinnedShare}
	if !total.Deadline.IsZero() {
		share.Deadline = time.Now().Add(time.Until(total.Deadline) / pinnedShare)
	}
	if total.Schedules > 0 && share.Schedules < 2*leastTrialSchedules {
		return 0
	}
	length := max(leastTrialTime, time.Until(share.Deadline)/time.Duration(trials))
	try := func(candidate round) []problem.Solution {
		limit := stop.Limit{Deadline: time.Now().Add(length)}
		if share.Schedules > 0 {
			limit = stop.Limit{Deadline: share.Deadline, Schedules: min(max(leastTrialSchedules, share.Schedules/int64(trials)), share.Schedules-spent)}
		}
		candidate.Progress = nil
		found := candidate.search(ctx, warm, limit)
		spent += found.Schedules
		return found.Front
	}
	front := try(*r)
	for changed := true; changed; {
		changed = false
		for _, task := range r.pins.Tasks {
			for mode := 0; mode < len(model.Tasks[task].Modes) && share.Reached(ctx, spent) == stop.Running; mode++ {
				pins := r.pins.With(task, mode)
				if pins == nil || pins.Overloading() > r.pins.Overloading() {
					continue
				}
				candidate := *r
				candidate.compile(pins)
				if other := try(candidate); pins.Overloading() < r.pins.Overloading() || r.outdoes(other, front) {
					*r, front, changed = candidate, other, true
				}
			}
		}
	}
	if total.Schedules > 0 {
		r.allowance.total.Schedules -= spent
	}
	return spent
}

// outdoes reports whether a front ranks above another, or leaves none of its plans near the compromise of both.
func (r *round) outdoes(front, other []problem.Solution) bool {
	if order := front[0].CompareRank(other[0].Score); order != 0 {
		return order < 0
	}
	both, tolerance := problem.ObjectivesOf(slices.Concat(other, front)), 0.0
	if r.calm() {
		tolerance = r.options.Stability
	}
	near := r.preference.Neighbourhood(pareto.Select(both, r.preference.Pareto(both)), tolerance)
	return !slices.ContainsFunc(other, func(s problem.Solution) bool { return near.Contains(s.Objectives) })
}
