package search

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

var algorithms = []project.Algorithm{project.Auto, project.NSGA2, project.LNSGA2, project.NSGA3, project.LNSGA3}

func randomProblem(t *testing.T, seed int, shape projecttest.Shape) *problem.Problem {
	return problem.Compile(fixture.Parse(t, projecttest.New(uint64(seed), shape).Definition()).Model())
}

func bounded(p *problem.Problem, schedules int64) Request {
	return Request{Problem: p, Options: project.DefaultOptions(), Limit: stop.Limit{Schedules: schedules}, Threads: 1}
}

// mustVerify holds a schedule and its score to the independent verifier.
func mustVerify(t *testing.T, p *problem.Problem, s problem.Solution) {
	t.Helper()
	report, err := verify.New(p.Model).Schedule(s.Starts)
	if err != nil {
		t.Fatal(err)
	}
	want := problem.Score{
		End: int32(report.Makespan), Blocked: int32(report.Blocked), Missed: report.Missed,
		Objectives: pareto.Vector{report.Makespan, report.Tardiness, report.Imbalance},
	}
	if s.Score != want {
		t.Fatalf("the search claims %v for a schedule that has %v", s.Score, want)
	}
}

func mustBeAFront(t *testing.T, r Request, result Result) {
	t.Helper()
	if len(result.Front) == 0 || len(r.Problem.Preference(r.Options).Pareto(problem.ObjectivesOf(result.Front))) != len(result.Front) {
		t.Fatalf("not a front: %v", problem.ObjectivesOf(result.Front))
	}
	for _, s := range result.Front {
		if mustVerify(t, r.Problem, s); s.CompareRank(result.Front[0].Score) != 0 {
			t.Fatalf("%v and %v are in one front", s.Score, result.Front[0].Score)
		}
	}
}

func TestEveryFrontVerifiesAndKeepsItsBound(t *testing.T) {
	weights := [][3]project.Amount{{1, 1, 1}, {1, 0, 0}, {0, 1, 0}, {0, 0, 1}, {0, 2, 1}, {3, 0, 1}, {1, 1, 0}}
	for seed := range 140 {
		shape := projecttest.Shape{Tasks: 1 + seed%40, Resources: 1 + seed%6, Longest: []int{3, 9, 80, 2000}[seed%4]}
		r := bounded(randomProblem(t, seed, shape), int64(1+seed*seed%900))
		r.Options.Weights = weights[seed%len(weights)]
		if seed%3 == 0 {
			r.Options.Algorithm = algorithms[seed/3%len(algorithms)]
		}
		result := Run(t.Context(), r)
		mustBeAFront(t, r, result)
		if result.Schedules > r.Limit.Schedules || result.Stopped == stop.Schedules && result.Schedules != r.Limit.Schedules {
			t.Fatalf("seed %d: %d of %d schedules, stopped for %s", seed, result.Schedules, r.Limit.Schedules, result.Stopped)
		}
	}
}

func TestASearchEndsAtEveryBoundOnSchedules(t *testing.T) {
	for seed := range 3 {
		r := bounded(randomProblem(t, seed, projecttest.Shape{Tasks: 8, Plain: true}), 0)
		for r.Limit.Schedules = 1; r.Limit.Schedules < 400; r.Limit.Schedules++ {
			ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
			result := Run(ctx, r)
			if cancel(); result.Stopped == stop.Cancelled || result.Schedules > r.Limit.Schedules {
				t.Fatalf("seed %d: stopped for %q after %d of %d schedules", seed, result.Stopped, result.Schedules, r.Limit.Schedules)
			}
			if r.Warm = nil; r.Limit.Schedules%4 == 0 {
				r.Warm = result.Population
			}
		}
	}
}

func TestABoundOnSchedulesGivesOneResultOnAnyNumberOfThreads(t *testing.T) {
	for seed, tasks := range []int{6, 13, 30, 50} {
		r := bounded(randomProblem(t, seed, projecttest.Shape{Tasks: tasks, Resources: 3, Longest: 7}), 4000)
		for range 2 {
			r.Threads, r.Cores = 1, nil
			want := Run(t.Context(), r)
			for _, r.Threads = range []int{2, 3, 16} {
				r.Cores = stop.NewCores(r.Threads - 1)
				if diff := cmp.Diff(want, Run(t.Context(), r), cmp.AllowUnexported(Population{}, member{})); diff != "" {
					t.Fatalf("%d tasks on %d threads:\n%s", tasks, r.Threads, diff)
				}
			}
			r.Warm = want.Population
		}
	}
}

func TestASearchWithNoTimeOrNoCoreStillGivesAPlan(t *testing.T) {
	p := randomProblem(t, 1, projecttest.Shape{Tasks: 80, Resources: 3, Longest: 9})
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	taken := stop.NewCores(1)
	taken.Acquire(t.Context())
	for _, algorithm := range algorithms {
		for _, c := range []struct {
			ctx     context.Context
			timeout time.Duration
			cores   *stop.Cores
			want    stop.Reason
		}{
			{cancelled, time.Hour, nil, stop.Cancelled},
			{t.Context(), -time.Second, nil, stop.OutOfTime},
			{t.Context(), 5 * time.Millisecond, taken, stop.OutOfTime},
		} {
			r := Request{Problem: p, Options: project.DefaultOptions(), Limit: stop.Limit{Deadline: time.Now().Add(c.timeout)}, Cores: c.cores}
			r.Options.Algorithm = algorithm
			result := Run(c.ctx, r)
			if mustBeAFront(t, r, result); result.Stopped != c.want || result.Schedules != 1 {
				t.Errorf("%s stopped for %q after %d schedules, want %q after 1", algorithm, result.Stopped, result.Schedules, c.want)
			}
		}
	}
}

func TestSearchesTakeTurnsOnOneCore(t *testing.T) {
	p, cores := randomProblem(t, 2, projecttest.Shape{Tasks: 150, Resources: 3, Longest: 9, Plain: true}), stop.NewCores(1)
	endless, cancel := context.WithCancel(t.Context())
	running := make(chan struct{})
	announce := sync.OnceFunc(func() { close(running) })
	var hog sync.WaitGroup
	hog.Go(func() {
		r := Request{Problem: p, Options: project.DefaultOptions(), Cores: cores, Threads: 4}
		r.Progress = func(progress Progress) {
			if progress.Schedules > 1 {
				announce()
			}
		}
		if result := Run(endless, r); result.Stopped != stop.Cancelled {
			t.Errorf("the long search stopped for %q before the short one was served", result.Stopped)
		}
	})
	<-running
	r := bounded(p, 30)
	r.Cores = cores
	if result := Run(t.Context(), r); result.Schedules != 30 {
		t.Errorf("the short search got %d schedules", result.Schedules)
	}
	cancel()
	hog.Wait()
}

func TestAPanicOnAnyThreadReachesTheCallerAndFreesTheCores(t *testing.T) {
	r := bounded(randomProblem(t, 3, projecttest.Shape{Tasks: 40, Plain: true}), 5000)
	r.Threads, r.Cores = 4, stop.NewCores(1)
	r.Progress = func(progress Progress) {
		if progress.Schedules > 500 {
			panic("planted")
		}
	}
	defer func() {
		if failure, _ := recover().(string); !strings.HasPrefix(failure, "planted") || !r.Cores.Acquire(t.Context()) {
			t.Errorf("recovered %v", failure)
		}
	}()
	Run(t.Context(), r)
}

func TestASearchStopsAtTheLowerBound(t *testing.T) {
	model := fixture.Parse(t, projecttest.New(4, projecttest.Shape{Tasks: 50, Plain: true}).Definition()).Model()
	roomy := *model
	roomy.Resources = slices.Clone(model.Resources)
	for i := range roomy.Resources {
		roomy.Resources[i].Capacity *= 100
	}
	r := bounded(problem.Compile(&roomy), 10_000)
	r.Options.Weights = [3]project.Amount{1, 0, 0}
	if result := Run(t.Context(), r); result.Stopped != stop.Converged || result.Schedules != 1 {
		t.Fatalf("stopped for %q after %d schedules", result.Stopped, result.Schedules)
	}
}

func TestNoHeuristicFindsWhatBranchAndBoundLacks(t *testing.T) {
	for seed := range 25 {
		r := bounded(randomProblem(t, seed, projecttest.Shape{Tasks: 6, Resources: 2, Longest: 3, Plain: seed%2 == 0}), 100_000)
		proven := Run(t.Context(), r)
		r.Without, r.Limit.Schedules = space.BranchAndBound, 3000
		for _, s := range Run(t.Context(), r).Front {
			if !slices.ContainsFunc(proven.Front, func(best problem.Solution) bool {
				return best.CompareRank(s.Score) < 0 || best.CompareRank(s.Score) == 0 && best.Objectives.Covers(s.Objectives)
			}) || proven.Stopped != stop.Converged {
				t.Fatalf("seed %d: %v lacks %v, and stopped for %q", seed, problem.ObjectivesOf(proven.Front), s.Score, proven.Stopped)
			}
		}
	}
}

func TestTheTunedSearchBeatsThePapersAtEqualSchedules(t *testing.T) {
	r := bounded(randomProblem(t, 5, projecttest.Shape{Tasks: 60, Resources: 4, Longest: 9, Plain: true}), 10_000)
	auto := problem.ObjectivesOf(Run(t.Context(), r).Front)
	for _, r.Options.Algorithm = range algorithms[1:] {
		if share := pareto.HypervolumeShare(problem.ObjectivesOf(Run(t.Context(), r).Front), auto); share > 0.9 {
			t.Errorf("%s has %.2f of the hypervolume of auto", r.Options.Algorithm, share)
		}
	}
}

func TestWithModesABoundOnSchedulesGivesOneResultOnAnyNumberOfThreads(t *testing.T) {
	for seed := range uint64(12) {
		r := bounded(problem.Compile(fixture.Parse(t, projecttest.NewPortfolio(seed, 30).Definition()).Model()), 3000)
		if seed%2 == 0 {
			r = bounded(problem.Compile(fixture.Parse(t, projecttest.Budgeted(seed, 30)).Model()), 3000)
		}
		r.Options.Weights[2] *= project.Amount(seed / 2 % 2)
		r.Threads = 1
		want := Run(t.Context(), r).Front
		if r.Threads = 3; !reflect.DeepEqual(Run(t.Context(), r).Front, want) {
			t.Errorf("seed %d: three threads give another front than one", seed)
		}
	}
}

func TestRelaxationShortensPlansUnderTightBudgets(t *testing.T) {
	makespans := map[space.Component]int64{}
	for seed := range uint64(6) {
		r := bounded(problem.Compile(fixture.Parse(t, projecttest.Budgeted(seed, 60)).Model()), 6000)
		r.Options.Weights = [3]project.Amount{project.One}
		for _, r.Without = range []space.Component{0, space.Relaxation} {
			best := Run(t.Context(), r).Front[0]
			if makespans[r.Without] += best.Objectives[0]; best.Overspent > 0 {
				t.Errorf("seed %d: overspends by %d", seed, best.Overspent)
			}
		}
	}
	if makespans[0] >= makespans[space.Relaxation] {
		t.Errorf("the makespans add up to %d, and without relaxation to %d", makespans[0], makespans[space.Relaxation])
	}
}

func TestAHintThatOverspendsIsMendedAtOnce(t *testing.T) {
	var tasks []string
	for i := range 12 {
		tasks = append(tasks, fmt.Sprintf(`"t%d":{"modes":{"fast":{"duration":1,"spends":{"hire":3}},"slow":{"duration":5}}}`, i))
	}
	p := problem.Compile(fixture.Parse(t, `{"budgets":{"hire":{"total":5}},"tasks":{`+strings.Join(tasks, ",")+`}}`).Model())
	r := bounded(p, 4)
	r.Hints = []problem.Solution{{Starts: make([]int32, len(tasks)), Modes: p.ModesNamed(func(int32) string { return "fast" })}}
	if best := Run(t.Context(), r).Front[0]; best.Overspent > 0 {
		t.Errorf("it overspends by %d", best.Overspent)
	}
}

func TestLooselyTiedSubprojectsGainFromBeingSearchedApart(t *testing.T) {
	var sites []string
	for i := range uint64(12) {
		site := projecttest.New(i, projecttest.Shape{Tasks: 45, Resources: 3, Longest: 8, Plain: true}).Definition()
		if i == 0 {
			site = projecttest.Budgeted(i, 45)
		}
		sites = append(sites, fmt.Sprintf(`"s%d": %s`, i, site))
	}
	r := bounded(problem.Compile(fixture.Parse(t, []byte(`{"subprojects": {`+strings.Join(sites, ",")+`}}`)).Model()), 500)
	r.Options.Weights = [3]project.Amount{pareto.Tardiness: project.One}
	apart := Run(t.Context(), r)
	r.Without = space.Subprojects
	if whole := Run(t.Context(), r).Front[0]; apart.Schedules > 500 || apart.Front[0].CompareRank(whole.Score) > 0 || apart.Front[0].Objectives[pareto.Tardiness] >= whole.Objectives[pareto.Tardiness] {
		t.Errorf("apart: %v after %d schedules; as a whole: %v", apart.Front[0].Score, apart.Schedules, whole.Score)
	}
}
