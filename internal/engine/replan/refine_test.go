package replan

import (
	"context"
	"fmt"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/projecttest"
)

// hasty makes plans that leave much to gain, and refines those of projects that ask.
func hasty() Planner {
	planner := bounded(1)
	planner.RefineCeiling = time.Minute
	return planner
}

func crowded(seed uint64, tasks int) string {
	return string(projecttest.New(seed, projecttest.Shape{Tasks: tasks, Resources: 2, Longest: 8, Plain: true}).Definition())
}

// refine runs a slice that ends after so many schedules, and gives its version, if any.
func (h *history) refine(due Refinement, schedules int64) (*plan.Plan, Refinement) {
	h.t.Helper()
	result, err := h.planner.refine(h.t.Context(), h.last.State, due, time.Hour, schedules, h.last.Population)
	if err != nil {
		h.t.Fatalf("%v\n%s", err, encode(h.t, h.last.State.Document))
	}
	if h.last.Population = result.Population; result.Plan != nil {
		h.keep(result)
	}
	return result.Plan, result.Refinement
}

func (h *history) changed(patch string) Result {
	h.t.Helper()
	return h.send(h.event(event.ProjectChanged, patch))
}

func TestRefinementPublishesOnlyOnceTheTasksAreFarFromTheCompromise(t *testing.T) {
	for stability, publishes := range map[string]bool{"0": true, "0.15": true, "1000": false} {
		h := begin(t, hasty())
		h.define(crowded(1, 40))
		last := h.changed(`{"options": {"refine_ms": 90000, "stretch": 1000, "lateness": "any", "stability": ` + stability + `}}`)
		p, due := h.refine(last.Refinement, 20_000)
		if (p != nil) != publishes || due.Version != h.last.State.Version {
			t.Fatalf("at stability %s it published %v, and goes on with version %d", stability, p != nil, due.Version)
		}
		if refined, _ := search.ReadPopulation(h.last.Population); refined.Len() < 8 {
			t.Errorf("at stability %s the population has %d members", stability, refined.Len())
		}
		if publishes {
			expect(t, p, `{"version": 3, "events": [], "options": {"refine_ms": 60000, "max_schedules": 1, "seed": 1}, "search": {"warm": true}}`)
			if !reflect.DeepEqual(h.last.State.Seen, last.State.Seen) || len(p.Moved) == 0 {
				t.Errorf("at stability %s it moves %d tasks, or has forgotten events", stability, len(p.Moved))
			}
		}
	}
}

func TestOnlyAPlanThatAsksAndMayImproveIsRefined(t *testing.T) {
	h := begin(t, hasty())
	h.define(crowded(1, 20))
	for _, step := range []struct {
		patch   string
		ceiling time.Duration
		left    time.Duration
		edition int
	}{
		{`{"name": "n"}`, time.Minute, 0, 1},
		{`{"options": {"refine_ms": 500}}`, time.Minute, 500 * time.Millisecond, 2},
		{`{"options": {"refine_ms": 1e30}}`, time.Minute, time.Minute, 2},
		{`{"name": "m"}`, 0, 0, 2},
		{`{"options": {"refine_ms": 0}}`, time.Minute, 0, 1},
	} {
		h.planner.RefineCeiling = step.ceiling
		got := h.changed(step.patch)
		if got.Refinement.Left != step.left || got.Plan.Options.RefineMS != step.left.Milliseconds() || h.last.State.Edition() != step.edition {
			t.Errorf("after %s: %v is due, the plan says %d ms, in edition %d", step.patch, got.Refinement.Left, got.Plan.Options.RefineMS, h.last.State.Edition())
		}
	}
	if solved := h.send(h.event(event.ProjectDefined, `{"tasks": {"a": {"duration": 1}}, "options": {"refine_ms": 500, "max_schedules": 100}}`)); solved.Refinement.Left > 0 {
		t.Errorf("a search that stopped as %s is to go on", solved.Plan.Search.Stopped)
	}
}

func TestRefinementKeepsFrozenTasksHeldSubprojectsAndAnAdoption(t *testing.T) {
	t.Run("freeze", func(t *testing.T) {
		h := begin(t, hasty())
		h.define(crowded(2, 40))
		last := h.changed(`{"options": {"refine_ms": 1000, "freeze": 6}}`)
		p, _ := h.refine(last.Refinement, 20_000)
		if p == nil {
			t.Fatal("nothing was gained")
		}
		for id, move := range p.Moved {
			if move.From < p.FrozenUntil {
				t.Errorf("%s was frozen, and moved %+v", id, move)
			}
		}
	})
	t.Run("subprojects", func(t *testing.T) {
		h := begin(t, hasty())
		h.define(fmt.Sprintf(`{"options": {"refine_ms": 1000, "stability": 0.01}, "subprojects": {"a": %s, "b": %s}}`, crowded(1, 30), crowded(2, 30)))
		last := h.send(h.onSubproject(event.SubprojectChanged, "b", `{"tasks": {"new": {"duration": 1}}}`))
		p, _ := h.refine(last.Refinement, 20_000)
		if p == nil {
			t.Fatal("nothing was gained")
		}
		for id := range p.Moved {
			if !strings.HasPrefix(id, "b/") {
				t.Errorf("%s moved", id)
			}
		}
	})
	t.Run("adoption", func(t *testing.T) {
		apart := 0
		for seed := range uint64(6) {
			h := begin(t, hasty())
			h.planner.Defaults.MaxSchedules = 300
			h.define(crowded(seed, 40))
			front := h.changed(`{"options": {"refine_ms": 1000, "stability": 0}}`).Plan.Front
			last := h.send(h.event(event.PlanAdopted, fmt.Sprintf(`{"version": 2, "plan": %d}`, len(front.Plans)-1)))
			p, _ := h.refine(last.Refinement, 10_000)
			if p == nil {
				continue
			}
			if *h.last.State.Adopted != *last.State.Adopted || p.Objectives != p.Front.Plans[*p.Front.Adopted].Objectives {
				t.Fatalf("seed %d: the refined version has left the adopted place: %s", seed, encode(t, p))
			}
			if *p.Front.Adopted != p.Front.Compromise {
				apart++
			}
		}
		if apart == 0 {
			t.Error("no refined version was away from the compromise")
		}
	})
}

func TestAfterAnyChangesARefinedVersionKeepsTheRules(t *testing.T) {
	refined := 0
	eachKind(t, 90, func(seed uint64, h *history, source changing) {
		h.planner.Defaults.MaxSchedules, h.planner.RefineCeiling, h.last.Population = 1, time.Minute, nil
		h.planner.Defaults.Algorithm = algorithms[max(0, int(seed%11)-6)]
		h.change(fmt.Sprintf(`{"options": {"refine_ms": 1000, "freeze": %d}}`, seed%4/3*2))
		for range 5 {
			patch := string(source.Change())
			if h.outcome(h.event(event.ProjectChanged, patch)) != "applied" {
				continue
			}
			last := h.changed(patch)
			r := &round{Planner: h.planner, free: last.Refinement.free, slice: 1}
			r.prepare(h.last.State, h.last.State)
			was, feasible := r.earlier.score(r.problem, r.decoder)
			if !feasible || was.Objectives != last.State.Last.Objectives {
				t.Fatalf("seed %d: the published tasks score %v, %v\n%s\n%s", seed, was.Objectives, feasible, encode(t, last.State.Document), encode(t, last.Plan))
			}
			p, _ := h.refine(last.Refinement, 400)
			if p == nil {
				continue
			}
			refined++
			is, _ := recall(h.last.State, h.last.State.Document).score(r.problem, r.decoder)
			near := r.preference.Neighbourhood(frontOf(p), r.options.Stability)
			if order := is.CompareRank(was.Score); order > 0 || order == 0 && near.Contains(was.Objectives) || !near.Contains(pareto.VectorOf(p.Objectives)) ||
				slices.ContainsFunc(p.Warnings, func(w project.Warning) bool { return w.Code == project.FreezeBroken }) {
				t.Fatalf("seed %d: %+v gave way to %+v\n%s\n%s", seed, was.Score, is.Score, encode(t, last.State.Document), encode(t, p))
			}
		}
	})
	if refined < 20 {
		t.Errorf("only %d versions were refined", refined)
	}
}

func TestSlicesDoubleAndAddUpToWhatWasAsked(t *testing.T) {
	for shared, want := range map[bool][]int{false: {1, 2, 4, 8, 16, 29}, true: {1, 2, 4, 4, 3, 3}} {
		due := Refinement{first: firstSlice}
		for _, seconds := range want {
			due.Left += time.Duration(seconds) * time.Second
		}
		var got []int
		for ; due.Left > 0; due = due.after(due.NextSlice(shared), 0) {
			got = append(got, int(due.NextSlice(shared).Seconds()))
		}
		if !slices.Equal(got, want) {
			t.Errorf("shared %v: the slices last %v s, want %v", shared, got, want)
		}
	}
	if left := (Refinement{Left: time.Minute}).after(10*time.Second, 7*time.Second).Left; left != 57*time.Second {
		t.Errorf("after 3 s of searching, %v are left", left)
	}
}

func TestASliceThatIsInterruptedOrHardlyRunsKeepsItsPopulationAndPublishesNothing(t *testing.T) {
	for _, interrupted := range []bool{true, false} {
		h := begin(t, hasty())
		h.define(crowded(1, 40))
		last := h.changed(`{"options": {"refine_ms": 9000}}`)
		synctest.Test(t, func(t *testing.T) {
			ctx, interrupt := context.WithCancel(t.Context())
			defer interrupt()
			wanted := false
			h.planner.Cores = stop.Idle(2, func() bool { return wanted })
			h.planner.Progress = func(p search.Progress) {
				if p.Schedules > 5000 && interrupted {
					interrupt()
				}
				wanted = p.Schedules > 5000
			}
			result, err := h.planner.Refine(ctx, h.last.State, last.Refinement, time.Second, last.Population)
			refined, _ := search.ReadPopulation(result.Population)
			if err != nil || result.Plan != nil || refined.Len() < 8 || result.Refinement.Left < 8500*time.Millisecond {
				t.Errorf("interrupted %v: published %v, kept %d members, left %v, %v", interrupted, result.Plan != nil, refined.Len(), result.Refinement.Left, err)
			}
		})
	}
}

func TestABatchWaitsOnlyBrieflyForAHandover(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for options, patience := range map[string]time.Duration{`{}`: 100 * time.Millisecond, `{"max_schedules": 5}`: handoverWait} {
			batch := Planner{}.Begin(State{})
			if _, err := batch.Apply(begin(t, Planner{}).event(event.ProjectDefined, `{"tasks": {"a": {"duration": 1}}, "options": `+options+`}`)); err != nil {
				t.Fatal(err)
			}
			handed := batch.Await(make(chan []byte))
			if result, err := batch.Plan(t.Context(), nil); err != nil || handed != nil || result.Plan.Search.ElapsedMS != patience.Milliseconds() {
				t.Errorf("with %s the plan took %d ms, want %v: %v", options, result.Plan.Search.ElapsedMS, patience, err)
			}
		}
	})
}
