package verify_test

import (
	"slices"
	"strings"
	"testing"

	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/testkit/fixture"
)

func yardPlan() *plan.Plan {
	objectives := plan.Objectives{Makespan: "9", Tardiness: "2.5", Imbalance: "0.75"}
	shorter := objectives
	shorter.Makespan, shorter.Imbalance = "6", "0.25"
	return &plan.Plan{
		Now: 1, Objectives: objectives, Blocked: map[string]string{"f": "too large", "g": "after f"},
		Tasks: map[string]plan.Task{
			"a": {Start: 0, Finish: 2}, "b": {Start: 2, Finish: 4}, "c": {Start: 4, Finish: 5},
			"d": {Start: 2, Finish: 5}, "e": {Start: 3, Finish: 4}, "h": {Start: 8, Finish: 9},
		},
		Front: plan.Front{Tasks: []string{"h", "a", "b", "c", "d", "e"}, Plans: []plan.FrontPlan{
			{Objectives: objectives, Starts: []int32{8, 0, 2, 4, 2, 3}},
			{Objectives: shorter, Starts: []int32{5, 0, 2, 4, 2, 3}},
		}},
	}
}

func TestAFaultAnywhereInAPlanIsCaught(t *testing.T) {
	verifier := verify.New(fixture.Parse(t, yard).Model())
	if err := verifier.Plan(yardPlan()); err != nil {
		t.Fatal(err)
	}
	for want, spoil := range map[string]func(*plan.Plan){
		`now is 1, not 0`:                         func(p *plan.Plan) { p.Now = 0 },
		`5 planned and 2 blocked of 8`:            func(p *plan.Plan) { delete(p.Tasks, "d") },
		`"d" is neither planned nor blocked`:      func(p *plan.Plan) { p.Tasks["z"] = p.Tasks["d"]; delete(p.Tasks, "d") },
		`"d" finishes at 5, not 6`:                func(p *plan.Plan) { p.Tasks["d"] = plan.Task{Start: 2, Finish: 6} },
		`tasks: task "d" breaks its FF link`:      func(p *plan.Plan) { p.Tasks["d"] = plan.Task{Start: 1, Finish: 4} },
		`tasks: the makespan is 9`:                func(p *plan.Plan) { p.Objectives.Makespan = "8" },
		`tasks: the tardiness is 2.5`:             func(p *plan.Plan) { p.Objectives.Tardiness = "2" },
		`front plan 1: the imbalance is 0.25`:     func(p *plan.Plan) { p.Front.Plans[1].Objectives.Imbalance = "0.250001" },
		`front plan 1: resource "crew" is over`:   func(p *plan.Plan) { p.Front.Plans[1].Starts[0] = 4 },
		`front plan 1: 5 starts for 6 tasks`:      func(p *plan.Plan) { p.Front.Plans[1].Starts = p.Front.Plans[1].Starts[1:] },
		`blocks 2 tasks and misses 3 periods`:     func(p *plan.Plan) { p.Front.Plans[0].Starts[3] = 5 },
		`lists 5 of 6 planned tasks`:              func(p *plan.Plan) { p.Front.Tasks = slices.Delete(p.Front.Tasks, 0, 1) },
		`lists task "a", which is not planned or`: func(p *plan.Plan) { p.Front.Tasks[0] = "a" },
		`the compromise is not one of its plans`:  func(p *plan.Plan) { p.Front.Compromise = 2 },
	} {
		spoiled := yardPlan()
		spoil(spoiled)
		if err := verifier.Plan(spoiled); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
