package verify_test

import (
	"go/build"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

// yard has one task for each rule. The valid schedule below leaves no room in most of them.
const yard = `{"now":1,
 "resources":{"crew":{"capacity":2,"weight":0.5,"windows":[{"from":6,"to":9,"capacity":0},{"from":8,"to":9,"capacity":1.5}]}},
 "tasks":{
  "a":{"duration":2,"demand":{"crew":1},"actual_start":0},
  "b":{"duration":2,"demand":{"crew":1.5},"after":["a"],"due":3,"weight":2.5},
  "c":{"duration":1,"demand":{"crew":1},"release":4,"deadline":4},
  "d":{"duration":3,"after":[{"task":"b","type":"FF","lag":1}]},
  "e":{"duration":1,"pinned":3,"after":["b"]},
  "f":{"duration":1,"demand":{"crew":3}},
  "g":{"duration":0,"after":["f"]},
  "h":{"duration":1,"demand":{"crew":1.5}}}}`

var yardStarts = []int32{0, 2, 4, 2, 3, -1, -1, 8}

func TestAValidScheduleIsScoredExactly(t *testing.T) {
	got, err := verify.New(fixture.Parse(t, yard).Model()).Schedule(yardStarts)
	// c misses its deadline and b the pin of e by 1 each; b is 1 late at 2.5; the crew's use runs from 0 to 1.5.
	want := verify.Report{Blocked: 2, Missed: 2, Makespan: 9, Tardiness: 2_500, Imbalance: 750_000}
	if err != nil || got != want {
		t.Fatalf("got %+v, %v; want %+v", got, err, want)
	}
}

func TestEachBrokenRuleIsNamed(t *testing.T) {
	verifier := verify.New(fixture.Parse(t, yard).Model())
	for _, c := range []struct {
		task  byte
		start int32
		want  string
	}{
		{'a', 1, `"a" starts at 1 but is fixed at 0`},
		{'a', -1, `"a" starts at -1 but is fixed at 0`},
		{'e', 4, `"e" starts at 4 but is fixed at 3`},
		{'h', 0, `"h" starts at 0, before now`},
		{'c', 3, `"c" starts at 3, before now or its release`},
		{'b', 1, `"b" breaks its FS link after "a" by 1`},
		{'d', 1, `"d" breaks its FF link after "b" by 1`},
		{'h', 4, `"crew" is over its capacity in period 4`},
		{'h', 1, `"crew" is over its capacity in period 1`},
		{'h', 7, `"crew" is over its capacity in period 7`},
		{'h', -1, `"h" is blocked without cause`},
		{'g', 5, `"g" is planned behind blocked task "f"`},
	} {
		starts := slices.Clone(yardStarts)
		starts[c.task-'a'] = c.start
		if _, err := verifier.Schedule(starts); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("%c at %d: got %v, want %s", c.task, c.start, err, c.want)
		}
	}
}

func TestTheVerifierAndTheDecoderAgreeOnRandomSchedules(t *testing.T) {
	verdicts := map[bool]int{}
	for seed := range uint64(400) {
		model := fixture.Parse(t, projecttest.New(seed, projecttest.Shape{}).Definition()).Model()
		p, verifier, rng := problem.Compile(model), verify.New(model), rand.New(rand.NewPCG(seed, 1))
		decoder, decoded := sgs.NewDecoder(p), fixture.Schedule(p, seed)
		for trial := range 20 {
			starts := slices.Clone(decoded.Starts)
			if task := rng.IntN(len(starts)); trial > 0 && starts[task] != problem.Blocked {
				starts[task] = max(0, starts[task]+rng.Int32N(7)-3)
			}
			score, feasible := decoder.Evaluate(starts, nil)
			report, err := verifier.Schedule(starts)
			if feasible != (err == nil) || feasible && score != scoreOf(report) {
				t.Fatalf("seed %d, %v: the decoder says %v %+v, the verifier %v %+v", seed, starts, feasible, score, err, report)
			}
			verdicts[feasible]++
		}
	}
	if min(verdicts[true], verdicts[false]) < 1000 {
		t.Errorf("the sample is lopsided: %v", verdicts)
	}
}

func scoreOf(r verify.Report) problem.Score {
	return problem.Score{End: int32(r.Makespan), Blocked: int32(r.Blocked), Missed: r.Missed, Objectives: pareto.Vector{r.Makespan, r.Tardiness, r.Imbalance}}
}

// Each bug makes the real decoder work from a problem that was compiled wrongly.
func TestBugsPlantedInTheDecoderAreCaught(t *testing.T) {
	bugs := map[string]func(*project.Model){
		"a unit too much capacity": func(m *project.Model) { m.Resources[0].Capacity += project.One },
		"windows ignored":          func(m *project.Model) { m.Resources[0].Windows = nil },
		"the first window wins":    func(m *project.Model) { slices.Reverse(m.Resources[0].Windows) },
		"resource weights ignored": func(m *project.Model) { m.Resources[0].Weight = project.One },
		"now ignored":              func(m *project.Model) { m.Now = 0 },
		"releases ignored":         eachTask(func(task *project.Task) { task.Release = project.Unset }),
		"pins ignored":             eachTask(func(task *project.Task) { task.Pinned = project.Unset }),
		"deadlines ignored":        eachTask(func(task *project.Task) { task.Deadline = project.Unset }),
		"task weights ignored":     eachTask(func(task *project.Task) { task.Weight = project.One }),
		"lags one short": eachTask(func(task *project.Task) {
			for i := range task.After {
				task.After[i].Lag--
			}
		}),
	}
	for name, plant := range bugs {
		caught := false
		for seed := uint64(0); seed < 300 && !caught; seed++ {
			definition := projecttest.New(seed, projecttest.Shape{}).Definition()
			wrong := fixture.Parse(t, definition).Model()
			plant(wrong)
			decoded := fixture.Schedule(problem.Compile(wrong), seed)
			report, err := verify.New(fixture.Parse(t, definition).Model()).Schedule(decoded.Starts)
			caught = err != nil || scoreOf(report) != decoded.Score
		}
		if !caught {
			t.Errorf("%s: passed unnoticed", name)
		}
	}
}

func eachTask(change func(*project.Task)) func(*project.Model) {
	return func(m *project.Model) {
		for i := range m.Tasks {
			change(&m.Tasks[i])
		}
	}
}

func TestTheVerifierImportsNothingOfTheSearch(t *testing.T) {
	source, err := build.ImportDir(".", 0)
	if err != nil {
		t.Fatal(err)
	}
	ours := slices.DeleteFunc(source.Imports, func(path string) bool { return !strings.HasPrefix(path, "evenkeel/") })
	if want := []string{"evenkeel/internal/format/plan", "evenkeel/internal/format/project", "evenkeel/internal/format/worktime"}; !slices.Equal(ours, want) {
		t.Errorf("imports %v, want %v", ours, want)
	}
}
