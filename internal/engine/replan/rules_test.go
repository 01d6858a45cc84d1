package replan

import "testing"

// step is an event's data and what its plan must say. The first step defines the project.
type step struct{ data, want string }

func play(t *testing.T, planner Planner, cases map[string][]step) {
	for name, steps := range cases {
		t.Run(name, func(t *testing.T) {
			h := begin(t, planner)
			expect(t, h.define(steps[0].data), steps[0].want)
			for _, step := range steps[1:] {
				expect(t, h.change(step.data), step.want)
			}
		})
	}
}

// underEveryAlgorithm plays cases that have one shortest schedule.
func underEveryAlgorithm(t *testing.T, cases map[string][]step) {
	for _, algorithm := range algorithms {
		planner := shortest()
		planner.Defaults.Algorithm = algorithm
		t.Run(string(algorithm), func(t *testing.T) { play(t, planner, cases) })
	}
}

func TestLinksHold(t *testing.T) {
	underEveryAlgorithm(t, map[string][]step{
		"each type joins its own ends": {{
			`{"tasks":{"a":{"duration":5},
				"b":{"duration":3,"after":[{"task":"a","type":"SS","lag":2}]},
				"c":{"duration":2,"after":[{"task":"b","type":"FF","lag":3},{"task":"b","type":"SS"}]},
				"d":{"duration":4,"after":[{"task":"c","type":"SF","lag":7}]},
				"e":{"duration":6,"after":[{"task":"d","lag":-2}]}}}`,
			`{"tasks":{"b":{"start":2},"c":{"start":6},"d":{"start":9},"e":{"start":11,"waits_for":{"kind":"link","task":"d"}}},"makespan_lower_bound":17}`,
		}},
		"a successor takes a resource before its predecessor": {{
			`{"resources":{"rig":{"capacity":1}},"tasks":{
				"drill":{"duration":2,"demand":{"rig":1},"release":1},
				"probe":{"duration":2,"demand":{"rig":1},"after":[{"task":"drill","type":"SS","lag":-2}]}}}`,
			`{"tasks":{"probe":{"start":0},"drill":{"start":2,"waits_for":{"kind":"resource","resource":"rig","task":"probe"}}}}`,
		}},
		"removing a task removes its links": {
			{wall, `{"objectives":{"makespan":7}}`},
			{`{"tasks":{"base":null}}`, `{"moved":{"wall":{"from":3,"to":0},"base":null}}`},
		},
		"a milestone takes no resource": {{
			`{"resources":{"rig":{"capacity":0}},"tasks":{"permit":{"duration":0,"demand":{"rig":5},"release":3}}}`,
			`{"blocked":{},"tasks":{"permit":{"start":3,"finish":3,"waits_for":{"kind":"release"}}}}`,
		}},
		"no tasks": {{`{"tasks":{}}`, `{"objectives":{"makespan":0},"tasks":{},"front":{"tasks":[],"plans":[{"starts":[],"lorenz":true}]}}`}},
	})
}

func TestCapacitiesHold(t *testing.T) {
	underEveryAlgorithm(t, map[string][]step{
		"fractions add up exactly": {{
			`{"resources":{"oven":{"capacity":0.7}},"tasks":{"a":{"duration":3,"demand":{"oven":0.1}},"b":{"duration":3,"demand":{"oven":0.6}}}}`,
			`{"objectives":{"makespan":3},"resources":{"oven":{"peak":0.7,"mean":0.7}}}`,
		}},
		"work does not span an outage": {{
			`{"resources":{"oven":{"capacity":1,"windows":[{"from":3,"to":5,"capacity":0.5}]}},"tasks":{"a":{"duration":4,"demand":{"oven":1}}}}`,
			`{"tasks":{"a":{"start":5,"waits_for":{"kind":"resource","resource":"oven","task":null}}}}`,
		}},
		"a hired resource serves as many tasks as fit": {{
			`{"resources":{"crane":{"capacity":0,"windows":[{"from":2,"to":6,"capacity":1}]}},"tasks":{
				"big":{"duration":3,"demand":{"crane":1}},"x":{"duration":2,"demand":{"crane":1}},"y":{"duration":2,"demand":{"crane":1}}}}`,
			`{"blocked":{"big":"needs 1 of crane, which has 0 outside its windows, and no window has room"},"front":{"tasks":["x","y"]}}`,
		}},
		"a cut blocks a task and those behind it, until it is undone": {
			{wall, `{"blocked":{}}`},
			{`{"resources":{"masons":{"capacity":0.75}},"tasks":{"wall":{"demand":null},"gate":{"duration":1}}}`,
				`{"blocked":{"base":"needs 1 of masons, which has 0.75","wall":"comes after base, which is blocked"},"objectives":{"makespan":1}}`},
			{`{"resources":{"masons":{"capacity":1}}}`, `{"blocked":{},"moved":{},"objectives":{"makespan":7}}`},
		},
		"blocking stops at a pinned task": {{
			`{"resources":{"rig":{"capacity":1}},"tasks":{"a":{"duration":1,"demand":{"rig":2}},"b":{"duration":1,"pinned":2,"after":["a"]},"c":{"duration":1,"after":["b"]}}}`,
			`{"violations":[],"tasks":{"a":null,"b":{"status":"pinned"},"c":{"start":3}}}`,
		}},
	})
}

func TestFactsAreNeverMoved(t *testing.T) {
	underEveryAlgorithm(t, map[string][]step{
		"an overrun pushes the rest": {
			{wall, `{"now":0}`},
			{`{"now":6,"tasks":{"base":{"actual_start":1}}}`,
				`{"tasks":{"base":{"start":1,"finish":7,"status":"running","critical":true,"waits_for":null},"wall":{"start":7}}}`},
		},
		"work that has not started leaves the past": {
			{wall, `{"now":0}`},
			{`{"now":20}`, `{"tasks":{"base":{"start":20,"waits_for":{"kind":"now"}}},"change":{"makespan":20}}`},
		},
		"a finish alone sets the start and now": {
			{wall, `{"now":0}`},
			{`{"tasks":{"base":{"actual_finish":9}}}`, `{"now":8,"tasks":{"base":{"start":6,"status":"done","critical":false},"wall":{"start":9}}}`},
		},
		"work out of sequence is a violation": {
			{wall, `{"violations":[]}`},
			{`{"tasks":{"wall":{"actual_start":2}}}`, `{"tasks":{"base":{"start":6}},"violations":[{"kind":"link","task":"wall","after":"base","by":7}]}`},
		},
		"a cut under running work is an overload": {
			{wall, `{"violations":[]}`},
			{`{"now":1,"resources":{"masons":{"windows":[{"from":0,"to":5,"capacity":0}]}},"tasks":{"base":{"actual_start":0}}}`,
				`{"tasks":{"wall":{"start":5}},"violations":[{"kind":"overload","resource":"masons","from":1,"to":3}]}`},
		},
		"a pin holds others back, and moves only with now": {
			{`{"resources":{"rig":{"capacity":1}},"tasks":{"a":{"duration":4,"demand":{"rig":1}},"b":{"duration":1,"demand":{"rig":1},"pinned":2}}}`,
				`{"tasks":{"a":{"start":3},"b":{"start":2}}}`},
			{`{"now":5}`, `{"tasks":{"a":{"start":6},"b":{"start":5}},"violations":[{"kind":"pin","task":"b","by":3}]}`},
		},
	})
}

func TestDeadlinesComeBeforeObjectives(t *testing.T) {
	const race = `{"resources":{"rig":{"capacity":1}},"tasks":{
		"lead":{"duration":2,"demand":{"rig":1}},"tail":{"duration":6,"after":["lead"]},"urgent":{"duration":3,"demand":{"rig":1}}}}`
	underEveryAlgorithm(t, map[string][]step{
		"and before stability": {
			{race, `{"objectives":{"makespan":8}}`},
			{`{"tasks":{"urgent":{"deadline":3}}}`, `{"violations":[],"objectives":{"makespan":11}}`},
			{`{"tasks":{"urgent":{"deadline":1}}}`, `{"violations":[{"kind":"deadline","task":"urgent","by":2}],"objectives":{"makespan":11}}`},
		},
		"as do links into pinned tasks": {
			{race, `{"objectives":{"makespan":8}}`},
			{`{"tasks":{"visit":{"duration":1,"pinned":3,"after":["urgent"]}}}`, `{"violations":[],"objectives":{"makespan":11}}`},
		},
	})
}

func TestDatesFollowTheCalendar(t *testing.T) {
	const calendar = `"calendar":{"start":"2030-01-07","holidays":["2030-01-14"]},`
	underEveryAlgorithm(t, map[string][]step{
		"over a weekend and a holiday": {{
			`{` + calendar + `"tasks":{"a":{"duration":3,"release":"2030-01-10","due":"2030-01-11","weight":0.125}}}`,
			`{"tasks":{"a":{"start":3,"start_date":"2030-01-10","finish_date":"2030-01-15"}},"objectives":{"tardiness":0.125}}`,
		}},
		"a milestone's date reads back as its period": {
			{`{` + calendar + `"tasks":{"a":{"duration":2},"m":{"duration":0,"after":["a"]},"z":{"duration":1,"after":["m"]}}}`,
				`{"tasks":{"m":{"start":2,"start_date":"2030-01-08","finish_date":"2030-01-08"}}}`},
			{`{"tasks":{"a":{"actual_finish":"2030-01-08"},"m":{"actual_start":"2030-01-08"}}}`, `{"moved":{},"tasks":{"m":{"start":2,"status":"done"}}}`},
		},
		"a new holiday moves dates and not periods": {
			{`{` + calendar + `"tasks":{"a":{"duration":2},"b":{"duration":1,"after":["a"]}}}`, `{"moved":{}}`},
			{`{"calendar":{"holidays":["2030-01-09"]}}`, `{"moved":{"a":null,"b":{"from":2,"to":2,"from_date":"2030-01-09","to_date":"2030-01-10"}}}`},
			{`{"calendar":null}`, `{"moved":{"a":{"from_date":"2030-01-07","to_date":null}}}`},
		},
	})
}

func TestWeightsOrderLateWork(t *testing.T) {
	play(t, bounded(300), map[string][]step{"dearest first": {{
		`{"options":{"weights":{"makespan":0,"imbalance":0}},"resources":{"rig":{"capacity":1}},"tasks":{
			"cheap":{"duration":1,"demand":{"rig":1},"due":1},"dear":{"duration":3,"demand":{"rig":1},"due":3,"weight":4}}}`,
		`{"tasks":{"dear":{"start":0}},"objectives":{"tardiness":3},"options":{"weights":{"makespan":0,"tardiness":1,"imbalance":0}}}`,
	}}})
}
