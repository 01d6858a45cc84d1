package stability

import (
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/testkit/projecttest"
)

// calmer tries every start of every free task, and returns a publishable
// schedule that moves less than a bound, or nil.
func calmer(r Request, members []problem.Solution, bound int64) []int32 {
	p, near := r.Problem, r.Preference.Neighbourhood(problem.ObjectivesOf(members), r.Stability)
	decoder, bookings, starts := sgs.NewDecoder(p), problem.NewBookings(p), p.NewStarts()
	tasks := slices.DeleteFunc(slices.Clone(p.Free), func(task int32) bool { return members[0].Starts[task] == problem.Blocked })
	var place func(int) bool
	place = func(placed int) bool {
		if shiftOf(r, starts) >= bound {
			return false
		}
		if placed == len(tasks) {
			score, feasible := decoder.Evaluate(starts, nil)
			return feasible && score.CompareRank(members[0].Score) == 0 && near.Contains(score.Objectives)
		}
		task := tasks[placed]
		for start := p.Ready(task, starts); int64(start+p.Work(task)) <= near.Limits[pareto.Makespan]; start++ {
			if bookings.Earliest(task, start) != start {
				continue
			}
			starts[task] = start
			bookings.Place(task, start)
			if place(placed + 1) {
				return true
			}
			bookings.Remove(task, start)
		}
		starts[task] = problem.Blocked
		return false
	}
	if !place(0) {
		return nil
	}
	return starts
}

func TestTinyProjectsGetTheLeastShiftThatEnumerationFinds(t *testing.T) {
	searched := 0
	for seed := range uint64(500) {
		request := changedProject(t, seed, projecttest.Shape{Tasks: 4 + int(seed%4), Longest: 3, Plain: seed%5 == 0}, 40)
		request.Limit.Schedules = 5000
		result := Search(t.Context(), request)
		checkResult(t, request, result)
		if result.Proven && calmer(request, result.Front, result.Shift+1) == nil {
			t.Fatalf("seed %d: the enumeration misses the answer %v itself", seed, result.Solution.Starts)
		}
		if starts := calmer(request, result.Front, result.Shift); starts != nil {
			t.Errorf("seed %d: from %v, %v moves %d but %v only %d", seed, request.Earlier,
				result.Solution.Starts, result.Shift, starts, shiftOf(request, starts))
		}
		if !result.Proven {
			searched++
		}
	}
	if searched < 30 {
		t.Errorf("only %d cases needed a search", searched)
	}
}
