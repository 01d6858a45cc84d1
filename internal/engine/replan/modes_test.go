package replan

import (
	"fmt"
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func TestAfterAnyChangesToAPortfolioWithModesEveryPlanKeepsTheRules(t *testing.T) {
	switched := 0
	for seed := range 80 * *effort {
		source, h := projecttest.NewPortfolio(seed, 3+int(seed%14)), begin(t, bounded(600))
		h.planner.Defaults.Algorithm = algorithms[max(0, int(seed/3%8)-3)]
		h.planner.Defaults.Weights[seed/2%3] = project.Amount(seed/5%3) * project.One / 2
		last := h.define(string(source.Definition()))
		for range 8 {
			p := h.change(string(source.Change())) // which verifies it
			model, members := p.InModes(h.last.State.Document.Model()), frontOf(p)
			fault := auditExplanations(model, p)
			if int64(p.LowerBound) > ideal(p)[pareto.Makespan] || p.Search.Schedules > 600 {
				fault = fmt.Sprintf("the bound is %d for the front %v, after %d schedules", p.LowerBound, members, p.Search.Schedules)
			}
			for id, task := range p.Tasks {
				was := last.Tasks[id].Mode
				changed := was != "" && task.Mode != "" && was != task.Mode
				if move := p.Moved[id]; changed != (move.FromMode == was && move.ToMode == task.Mode && was != "") {
					fault = "moved is wrong about the mode of " + id
				} else if changed {
					switched++
				}
			}
			if fault != "" {
				t.Fatalf("seed %d: %s\n%s\n%s", seed, fault, encode(t, h.last.State.Document), encode(t, p))
			}
			last = p
		}
	}
	if switched < 50 {
		t.Errorf("only %d modes changed", switched)
	}
}

// The exact front is the best of the exact fronts in each set of modes.
func TestTinyProjectsWithModesMatchEnumeration(t *testing.T) {
	for seed := range 40 * *effort {
		definition := projecttest.TinyWithModes(seed)
		model, ranks := fixture.Parse(t, definition).Model(), map[[2]int64][]pareto.Vector{}
		best := [2]int64{1 << 62}
		for set := range 1 << len(model.Tasks) {
			decided := model.InModes(func(task int) string { return []string{"a", "b"}[set>>task&1] })
			e := enumerate(decided)
			rank := [2]int64{e.best.Overspent, e.best.Missed}
			if ranks[rank] = append(ranks[rank], e.fronts[0]...); e.best.Blocked == 0 && slices.Compare(rank[:], best[:]) < 0 {
				best = rank
			}
		}
		exact := pareto.Select(ranks[best], pareto.Pareto(ranks[best]))
		if got := frontOf(begin(t, bounded(20_000)).define(string(definition))); !slices.Equal(got, exact) {
			t.Errorf("seed %d: the front is %v, want %v\n%s", seed, got, exact, definition)
		}
	}
}

const welders = `"resources": {"ann": {"capacity": 1}, "bo": {"capacity": 1}}`
const eitherWelder = `"modes": {"ann": {"demand": {"ann": 1}}, "bo": {"demand": {"bo": 1}}}`

func TestWorkGoesToWhoeverIsFree(t *testing.T) {
	for _, algorithm := range algorithms {
		h := begin(t, shortest())
		h.planner.Defaults.Algorithm = algorithm
		p := h.define(`{` + welders + `, "tasks": {"tank": {"duration": 5, "demand": {"ann": 1}}, "rail": {"duration": 4, ` + eitherWelder + `}}}`)
		expect(t, p, `{"objectives": {"makespan": 5}, "tasks": {"rail": {"mode": "bo"}, "tank": {"mode": null}},
			"front": {"tasks": ["rail", "tank"], "plans": [{"modes": ["bo", null], "finishes": [4, 5]}]}}`)
		expect(t, h.change(`{"resources": {"bo": {"leave": [{"from": 0, "to": 30}]}}}`),
			`{"objectives": {"makespan": 9}, "moved": {"rail": {"from_mode": "bo", "to_mode": "ann"}}}`)
	}
}

func TestATaskKeepsItsModeWhenAnotherWouldGainNothing(t *testing.T) {
	h := begin(t, shortest())
	h.define(`{` + welders + `, "tasks": {"cure": {"duration": 9}, "rail": {"duration": 4, "mode": "bo", ` + eitherWelder + `}}}`)
	expect(t, h.change(`{"tasks": {"rail": {"mode": null}, "cure": {"duration": 10}}}`), `{"tasks": {"rail": {"mode": "bo"}}, "moved": {}}`)
	expect(t, h.change(`{"now": 1, "tasks": {"rail": {"actual_start": 0}, "cure": {"actual_start": 0}}}`), `{"tasks": {"rail": {"mode": "bo"}}, "moved": {}}`)
}

func TestOvertimeIsBoughtOnlyWhereItHelps(t *testing.T) {
	const modes = `"modes": {"overtime": {"duration": 2, "spends": {"money": 100}}, "usual": {"duration": 4}}`
	h := begin(t, shortest())
	expect(t, h.define(`{"budgets": {"money": {"total": 1000}}, "tasks": {"dig": {`+modes+`}, "pour": {"after": ["dig"], `+modes+`}, "sign": {`+modes+`}}}`),
		`{"objectives": {"makespan": 4}, "tasks": {"sign": {"mode": "usual"}}, "budgets": {"money": {"spent": 200, "total": 1000}}}`)
	expect(t, h.change(`{"budgets": {"money": {"total": 199.5}}}`), `{"objectives": {"makespan": 6}, "budgets": {"money": {"spent": 100}}, "violations": []}`)
	expect(t, h.change(`{"tasks": {"sign": {"spends": {"money": 200}}}}`),
		`{"objectives": {"makespan": 8}, "violations": [{"kind": "budget", "budget": "money", "by": 0.5}]}`)
}

func TestAPinnedTaskTakesTheModeThatIsBestForTheRest(t *testing.T) {
	planner := shortest()
	planner.Defaults.MaxSchedules = 3000
	for wanted, other := range map[string]string{"ann": "bo", "bo": "ann"} {
		p := begin(t, planner).define(`{` + welders + `, "tasks": {"rail": {"duration": 4, "pinned": 0, ` + eitherWelder + `}, "tank": {"duration": 4, "demand": {"` + other + `": 1}}}}`)
		expect(t, p, `{"objectives": {"makespan": 4}, "tasks": {"rail": {"mode": "`+wanted+`"}}}`)
	}
	p := begin(t, planner).define(`{` + welders + `, "tasks": {"a": {"duration": 4, "pinned": 0, ` + eitherWelder + `}, "b": {"duration": 4, "pinned": 1, ` + eitherWelder + `}}}`)
	expect(t, p, `{"violations": []}`)
}

func TestATaskThatLosesItsWindowTakesAnotherMode(t *testing.T) {
	const lift = `{"modes": {"crane": {"duration": 2, "demand": {"crane": 1}}, "hand": {"duration": 9}}}`
	for _, algorithm := range algorithms {
		h := begin(t, bounded(1))
		h.planner.Defaults.Algorithm = algorithm
		p := h.define(`{"resources": {"crane": {"capacity": 0, "windows": [{"from": 0, "to": 2, "capacity": 1}]}}, "tasks": {"a": ` + lift + `, "b": ` + lift + `, "c": ` + lift + `}}`)
		expect(t, p, `{"blocked": {}}`)
	}
}

func TestAModesCalendarCountsItsDaysAndLags(t *testing.T) {
	p := begin(t, shortest()).define(`{"calendar": {"start": "2027-03-05", "hours": ["08:00-16:00"]}, "calendars": {"shifts": {"hours": ["06:00-22:00"], "workdays": ["fri", "sat"]}},
		"tasks": {"pour": {"duration": "8h"}, "strip": {"duration": 1, "after": [{"task": "pour", "lag": "2h"}], "modes": {"days": {}, "shifts": {"calendar": "shifts"}}}}}`)
	expect(t, p, `{"tasks": {"strip": {"mode": "shifts", "start_at": "2027-03-05T18:00", "finish_at": "2027-03-06T18:00"}}}`)
}

func TestAPinnedTaskOutlivesItsMode(t *testing.T) {
	h := begin(t, shortest())
	h.define(`{"tasks": {"t": {"pinned": 0, "modes": {"a": {"duration": 3}, "b": {"duration": 2}, "c": {"duration": 1}}}}}`)
	expect(t, h.change(`{"tasks": {"t": {"modes": {"c": null}}}}`), `{"moved": {"t": {"from_mode": "c", "to_mode": "b"}}}`)
}
