package beam_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/beam"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func compile[Text string | []byte](t *testing.T, document Text) *problem.Problem {
	return problem.Compile(fixture.Parse(t, document).Model())
}

// rebuild makes passes, the first of them guided by the tasks in their plain order.
func rebuild(p *problem.Problem, settings beam.Settings, passes int) (order, starts []int32) {
	if settings.Ceilings == nil {
		settings.Ceilings = p.OpenCeilings()
	}
	search, decoder, rng := new(beam.Search), sgs.NewDecoder(p), rand.New(rand.NewPCG(1, 2))
	order, starts = slices.Clone(p.Free), p.NewStarts()
	for range passes {
		decoder.Decode(sgs.Genes{Order: order, Ceilings: settings.Ceilings}, starts)
		for search.Begin(p, p.OrderBy(starts), starts, settings, rng); !search.Done(); {
			search.Step()
		}
		clear(order)
		search.Best(order, starts)
	}
	return order, starts
}

func TestASuggestionKeepsEveryRuleAndCeiling(t *testing.T) {
	checked := 0
	for seed := range uint64(400) {
		p := compile(t, projecttest.New(seed, projecttest.Shape{Tasks: 5 + int(seed%60), Resources: 3, Longest: 6}).Definition())
		if p.Scarce || len(p.Free) == 0 {
			continue
		}
		settings := beam.Settings{Ceilings: p.OpenCeilings(), Weights: [3]float64{1, 1e-3, float64(seed%2) * 1e-6}, Width: 1 + int(seed%9)}
		settings.Ceilings[0] = p.Resources[0].MinCeiling
		_, starts := rebuild(p, settings, 2)
		decoder := sgs.NewDecoder(p)
		if _, feasible := decoder.Evaluate(starts, nil); !feasible || decoder.Levels()[0].High > settings.Ceilings[0] {
			t.Fatalf("seed %d: feasible is %v, and the levels are %v under %v", seed, feasible, decoder.Levels(), settings.Ceilings)
		}
		checked++
	}
	if checked < 100 {
		t.Errorf("only %d projects were fit for a beam", checked)
	}
}

func TestAProjectBeyondTheModelStillGetsAValidOrder(t *testing.T) {
	var windows, tasks, lagged []string
	for i := range 80 {
		windows = append(windows, fmt.Sprintf(`{"from":%d,"to":%d,"capacity":%d}`, 2*i, 2*i+1, 20+i%30))
		tasks = append(tasks, fmt.Sprintf(`"t%d":{"duration":%d,"demand":{"crew":1}}`, i, 30+i))
		lagged = append(lagged, fmt.Sprintf(`"t%d":{"duration":1,"after":[{"task":"a","lag":%d}]}`, i, i-5))
	}
	for name, p := range map[string]*problem.Problem{
		"many windows, and many tasks at once": compile(t, fmt.Sprintf(`{"resources":{"crew":{"capacity":40,"windows":[%s]}},"tasks":{%s}}`,
			strings.Join(windows, ","), strings.Join(tasks, ","))),
		"many different lags": compile(t, `{"tasks":{"a":{"duration":3},`+strings.Join(lagged, ",")+`}}`),
		"pauses and modes": compile(t, `{"calendar":{"start":"2027-03-01"},"resources":{"crew":{"capacity":1,"leave":[{"from":"2027-03-02","to":"2027-03-03"}]},"saw":{"capacity":1}},
			"tasks":{"a":{"duration":2,"demand":{"crew":1}},"b":{"after":["a"],"modes":{"x":{"duration":2,"demand":{"crew":1}},"y":{"duration":3,"demand":{"saw":1}}}},"c":{"duration":4,"demand":{"saw":1}}}}`),
		"many resources": compile(t, projecttest.New(1, projecttest.Shape{Tasks: 150, Resources: 60, Plain: true}).Definition()),
		"no resources":   compile(t, `{"tasks":{"a":{"duration":2,"due":1},"b":{"duration":0,"after":["a"]}}}`),
	} {
		order, _ := rebuild(p, beam.Settings{Weights: [3]float64{1, 1e-3, 1e-6}, Width: 10}, 2)
		if !slices.Equal(slices.Sorted(slices.Values(order)), slices.Sorted(slices.Values(p.Free))) {
			t.Fatalf("%s: the order is %v", name, order)
		}
		for at, task := range order {
			if slices.ContainsFunc(order[at:], func(later int32) bool { return p.Precedes(later, task) }) {
				t.Fatalf("%s: task %d comes before a predecessor", name, task)
			}
		}
	}
}

// On one machine the set of placed tasks is all that matters, so a beam that holds every set is exact.
func TestAWideBeamFindsTheLeastTardinessOnOneMachine(t *testing.T) {
	const n = 11
	for seed := range uint64(10) {
		rng := rand.New(rand.NewPCG(seed, 0))
		var tasks []string
		for i := range n {
			tasks = append(tasks, fmt.Sprintf(`"t%d":{"duration":%d,"due":%d,"weight":%d,"demand":{"saw":1}}`, i, 1+rng.IntN(9), rng.IntN(40), 1+rng.IntN(5)))
		}
		p := compile(t, `{"resources":{"saw":{"capacity":1}},"tasks":{`+strings.Join(tasks, ",")+`}}`)
		least, busy := make([]int64, 1<<n), make([]int32, 1<<n)
		for set := 1; set < len(least); set++ {
			least[set] = math.MaxInt64
			for i, last := range p.Tasks {
				if before := set &^ (1 << i); before != set {
					busy[set] = busy[before] + p.Work(int32(i))
					least[set] = min(least[set], least[before]+last.Weight*int64(max(0, busy[set]-last.Due)))
				}
			}
		}
		_, starts := rebuild(p, beam.Settings{Weights: [3]float64{1, 1e-3, 0}, Width: 5000}, 1)
		if got := p.Timing(starts).Objectives[pareto.Tardiness]; got != least[len(least)-1] {
			t.Errorf("seed %d: the tardiness is %d, and could be %d", seed, got, least[len(least)-1])
		}
	}
}

func TestWorkThatLeadsToADeadlineGoesBeforeWorkThatIsOnlyLate(t *testing.T) {
	tasks := []string{`"y":{"duration":6,"demand":{"saw":1}},"z":{"duration":6,"demand":{"saw":1},"after":["y"],"deadline":15}`}
	for i := range 30 {
		tasks = append(tasks, fmt.Sprintf(`"t%02d":{"duration":2,"due":0,"demand":{"saw":1}}`, i))
	}
	p := compile(t, `{"resources":{"saw":{"capacity":1}},"tasks":{`+strings.Join(tasks, ",")+`}}`)
	_, starts := rebuild(p, beam.Settings{Weights: [3]float64{1, 1e-3, 0}, Width: 10}, 1)
	if missed := p.Timing(starts).Missed; missed != 0 || starts[30] != 2 {
		t.Errorf("%d periods are missed, and y starts at %d, not 2", missed, starts[30])
	}
}

func TestTasksArePairedSoThatNoResourceIdles(t *testing.T) {
	var tasks []string
	for i := range 24 {
		tasks = append(tasks, fmt.Sprintf(`"t%02d":{"duration":%d,"demand":{"site":1,"%s":1}}`, i, 1+i%4, []string{"crane", "pump"}[i/12]))
	}
	p := compile(t, `{"resources":{"site":{"capacity":2},"crane":{"capacity":2},"pump":{"capacity":2}},"tasks":{`+strings.Join(tasks, ",")+`}}`)
	imbalance := func(weight float64) int64 {
		_, starts := rebuild(p, beam.Settings{Weights: [3]float64{1, 0, weight}, Width: 50}, 4)
		score, _ := sgs.NewDecoder(p).Evaluate(starts, nil)
		return score.Objectives[pareto.Imbalance]
	}
	if with, without := imbalance(1e-5), imbalance(0); with != 0 || without == 0 {
		t.Errorf("the imbalance is %d where it has weight, and %d where it has none", with, without)
	}
}
