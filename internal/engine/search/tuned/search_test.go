package tuned

import (
	"slices"
	"testing"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func generated(t *testing.T, jobs int, seed int64) *problem.Problem {
	document, err := generate.Recipe{Jobs: jobs, Resources: 4, NC: 1.5, DR: 0.6, DF: 0.5, DP: 0.5, Seed: seed}.Generate()
	if err != nil {
		t.Fatal(err)
	}
	return problem.Compile(document.Model())
}

func configFor(p *problem.Problem, schedules int64) Config {
	return Config{Preference: p.Preference(project.DefaultOptions()), Seed: 1, Limit: stop.Limit{Schedules: schedules}, Threads: 1}
}

func TestWithoutAnyOneComponentEveryIndividualStillDecodesToItsSchedule(t *testing.T) {
	p := problem.Compile(fixture.Parse(t, projecttest.New(3, projecttest.Shape{Tasks: 30, Resources: 3, Longest: 6}).Definition()).Model())
	decoder, starts := sgs.NewDecoder(p), p.NewStarts()
	for without := space.Component(0); without <= space.BranchAndBound; without = max(1, without<<1) {
		config := configFor(p, 3000)
		config.Without = without
		for _, x := range Search(t.Context(), p, config).Keep(100) {
			if score := decoder.Decode(sgs.Genes{Order: x.Order, Delays: x.Delays, Ceilings: x.Ceilings}, starts); score != x.Score || !slices.Equal(starts, x.Starts) {
				t.Fatalf("without %d: genes give %v, the individual claims %v", without, score, x.Score)
			}
		}
	}
}

func TestEachMethodAloneImprovesOnTheFirstSchedule(t *testing.T) {
	p := generated(t, 40, 1)
	first := Search(t.Context(), p, configFor(p, 1)).Front[0].Objectives
	const all = space.Islands | space.FrontBreeding | space.Annealing | space.Beams
	for _, method := range []space.Component{space.Islands, space.FrontBreeding, space.Annealing} {
		config := configFor(p, 4000)
		config.Without = all &^ method
		if !slices.ContainsFunc(Search(t.Context(), p, config).Front, func(x *space.Individual) bool { return x.Objectives.Dominates(first) }) {
			t.Errorf("method %d finds nothing that dominates %v", method, first)
		}
	}
}

func TestBeamsShortenCrowdedProjectsInPeriodsAndWithPauses(t *testing.T) {
	for _, patch := range []string{`{}`, `{"calendar":{"start":"2027-03-01"},"resources":{"R1":{"leave":[{"from":"2027-05-03","to":"2027-05-07"}]}}}`} {
		var lengths [2]int32
		for seed := range int64(3) {
			document, err := generate.Recipe{Jobs: 200, Resources: 4, NC: 2, DR: 0.8, DF: 0.7, Seed: seed}.Generate()
			if err == nil {
				document, err = document.Patch([]byte(patch))
			}
			if err != nil {
				t.Fatal(err)
			}
			p := problem.Compile(document.Model())
			config := configFor(p, 5000)
			config.Preference.Weights = [3]int64{1, 0, 0}
			for i, without := range []space.Component{0, space.Beams} {
				config.Without = without
				lengths[i] += Search(t.Context(), p, config).Front[0].End
			}
		}
		if lengths[0]*100 > lengths[1]*98 {
			t.Errorf("%s: the makespans add up to %d, and without beams to %d", patch, lengths[0], lengths[1])
		}
	}
}

func TestTheExtraEffortGoesToEligiblePlans(t *testing.T) {
	late := 0
	for seed := range int64(6) {
		p := generated(t, 60, seed)
		config := configFor(p, 10_000)
		c := newController(t.Context(), p, config)
		c.run(t.Context())
		c.scaled.update(&c.archive)
		front := space.ObjectivesOf(c.archive.Members)
		limits := config.Preference.Limits(front)
		for _, v := range front {
			if v[pareto.Makespan] <= limits[pareto.Makespan] && !v.Covers(limits) {
				late++
			}
		}
		for range 200 {
			if picked := front[c.scaled.pickLorenz(c.rng, &c.archive)]; !picked.Covers(limits) {
				t.Fatalf("seed %d: picked %v beyond %v", seed, picked, limits)
			}
		}
	}
	if late == 0 {
		t.Error("no plan is ineligible for its lateness alone")
	}
}

func TestAShortWarmSearchKeepsTheCompromiseOfALongOne(t *testing.T) {
	p := generated(t, 40, 3)
	kept := Search(t.Context(), p, configFor(p, 10_000)).Keep(50)
	config := configFor(p, 10)
	for _, x := range kept {
		config.Seeds = append(config.Seeds, sgs.Genes{Order: x.Order, Delays: x.Delays, Ceilings: x.Ceilings})
	}
	warm := Search(t.Context(), p, config)
	if !slices.ContainsFunc(warm.Front, func(x *space.Individual) bool { return x.Objectives.Covers(kept[0].Objectives) }) || len(warm.Unused) < 40 {
		t.Errorf("%v lacks %v, or only %d seeds were handed back", space.ObjectivesOf(warm.Front), kept[0].Objectives, len(warm.Unused))
	}
}

func TestJobsComeBackInTheOrderOfTheirAssignment(t *testing.T) {
	jobs := newPipeline(Config{Limit: stop.Limit{Schedules: 1}})
	jobs.fill(func(*job) bool { return true }, 3)
	a, b, c := jobs.take(), jobs.take(), jobs.take()
	for i, step := range []struct {
		finished *job
		want     []*job
	}{{b, nil}, {a, []*job{a, b}}, {c, []*job{c}}} {
		if got := slices.Collect(jobs.finish(step.finished)); !slices.Equal(got, step.want) {
			t.Errorf("step %d gives %d jobs, want %d", i, len(got), len(step.want))
		}
	}
}
