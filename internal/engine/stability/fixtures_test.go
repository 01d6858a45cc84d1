package stability

import (
	"math"
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func newRequest(p *problem.Problem, earlier []int32, stability float64) Request {
	return Request{
		Problem: p, Earlier: earlier, Stability: stability, Seed: 1, Limit: stop.Limit{Schedules: 3000},
		Preference: pareto.Preference{Weights: [3]int64{1, 1, 1}, Stretch: 0.2, Lateness: math.Inf(1), Now: int64(p.Now)},
	}
}

// changedProject plans a random project, changes it, and asks for a calm plan.
// The front is the best of so many random schedules.
func changedProject(t testing.TB, seed uint64, shape projecttest.Shape, samples int) Request {
	t.Helper()
	source := projecttest.New(seed, shape)
	before := fixture.Parse(t, source.Definition())
	after := before
	for range 1 + seed%3 {
		var err error
		if after, err = after.Patch(source.Change()); err != nil {
			t.Fatal(err)
		}
	}
	old := newRequest(problem.Compile(before.Model()), nil, 0)
	plans := frontOf(old.Preference, sampleSchedules(old.Problem, samples))
	published := plans[old.Preference.Choose(problem.ObjectivesOf(plans)).Compromise]

	earlier := slices.Repeat([]int32{None}, len(after.Model().Tasks))
	for i, task := range after.Model().Tasks {
		if was, ok := before.Model().TaskIndex(task.ID); ok {
			earlier[i] = published.Starts[was]
		}
	}
	request := newRequest(problem.Compile(after.Model()), earlier, []float64{0.02, 0.15, 0.5}[seed/3%3])
	request.Front = frontOf(request.Preference, sampleSchedules(request.Problem, samples))
	return request
}

func sampleSchedules(p *problem.Problem, n int) (all []problem.Solution) {
	for seed := range uint64(n) {
		all = append(all, fixture.Schedule(p, seed))
	}
	return all
}

// frontOf keeps the undominated schedules of the best rank and of one blocked set.
func frontOf(preference pareto.Preference, all []problem.Solution) []problem.Solution {
	best := slices.MinFunc(all, func(a, b problem.Solution) int { return a.CompareRank(b.Score) })
	all = slices.DeleteFunc(slices.Clone(all), func(s problem.Solution) bool { return !sameStanding(s, best) })
	return pareto.Select(all, preference.Pareto(problem.ObjectivesOf(all)))
}

func sameStanding(a, b problem.Solution) bool {
	return a.CompareRank(b.Score) == 0 && slices.EqualFunc(a.Starts, b.Starts, func(x, y int32) bool {
		return (x == problem.Blocked) == (y == problem.Blocked)
	})
}

func shiftOf(r Request, starts []int32) (shift int64) {
	for _, task := range r.Problem.Free {
		if from, to := r.Earlier[task], starts[task]; from != None && to != problem.Blocked {
			shift += int64(max(from-to, to-from))
		}
	}
	return shift
}

// checkResult holds a result to everything that Search promises but the least shift.
func checkResult(t testing.TB, r Request, result Result) {
	t.Helper()
	decoder := sgs.NewDecoder(r.Problem)
	for _, s := range append([]problem.Solution{result.Solution}, result.Front...) {
		if score, feasible := decoder.Evaluate(s.Starts, s.Modes); !feasible || score != s.Score {
			t.Fatalf("%v claims %+v; it has %+v, feasible: %v", s.Starts, s.Score, score, feasible)
		}
		if !sameStanding(s, result.Front[0]) {
			t.Fatalf("%+v and %+v differ in what they block or miss", s, result.Front[0])
		}
	}
	vectors := problem.ObjectivesOf(result.Front)
	if len(r.Preference.Pareto(vectors)) != len(vectors) || len(vectors) > len(r.Front) {
		t.Fatalf("the front %v is not a Pareto front of at most %d", vectors, len(r.Front))
	}
	near := r.Preference.Neighbourhood(vectors, r.Stability)
	if !near.Contains(result.Solution.Objectives) {
		t.Fatalf("%v is not near the compromise %v", result.Solution.Objectives, near.Compromise)
	}
	if shift := shiftOf(r, result.Solution.Starts); shift != result.Shift {
		t.Fatalf("the shift is %d, not %d", shift, result.Shift)
	}
	for _, member := range result.Front {
		if near.Contains(member.Objectives) && shiftOf(r, member.Starts) < result.Shift {
			t.Fatalf("the front member %v moves less than the answer", member.Starts)
		}
	}
	if r.Limit.Schedules > 0 && result.Schedules > r.Limit.Schedules {
		t.Fatalf("decoded %d schedules of %d allowed", result.Schedules, r.Limit.Schedules)
	}
}
