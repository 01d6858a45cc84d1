package nsga

import (
	"fmt"
	"reflect"
	"slices"
	"testing"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/projecttest"
)

func after(bound int64) func(int64) bool {
	return func(schedules int64) bool { return schedules >= bound }
}

func generated(t testing.TB, jobs int) *problem.Problem {
	t.Helper()
	document, err := generate.Recipe{Jobs: jobs, Resources: 4, NC: generate.PaperNC(jobs), DR: 0.6, DF: 0.7, DP: 0.5}.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return problem.Compile(document.Model())
}

// checkResult holds every individual against its genes and the rules, and the front against them all.
func checkResult(t *testing.T, p *problem.Problem, c Config, result Result) {
	t.Helper()
	decoder, starts, active := sgs.NewDecoder(p), p.NewStarts(), pareto.Preference{Weights: c.Weights}.Active
	for _, i := range result.Population {
		for _, task := range p.Free {
			at := slices.Index(i.Order, task)
			if at < 0 || slices.ContainsFunc(i.Order[at:], func(later int32) bool { return p.Precedes(later, task) }) {
				t.Fatalf("%+v: the order %v misplaces %d", c, i.Order, task)
			}
		}
		if _, feasible := decoder.Evaluate(i.Starts, i.Solution.Modes); !feasible || decoder.Decode(i.Genes, starts) != i.Score || !slices.Equal(starts, i.Starts) {
			t.Fatalf("%+v: %+v is not the feasible schedule of its genes", c, i)
		}
		covered := false
		for _, best := range result.Front {
			by := best.CompareRank(i.Score)
			covered = covered || by < 0 || active(best.Objectives).Covers(active(i.Objectives))
			if by > 0 || by == 0 && active(i.Objectives).Dominates(active(best.Objectives)) {
				t.Fatalf("%+v: %+v beats %+v of the front", c, i.Score, best.Score)
			}
		}
		if !covered {
			t.Fatalf("%+v: the front lacks %+v", c, i.Score)
		}
	}
}

func TestEveryIndividualIsFeasibleOnProjectsWithEveryFeature(t *testing.T) {
	for seed := range 112 {
		p := compile(t, projecttest.New(uint64(seed), projecttest.Shape{Tasks: 12}).Definition())
		c, mask := PaperConfig(methods[seed%4], 12), int64(1+seed%7)
		c.Size, c.Generations, c.Mutation, c.Weights = 15, 10, 0.5, [3]int64{mask & 1, mask & 2, mask & 4}
		checkResult(t, p, c, Run(p, c, nil, nil))
	}
}

func TestDegenerateProjectsConverge(t *testing.T) {
	for name, document := range map[string]string{
		"nothing free":       `{"tasks": {"a": {"duration": 2, "actual_start": 0}}}`,
		"one task":           `{"tasks": {"a": {"duration": 2}}}`,
		"few schedules":      `{"tasks": {"a": {"duration": 1}, "b": {"duration": 1, "after": ["a"]}}}`,
		"tardiness always 0": table2,
		"scales far apart": `{"resources": {"r": {"capacity": 3, "weight": 0.001}}, "tasks": {
			"a": {"duration": 2, "demand": {"r": 1}, "due": 1, "weight": 1000000},
			"b": {"duration": 5, "demand": {"r": 2}, "due": 2, "weight": 1000000},
			"c": {"duration": 3, "demand": {"r": 2}, "due": 3}}}`,
	} {
		for _, method := range methods {
			p, c := compile(t, []byte(document)), PaperConfig(method, 7)
			c.Size, c.Patience = 20, 20
			result := Run(p, c, nil, nil)
			if checkResult(t, p, c, result); result.Stopped != stop.Converged || len(result.Population) != c.Size {
				t.Errorf("%s, %s: stopped %q with %d individuals", name, method, result.Stopped, len(result.Population))
			}
		}
	}
}

func TestNoTwoInitialIndividualsHaveTheSameSchedule(t *testing.T) {
	p := compile(t, []byte(table2))
	r := newRun(p, PaperConfig(project.NSGA2, 7), nil)
	r.populate([]sgs.Genes{{Order: p.Free}, {Order: p.Free}})
	seen := map[string]bool{}
	for _, i := range r.pool {
		seen[fmt.Sprint(i.Starts)] = true
	}
	if len(seen) != len(r.pool) || len(seen) < 20 || int(r.schedules) == len(seen) {
		t.Errorf("%d schedules among %d individuals of %d drawn", len(seen), len(r.pool), r.schedules)
	}
}

func TestAScheduleBoundIsMetExactly(t *testing.T) {
	p := generated(t, 30)
	for _, bound := range []int64{0, 1, 2, 99, 100, 101, 777} {
		result := Run(p, PaperConfig(project.LNSGA3, 30), nil, after(bound))
		if result.Schedules != max(bound, 1) || len(result.Front) == 0 || result.Stopped != stop.Running {
			t.Errorf("bound %d: %d schedules, %d plans, stopped %q", bound, result.Schedules, len(result.Front), result.Stopped)
		}
	}
}

func TestARunEndsAfterThetaGenerationsOrPhiUnchangedOnes(t *testing.T) {
	c := PaperConfig(project.NSGA2, 1)
	c.Generations, c.Patience = 9, 7
	if got := Run(compile(t, []byte(`{"tasks": {"a": {"duration": 1}}}`)), c, nil, nil); got.Generations != 7 || got.Stopped != stop.Converged {
		t.Errorf("one task: %q after %d generations", got.Stopped, got.Generations)
	}
	if got := Run(generated(t, 30), c, nil, nil); got.Generations != 9 || got.Stopped != stop.Generations {
		t.Errorf("30 tasks: %q after %d generations", got.Stopped, got.Generations)
	}
}

func TestEvolutionBeatsTheFirstGenerationAndSeedsCarryItOver(t *testing.T) {
	p := generated(t, 30)
	var fronts [][]pareto.Vector
	for _, method := range methods {
		c := PaperConfig(method, 30)
		cold, evolved := Run(p, c, nil, after(100)), Run(p, c, nil, after(3000))
		if !reflect.DeepEqual(evolved, Run(p, c, nil, after(3000))) {
			t.Errorf("%s: one seed gave two results", method)
		}
		var seeds []sgs.Genes
		for _, i := range evolved.Population {
			seeds = append(seeds, i.Genes)
		}
		warm := Run(p, c, seeds, after(100))
		if share := pareto.HypervolumeShare(problem.ObjectivesOf(cold.Front), problem.ObjectivesOf(warm.Front)); share > 0.8 {
			t.Errorf("%s: a cold start has %.2f of the hypervolume of a warm one", method, share)
		}
		if slices.ContainsFunc(fronts, func(other []pareto.Vector) bool { return slices.Equal(other, problem.ObjectivesOf(evolved.Front)) }) {
			t.Errorf("%s ran as another method did", method)
		}
		fronts = append(fronts, problem.ObjectivesOf(evolved.Front))
	}
}

func TestAGenerationAllocatesNothing(t *testing.T) {
	for _, method := range methods {
		r := newRun(generated(t, 30), PaperConfig(method, 30), nil)
		r.populate(nil)
		r.survive()
		if allocations := testing.AllocsPerRun(40, func() { r.breed(); r.survive() }); allocations > 0 {
			t.Errorf("%s: %v allocations", method, allocations)
		}
	}
}

func BenchmarkGenerationAt120Jobs(b *testing.B) {
	p := generated(b, 120)
	for _, method := range methods {
		b.Run(string(method), func(b *testing.B) {
			c := PaperConfig(method, 120)
			c.Generations, c.Patience = b.N, 0
			b.ReportMetric(float64(Run(p, c, nil, nil).Schedules)/float64(b.N), "schedules/op")
		})
	}
}
