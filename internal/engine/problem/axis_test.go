package problem_test

import (
	"iter"
	"math/rand/v2"
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func TestTheGrainOfAProjectInPeriods(t *testing.T) {
	const (
		leave = `"resources":{"crew":{"capacity":1,"leave":[{"from":960,"to":1200}]}},`
		first = `"tasks":{"a":{"duration":960},`
	)
	for name, c := range map[string]struct {
		document string
		earlier  []int32
		grain    int32
	}{
		"durations":                    {`{` + first + `"b":{"duration":1440}}}`, nil, 480},
		"a lead":                       {`{` + first + `"b":{"duration":480,"after":[{"task":"a","lag":-60}]}}}`, nil, 60},
		"ticks count from now":         {`{"now":7,` + first + `"b":{"duration":480,"release":487}}}`, nil, 480},
		"dates":                        {`{` + first + `"b":{"duration":480,"due":7,"deadline":999}}}`, nil, 480},
		"the past":                     {`{"now":50,` + first + `"b":{"duration":7,"actual_start":1,"actual_finish":12}}}`, nil, 960},
		"a running task":               {`{"now":120,` + first + `"b":{"duration":480,"actual_start":0}}}`, nil, 120},
		"a date to be as late as":      {`{` + first + `"b":{"duration":480,"due":1000,"as_late_as_possible":true}}}`, nil, 40},
		"earlier starts":               {`{` + first + `"b":{"duration":480}}}`, []int32{problem.Blocked, 30}, 30},
		"leave":                        {`{` + leave + first + `"b":{"duration":480,"demand":{"crew":1}}}}`, nil, 240},
		"a finish just beyond a pause": {`{` + leave + first + `"b":{"duration":480,"demand":{"crew":1},"after":[{"task":"a","type":"FF","lag":240}]}}}`, nil, 1},
		"few periods":                  {`{"tasks":{"a":{"duration":10},"b":{"duration":20}}}`, nil, 1},
	} {
		if got := problem.CompileNear(fixture.Parse(t, c.document).Model(), c.earlier).Grain(); got != c.grain {
			t.Errorf("%s: a tick is %d periods, want %d", name, got, c.grain)
		}
	}
}

// coarse yields random projects whose ticks are many periods. Their now and dates are no multiples of that.
func coarse(t *testing.T) iter.Seq2[uint64, *problem.Problem] {
	return func(yield func(uint64, *problem.Problem) bool) {
		found := 0
		for seed := range uint64(1500) {
			scale := projecttest.Scale{Factor: 60, Shift: int(seed % 7), Grace: int(seed % 5 * 13)}
			definition := projecttest.New(seed, projecttest.Shape{}).Definition()
			if seed%3 == 0 {
				definition = projecttest.NewReal(seed, 8).Definition()
			}
			if !scale.Fits(definition) {
				continue
			}
			if p := problem.Compile(fixture.Parse(t, scale.Definition(definition)).Model()); p.Grain() > 1 {
				if found++; !yield(seed, p) {
					return
				}
			}
		}
		if found < 400 {
			t.Errorf("only %d projects have long ticks", found)
		}
	}
}

func mustVerify(t *testing.T, seed uint64, p *problem.Problem, s problem.Solution) {
	t.Helper()
	report, err := verify.New(p.Model).Schedule(p.Times(s).Starts(len(p.Model.Tasks)))
	if err != nil || s.Objectives != (pareto.Vector{report.Makespan, report.Tardiness, report.Imbalance}) || s.Missed != report.Missed {
		t.Fatalf("seed %d: the score is %+v, and the verifier says %+v, %v", seed, s.Score, report, err)
	}
}

func TestScoresInLongTicksAreExact(t *testing.T) {
	for seed, p := range coarse(t) {
		for trial := range uint64(5) {
			mustVerify(t, seed, p, fixture.Schedule(p, seed+trial))
		}
	}
}

func TestRoundingAScheduleDownToTicksWorsensNothing(t *testing.T) {
	for seed, p := range coarse(t) {
		fine, rng := p.InPeriods(), rand.New(rand.NewPCG(seed, 1))
		for trial := range uint64(5) {
			delays, s := make([]int32, len(p.Tasks)), fixture.Schedule(fine, seed+trial)
			for task := range delays {
				delays[task] = rng.Int32N(p.Grain())
			}
			s.Score = sgs.NewDecoder(fine).Decode(sgs.Genes{Order: fine.OrderBy(s.Starts), Delays: delays}, s.Starts)
			if s.Blocked > 0 { // what found no room between the boundaries may find some on them
				continue
			}
			rounded, feasible := sgs.NewDecoder(p).Score(problem.Solution{Starts: p.StartsAt(s.Starts)})
			if !feasible || rounded.CompareRank(s.Score) > 0 || !slices.EqualFunc(rounded.Objectives[:], s.Objectives[:], func(a, b int64) bool { return a <= b }) {
				t.Fatalf("seed %d: %+v rounds to %+v, feasible: %v", seed, s, rounded, feasible)
			}
			mustVerify(t, seed, p, rounded)
		}
	}
}
