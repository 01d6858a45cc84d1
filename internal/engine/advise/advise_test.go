package advise

import (
	"context"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/engine/verify"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func plannerOf(schedules int64) replan.Planner {
	options := project.DefaultOptions()
	options.MaxSchedules = schedules
	return replan.Planner{Defaults: options, Threads: 1}
}

func solve(t *testing.T, planner replan.Planner, document *project.Document) replan.Result {
	t.Helper()
	solved, err := planner.Solve(t.Context(), document)
	if err != nil {
		t.Fatal(err)
	}
	return solved
}

// advised checks what holds for all advice: its patch alone gives a project that has its schedule, and it beats the plan and those after it.
func advised(t *testing.T, planner replan.Planner, solved replan.Result) []Advice {
	t.Helper()
	advice, err := Find(t.Context(), planner, solved)
	if err != nil || len(advice) > Most {
		t.Fatalf("%d pieces of advice: %v", len(advice), err)
	}
	published := verified(t, solved.State.Document, solved.Plan.AsAdvice("the plan", nil))
	var before []int64
	for _, a := range Describe(advice) {
		patched, err := solved.State.Document.Patch(a.Patch)
		if err != nil {
			t.Fatalf("%s %s: %v", a.Text, a.Patch, err)
		}
		rank := verified(t, patched, a)
		if slices.Compare(rank, published) >= 0 || slices.Compare(rank, before) < 0 {
			t.Errorf("%s ranks %v, the advice before it %v and the plan %v", a.Text, rank, before, published)
		}
		before = rank
	}
	return advice
}

// verified checks a schedule, given by task id, against a document, and returns what ranks it.
func verified(t *testing.T, document *project.Document, a plan.Advice) []int64 {
	t.Helper()
	model := document.Model().InModes(func(task int) string { return a.Modes[document.Model().Tasks[task].ID] })
	starts := slices.Repeat([]int32{problem.Blocked}, len(model.Tasks))
	for id, start := range a.Starts {
		task, _ := model.TaskIndex(id)
		starts[task] = int32(start)
	}
	report, err := verify.New(model).Schedule(starts)
	has := pareto.Decimals(pareto.Vector{report.Makespan, report.Tardiness, report.Imbalance})
	if err != nil || has != a.Objectives {
		t.Fatalf("%s %s claims %v and has %v: %v", a.Text, a.Patch, a.Objectives, has, err)
	}
	return []int64{report.Missed, report.Tardiness, report.Makespan}
}

func TestEachKindOfChangeIsFoundWordedAndNoLargerThanItNeedsToBe(t *testing.T) {
	const (
		days  = `"calendar":{"start":"2027-03-01"},`
		hours = `"calendar":{"start":"2027-03-01","hours":["08:00-16:00"]},`
	)
	for name, c := range map[string]struct{ document, text, patch string }{
		"capacity, only while two jobs clash": {
			`{` + days + `"resources":{"e":{"name":"electrician","capacity":1,"windows":[{"from":40,"to":41,"capacity":0}]}},"tasks":{
				"shell":{"duration":5},"a":{"duration":10,"demand":{"e":1},"after":["shell"]},"b":{"duration":10,"demand":{"e":1},"after":["shell"]},
				"test":{"duration":3,"after":["a","b"]},"handover":{"duration":0,"after":["test"],"due":10}}}`,
			"One more electrician from 8 to 19 March: handover 10 days sooner.",
			`{"resources":{"e":{"windows":[{"from":40,"to":41,"capacity":0},{"from":"2027-03-08","to":"2027-03-19","capacity":2}]}}}`,
		},
		"work, by the one day that is missing": {
			`{` + days + `"tasks":{"dig":{"duration":16,"deadline":15},"wait":{"duration":30,"pinned":0}}}`,
			"Shorten dig by 1 day: dig 1 day sooner, within its deadline.", `{"tasks":{"dig":{"duration":15}}}`,
		},
		"what remains of a running task": {
			`{` + hours + `"now":"2027-03-02","tasks":{"dig":{"duration":9,"actual_start":"2027-03-01","remaining":"16h"}}}`,
			"Shorten dig by 4 hours: the project ends 4 hours sooner.", `{"tasks":{"dig":{"remaining":"12h"}}}`,
		},
		"the planned mode": {
			`{"tasks":{"weld":{"modes":{"own":{"duration":9},"hired":{"duration":4}}}}}`,
			"Shorten weld (hired) by 1 period: the project ends 1 period sooner.", `{"tasks":{"weld":{"modes":{"hired":{"duration":3}}}}}`,
		},
		"an overlap inside a subproject": {
			`{"tasks":{"permit":{"duration":0}},"subprojects":{"north":{"name":"North quay","due":2,"tasks":{"a":{"name":"Piling","duration":8},"b":{"duration":8,"after":["permit","a"]}}}}}`,
			"Overlap north/b with Piling in “North quay” by 4 periods: “North quay” 4 periods sooner.",
			`{"subprojects":{"north":{"tasks":{"b":{"after":["permit",{"task":"a","lag":-4}]}}}}}`,
		},
		"the lag of a summary": {
			`{` + hours + `"summaries":{"fit":{"after":[{"task":"pour","lag":4}]}},"tasks":{"pour":{"duration":1},"paint":{"duration":1,"parent":"fit"}}}`,
			"Cut the wait between pour and fit by 2 days: the project ends 2 days sooner.", `{"summaries":{"fit":{"after":[{"task":"pour","lag":"16h"}]}}}`,
		},
		"the release of a subproject": {
			`{` + days + `"subprojects":{"north":{"release":"2027-03-15","tasks":{"a":{"duration":1}}}}}`,
			"Release north 5 days earlier: the project ends 5 days sooner.", `{"subprojects":{"north":{"release":"2027-03-08"}}}`,
		},
		"leave": {
			`{` + hours + `"resources":{"ana":{"capacity":1,"leave":[{"from":"2027-03-02","to":"2027-03-04"},{"from":"2027-08-02","to":"2027-08-06"}]}},
				"tasks":{"draw":{"duration":2,"demand":{"ana":1}}}}`,
			"No leave for ana from 2 to 4 March: the project ends 3 days sooner.", `{"resources":{"ana":{"leave":[{"from":"2027-08-02","to":"2027-08-06"}]}}}`,
		},
		"leave that holds up a pinned task": {
			`{"resources":{"ana":{"capacity":1,"leave":[{"from":2,"to":9}]}},"tasks":{"draw":{"duration":2,"demand":{"ana":1},"pinned":3}}}`,
			"No leave for ana from period 2 to 9: the project ends 6 periods sooner.", `{"resources":{"ana":{"leave":null}}}`,
		},
		"a budget, by what the faster mode lacks": {
			`{"budgets":{"money":{"total":500}},"tasks":{"weld":{"modes":{"own":{"duration":9},"hired":{"duration":2,"spends":{"money":1800}}}}}}`,
			"Add 1300 to the budget money: the project ends 7 periods sooner.", `{"budgets":{"money":{"total":1800}}}`,
		},
		"several dates, by their net gain": {
			`{"resources":{"crew":{"capacity":2}},"tasks":{"a":{"duration":1,"demand":{"crew":2},"due":0},"b":{"duration":1,"demand":{"crew":2},"due":0},
				"c":{"duration":1,"demand":{"crew":2},"due":0}}}`,
			"Raise the capacity of crew by 2 from period 0 to 1: 2 periods less lateness in all.", `{"resources":{"crew":{"windows":[{"from":0,"to":1,"capacity":4}]}}}`,
		},
	} {
		t.Run(name, func(t *testing.T) {
			planner := plannerOf(5000)
			advice := advised(t, planner, solve(t, planner, fixture.Parse(t, c.document)))
			if len(advice) == 0 || advice[0].Text != c.text || string(advice[0].Patch) != c.patch {
				t.Errorf("of %d pieces of advice, the first is not the one expected", len(advice))
				for _, a := range advice {
					t.Logf("%s %s", a.Text, a.Patch)
				}
			}
		})
	}
}

func TestNothingIsAdvisedWhereNoChangeHelps(t *testing.T) {
	for _, document := range []string{
		`{"tasks":{}}`,
		`{"tasks":{"a":{"duration":4},"b":{"duration":4}}}`,
		`{"now":9,"tasks":{"a":{"duration":8,"actual_finish":8,"due":2}}}`,
		`{"tasks":{"a":{"duration":1},"done":{"duration":0,"after":["a"],"due":0}}}`,
	} {
		planner := plannerOf(1000)
		if advice := advised(t, planner, solve(t, planner, fixture.Parse(t, document))); len(advice) > 0 {
			t.Errorf("%s: got %s", document, advice[0].Text)
		}
	}
}

// Either order of a and b ends at 12, and only b first is on time. The published plan has a first, to stay near the one before it.
func TestAChangeGetsNoCreditForWhatAnotherOrderGains(t *testing.T) {
	planner := plannerOf(2000)
	first := solve(t, planner, fixture.Parse(t, `{"resources":{"crew":{"capacity":1}},
		"tasks":{"a":{"duration":8,"demand":{"crew":1},"due":8},"b":{"duration":4,"demand":{"crew":1}}}}`))
	calm, err := planner.WhatIf(t.Context(), first.State, []byte(`{"tasks":{"a":{"due":null},"b":{"due":4}},"options":{"weights":{"tardiness":0}}}`), nil)
	if err != nil || calm.Plan.Objectives.Tardiness != "8" {
		t.Fatalf("the plan is not late: %v", err)
	}
	advice, err := Find(t.Context(), planner, calm)
	if err != nil || len(advice) == 0 {
		t.Fatalf("%d pieces of advice: %v", len(advice), err)
	}
	for _, a := range advice {
		if want := fmt.Sprintf(": the project ends %s sooner.", count(12-a.Plan.Objectives.End(), "period")); !strings.HasSuffix(a.Text, want) {
			t.Errorf("%q should end in %q", a.Text, want)
		}
	}
}

func TestAdviceOnRandomProjectsOfEveryKindIsProved(t *testing.T) {
	pieces := 0
	for seed := range uint64(8) {
		for _, definition := range [][]byte{
			projecttest.New(seed, projecttest.Shape{Tasks: 12}).Definition(), projecttest.NewReal(seed, 12).Definition(),
			projecttest.Budgeted(seed, 8), projecttest.NewPortfolio(seed, 12).Definition(),
		} {
			planner := plannerOf(400)
			pieces += len(advised(t, planner, solve(t, planner, fixture.Parse(t, definition))))
		}
	}
	if pieces < 40 {
		t.Errorf("only %d pieces of advice were checked", pieces)
	}
}

func TestAdviceKeepsToItsBudgetsAndIsTheSameOnAnyNumberOfThreads(t *testing.T) {
	const budget = 1000
	planner := plannerOf(budget)
	solved := solve(t, planner, fixture.Parse(t, projecttest.New(7, projecttest.Shape{Tasks: 60, Plain: true}).Definition()))
	s := newSearcher(t.Context(), planner, solved.State)
	alone, err := s.find(solved)
	if err != nil || len(alone) == 0 || s.allowance.schedules > Budgets*budget {
		t.Fatalf("%d pieces of advice for %d schedules: %v", len(alone), s.allowance.schedules, err)
	}
	planner.Threads = 3
	if together := advised(t, planner, solved); !reflect.DeepEqual(Describe(alone), Describe(together)) {
		t.Errorf("one thread advises %q first, and three %q", alone[0].Text, together[0].Text)
	}
}

func TestAbandonedAdviceIsNoAdvice(t *testing.T) {
	solved := solve(t, plannerOf(100), fixture.Parse(t, projecttest.New(7, projecttest.Shape{Tasks: 60, Plain: true}).Definition()))
	ctx, abandon := context.WithCancel(t.Context())
	abandon()
	if advice, err := Find(ctx, plannerOf(1e12), solved); !errors.Is(err, context.Canceled) || advice != nil {
		t.Errorf("%d pieces of advice: %v", len(advice), err)
	}
}

func TestAnyNameOfAResourceFitsItsSentence(t *testing.T) {
	for name, want := range map[string]string{
		"crane": "One more crane", "fitters": "Raise the capacity of fitters by 1", "Management": "Raise the capacity of Management by 1",
	} {
		if got := more(name, project.One); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}
