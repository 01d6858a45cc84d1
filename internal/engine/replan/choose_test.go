package replan

import (
	"fmt"
	"maps"
	"testing"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/projecttest"
)

// queue has three like tasks whose releases force the order c, b, a.
const queue = `{"resources":{"rig":{"capacity":1}},"tasks":{"a":{"duration":4,"demand":{"rig":1},"release":8},
	"b":{"duration":4,"demand":{"rig":1},"release":4},"c":{"duration":4,"demand":{"rig":1}}}}`

func TestAPlanMovesLittle(t *testing.T) {
	first := step{queue, `{"tasks":{"c":{"start":0},"b":{"start":4},"a":{"start":8}}}`}
	freed := step{`{"tasks":{"a":{"release":null},"b":{"release":null}}}`, `{"moved":{}}`}
	play(t, bounded(400), map[string][]step{
		"not for a name or meta": {first, freed, {
			`{"tasks":{"a":{"name":"Fundação","meta":{"po":[7]}}}}`, `{"moved":{},"tasks":{"a":{"name":"Fundação","meta":{"po":[7]}}}}`,
		}},
		"not for progress as planned": {
			first, freed,
			{`{"now":2,"tasks":{"c":{"actual_start":0}}}`, `{"moved":{}}`},
			{`{"now":4,"tasks":{"c":{"actual_finish":4},"b":{"actual_start":4}}}`, `{"moved":{}}`},
		},
		"not for a task that fits beside it": {first, freed, {`{"tasks":{"d":{"duration":2}}}`, `{"moved":{},"tasks":{"d":{"start":0}}}`}},
		"only as far as an overrun pushes": {
			first, freed,
			{`{"now":4,"tasks":{"c":{"actual_start":0}}}`, `{"moved":{"b":{"from":4,"to":5},"a":{"from":8,"to":9}}}`},
		},
		"not for a small gain, but for a large one": {
			{`{"tasks":{"a":{"duration":100,"release":1}}}`, `{"tasks":{"a":{"start":1}}}`},
			{`{"tasks":{"a":{"release":null}}}`, `{"tasks":{"a":{"start":1,"waits_for":{"kind":"stability"}}},"front":{"plans":[{"starts":[0]}]}}`},
			{`{"tasks":{"a":{"duration":1}}}`, `{"moved":{"a":{"from":1,"to":0}}}`},
		},
		"for any gain when stability is 0": {
			{`{"options":{"stability":0},"tasks":{"a":{"duration":100,"release":1}}}`, `{"tasks":{"a":{"start":1}}}`},
			{`{"tasks":{"a":{"release":null}}}`, `{"moved":{"a":{"to":0}}}`},
		},
		"when work ends early, though the starts still hold": {
			{`{"tasks":{"a":{"duration":9},"b":{"duration":1,"after":["a"]}}}`, `{"tasks":{"b":{"start":9}}}`},
			{`{"tasks":{"a":{"actual_start":0,"actual_finish":1}}}`, `{"moved":{"b":{"to":1}}}`},
		},
		"from its dates when the days are numbered anew": {
			{`{"calendar":{"start":"2030-01-14"},"now":"2030-01-14","tasks":{"a":{"duration":9},"b":{"duration":1,"release":6}}}`, `{"now":0}`},
			{`{"calendar":{"start":"2030-01-07"},"tasks":{"b":{"release":null}}}`, `{"moved":{"b":{"from":6,"to":11,"from_date":"2030-01-22","to_date":"2030-01-22"}}}`},
		},
	})
}

func TestAPlanThatIsFollowedNeverMoves(t *testing.T) {
	for seed := range uint64(20) {
		h := begin(t, bounded(50))
		h.planner.Defaults.Algorithm = algorithms[seed%5]
		first := h.define(string(projecttest.New(seed, projecttest.Shape{Tasks: 14}).Definition()))
		h.planner.Defaults.MaxSchedules = 400 // better schedules turn up, and must not tempt it
		end, _ := first.Objectives.Makespan.Int64()
		for now := first.Now + 1; now <= int(end); now += 3 {
			if p := h.change(progressAt(t, first, now)); len(p.Moved) > 0 || p.Objectives.Makespan != first.Objectives.Makespan {
				t.Fatalf("seed %d at %d: moved %v", seed, now, p.Moved)
			}
		}
	}
}

// progressAt reports all that a plan has happen before now.
func progressAt(t *testing.T, p *plan.Plan, now int) string {
	tasks := map[string]map[string]int{}
	for id, task := range p.Tasks {
		if task.Status != plan.Done && task.Start < now {
			if tasks[id] = map[string]int{"actual_start": task.Start}; task.Finish <= now {
				tasks[id]["actual_finish"] = task.Finish
			}
		}
	}
	return fmt.Sprintf(`{"now":%d,"tasks":%s}`, now, encode(t, tasks))
}

func TestAKeptPlanIsNotListedWithPlansThatMissLess(t *testing.T) {
	h := begin(t, bounded(200))
	h.define(`{"resources":{"rig":{"capacity":1}},"tasks":{"a":{"duration":2,"demand":{"rig":1}},"b":{"duration":2,"demand":{"rig":1},"deadline":2}}}`)
	h.last.State.Last.Starts = []int32{0, 2} // as a hurried search might have left it
	expect(t, h.change(`{"name":"Rig"}`), `{"moved":{},"violations":[{"by":2}],"front":{"plans":[{"starts":[0,2]}]}}`)
	expect(t, h.change(`{"tasks":{"a":{"weight":2}}}`), `{"violations":[]}`)
}

func TestARedefinitionIsWarmAndCalm(t *testing.T) {
	h := begin(t, bounded(300))
	h.define(queue)
	p := h.define(`{"resources":{"rig":{"capacity":1}},"tasks":{"0":{"duration":1},
		"a":{"duration":4,"demand":{"rig":1}},"b":{"duration":4,"demand":{"rig":1}},"c":{"duration":4,"demand":{"rig":1}}}}`)
	expect(t, p, `{"version":2,"moved":{},"search":{"warm":true}}`)
}

func TestATaskWaitsForLevellingOnlyWhereThatEvensOutUse(t *testing.T) {
	play(t, bounded(2000), map[string][]step{"one of two": {{
		`{"resources":{"crew":{"capacity":9}},"tasks":{"a":{"duration":2,"demand":{"crew":1},"due":2},"b":{"duration":2,"demand":{"crew":1}},"c":{"duration":4}}}`,
		`{"objectives":{"imbalance":0},"tasks":{"b":{"start":2,"waits_for":{"kind":"levelling"},"critical":true}}}`,
	}}})
	for seed := range uint64(40) {
		h := begin(t, bounded(200))
		h.planner.Defaults.Algorithm, h.planner.Defaults.Weights = algorithms[seed%5], [3]project.Amount{project.One, 0, 0}
		p := h.define(string(projecttest.New(seed, projecttest.Shape{Tasks: 12, Plain: true}).Definition()))
		for task := range maps.Values(p.Tasks) {
			if task.WaitsFor.Kind == plan.WaitsForLevelling {
				t.Errorf("seed %d: %+v is levelled though imbalance does not count", seed, task)
			}
		}
	}
}
