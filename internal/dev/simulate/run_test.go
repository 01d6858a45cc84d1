package simulate

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func quickPlanner(stability float64) Planner {
	return InProcess(replan.Planner{Threads: 1, Overrides: project.Overrides{MaxSchedules: new(int64(120)), Stability: &stability}})
}

func randomScenario(t *testing.T, seed uint64, shape projecttest.Shape, risks Risks) Scenario {
	return Scenario{Project: "p", Document: fixture.Parse(t, projecttest.New(seed, shape).Definition()), Risks: risks, Seed: int64(seed)}
}

// run returns the summary and every plan.
func run(t *testing.T, planner Planner, scenario Scenario) (summary Summary, plans []*plan.Plan) {
	t.Helper()
	summary, err := Run(t.Context(), func(ctx context.Context, e event.Event) (*plan.Plan, error) {
		answer, err := planner(ctx, e)
		plans = append(plans, answer)
		return answer, err
	}, scenario)
	if err != nil {
		t.Fatal(err)
	}
	return summary, plans
}

var heavyRisks = Risks{Overrun: 0.4, Early: 0.3, Rework: 0.3, Outage: 0.2}

func TestWhenAllGoesAsPlannedNothingMoves(t *testing.T) {
	for seed := range uint64(30) {
		summary, plans := run(t, quickPlanner(0.15), randomScenario(t, seed, projecttest.Shape{Tasks: 12}, Risks{}))
		if summary.Moves != 0 || summary.Realised != summary.Planned || summary.CalmPlans != len(plans)-1 {
			t.Errorf("seed %d: %+v", seed, summary)
		}
	}
}

func TestEveryTaskStartsWhenThePlanInForceSaysAndEnds(t *testing.T) {
	var total Summary
	for seed := range uint64(30) {
		scenario := randomScenario(t, seed, projecttest.Shape{Tasks: 10}, heavyRisks)
		scenario.NewsOnly = seed%2 == 0
		summary, plans := run(t, quickPlanner(0.15), scenario)
		for i, p := range plans[1:] {
			for id, task := range p.Tasks {
				started := task.Status == plan.Running || task.Status == plan.Done
				if before, planned := plans[i].Tasks[id]; started && (!planned || before.Start != task.Start) {
					t.Errorf("seed %d: %s started at %d against the plan %+v", seed, id, task.Start, before)
				}
				if p == plans[len(plans)-1] && task.Status != plan.Done {
					t.Errorf("seed %d: %s ends %s", seed, id, task.Status)
				}
			}
		}
		total.Overruns, total.Early = total.Overruns+summary.Overruns, total.Early+summary.Early
		total.Reworks, total.Outages = total.Reworks+summary.Reworks, total.Outages+summary.Outages
	}
	if min(total.Overruns, total.Early, total.Reworks, total.Outages) == 0 {
		t.Errorf("some news never came: %+v", total)
	}
}

func TestLuckDoesNotDependOnThePlan(t *testing.T) {
	for seed := range uint64(5) {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			scenario := randomScenario(t, seed, projecttest.Shape{Tasks: 15, Plain: true}, heavyRisks)
			durations := func(stability float64) map[string]int {
				_, plans := run(t, quickPlanner(stability), scenario)
				took := map[string]int{}
				for id, task := range plans[len(plans)-1].Tasks {
					took[id] = task.Finish - task.Start
				}
				return took
			}
			if diff := cmp.Diff(durations(0), durations(1)); diff != "" {
				t.Error(diff)
			}
		})
	}
}

// A task of one period can overrun only by one, and leave only one to redo.
const chain = `{"calendar":{"start":"2027-03-05"},"resources":{"crew":{"capacity":2}},"tasks":{
	"a":{"duration":1,"demand":{"crew":1}},"b":{"duration":1,"after":["a"]},"end":{"duration":0,"after":["b"],"due":2}}}`

func TestTheSummaryAddsUpWhatHappened(t *testing.T) {
	summary, _ := run(t, quickPlanner(0.15), Scenario{Project: "p", Document: fixture.Parse(t, chain), Risks: Risks{Overrun: 1}})
	// a's overrun moves b and end, and b's moves end again.
	want := Summary{
		Planned: Outcome{2, 0}, Realised: Outcome{4, 2}, Finished: 3, Overruns: 2,
		Plans: 6, CalmPlans: 3, Moves: 3, Shift: 3,
	}
	if diff := cmp.Diff(want, summary); diff != "" {
		t.Error(diff)
	}
}

func TestReworkHoldsUpWhatWaitedForTheTask(t *testing.T) {
	_, plans := run(t, quickPlanner(0.15), Scenario{Project: "p", Document: fixture.Parse(t, chain), Risks: Risks{Rework: 1}})
	var starts []int
	for _, id := range []string{"a", "a-rework", "b", "b-rework", "end"} {
		starts = append(starts, plans[len(plans)-1].Tasks[id].Start)
	}
	if !slices.Equal(starts, []int{0, 1, 2, 3, 4}) {
		t.Errorf("started at %v", starts)
	}
}

func TestASecondRunOwesNothingToTheFirst(t *testing.T) {
	planner, scenario := quickPlanner(0.15), randomScenario(t, 3, projecttest.Shape{Tasks: 12}, heavyRisks)
	first, _ := run(t, planner, scenario)
	second, _ := run(t, planner, scenario)
	if diff := cmp.Diff(first, second); diff != "" {
		t.Error(diff)
	}
}

// meddling sends a patch of its own before the first report.
func meddling(planner Planner, patch string) Planner {
	return func(ctx context.Context, e event.Event) (*plan.Plan, error) {
		if e.Type == event.ProjectChanged && patch != "" {
			if _, err := planner.send(ctx, e.Project, event.ProjectChanged, []byte(patch)); err != nil {
				return nil, err
			}
			patch = ""
		}
		return planner(ctx, e)
	}
}

func TestATaskThatAnotherSenderAddsIsCarriedOut(t *testing.T) {
	planner := meddling(quickPlanner(0.15), `{"tasks":{"new":{"duration":3}}}`)
	_, plans := run(t, planner, Scenario{Project: "p", Document: fixture.Parse(t, chain), Risks: heavyRisks})
	if status := plans[len(plans)-1].Tasks["new"].Status; status != plan.Done {
		t.Errorf("it ends %q", status)
	}
}

func TestARejectedReportEndsTheRunWithItsFault(t *testing.T) {
	planner := meddling(quickPlanner(0.15), `{"tasks":{"a":null}}`)
	_, err := Run(t.Context(), planner, Scenario{Project: "p", Document: fixture.Parse(t, chain)})
	if fault := (*project.Fault)(nil); !errors.As(err, &fault) || fault.Code != project.Invalid {
		t.Errorf("got %v", err)
	}
}

func TestARunEndsWithBlockedTasksLeft(t *testing.T) {
	document := fixture.Parse(t, `{"resources":{"r":{"capacity":1}},"tasks":{"a":{"duration":1},"big":{"duration":1,"demand":{"r":2}}}}`)
	if summary, _ := run(t, quickPlanner(0.15), Scenario{Project: "p", Document: document}); summary.Finished != 1 || summary.Blocked != 1 {
		t.Errorf("got %+v", summary)
	}
}

func realScenario(t *testing.T, seed uint64, risks Risks) Scenario {
	return Scenario{Project: "p", Document: fixture.Parse(t, projecttest.NewReal(seed, 10).Definition()), Risks: risks, Seed: int64(seed)}
}

func TestARealProjectThatGoesAsPlannedMovesNothing(t *testing.T) {
	for seed := range uint64(60) {
		if summary, _ := run(t, quickPlanner(0.15), realScenario(t, seed, Risks{})); summary.Moves != 0 || summary.Realised != summary.Planned {
			t.Errorf("seed %d: %+v", seed, summary)
		}
	}
}

func TestARealProjectIsCarriedOutThroughAllKindsOfNews(t *testing.T) {
	var total Summary
	for seed := range uint64(30) {
		summary, plans := run(t, quickPlanner(0.15), realScenario(t, seed, heavyRisks))
		for id, task := range plans[len(plans)-1].Tasks {
			if task.Status != plan.Done {
				t.Errorf("seed %d: %s ends %s", seed, id, task.Status)
			}
		}
		if plans[0].Unit == plan.Minute {
			total.Overruns, total.Early = total.Overruns+summary.Overruns, total.Early+summary.Early
			total.Reworks, total.Outages = total.Reworks+summary.Reworks, total.Outages+summary.Outages
		}
	}
	if min(total.Overruns, total.Early, total.Reworks, total.Outages) == 0 {
		t.Errorf("some news never came to a timed project: %+v", total)
	}
}

func TestAPortfolioWithModesIsCarriedOut(t *testing.T) {
	site := string(projecttest.Budgeted(1, 12))
	document := fixture.Parse(t, []byte(`{"subprojects": {"north": `+site+`, "south": `+site+`}}`))
	_, plans := run(t, quickPlanner(0.15), Scenario{Project: "sites", Document: document, Seed: 1, Risks: heavyRisks})
	if last := plans[len(plans)-1]; last.Tasks["south/11"].Status != plan.Done || last.Tasks["south/11"].Mode == "" {
		t.Errorf("the last task ends as %+v", last.Tasks["south/11"])
	}
}
