package replan

import (
	"errors"
	"fmt"
	"math/rand/v2"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// uneven can be done in 2 periods with a peak, or in 5 with even use.
const uneven = `{"resources":{"crew":{"capacity":9}},"tasks":{"a":{"duration":2,"demand":{"crew":1}},
	"b":{"duration":1,"demand":{"crew":1}},"c":{"duration":1,"demand":{"crew":1}},"d":{"duration":1,"demand":{"crew":1}}}}`

func spelledOut(t *testing.T, p *plan.Plan, index int) string {
	t.Helper()
	adoption, err := event.AdoptionOf(p, index)
	if err != nil {
		t.Fatal(err)
	}
	return string(encode(t, adoption))
}

func TestAnAdoptedTradeOffLastsUntilItIsGivenUp(t *testing.T) {
	for name, end := range map[string]func(*history) *plan.Plan{
		"null":     func(h *history) *plan.Plan { return h.adopt(`{"plan":null}`) },
		"weights":  func(h *history) *plan.Plan { return h.change(`{"options":{"weights":{"makespan":2}}}`) },
		"stretch":  func(h *history) *plan.Plan { return h.change(`{"options":{"stretch":0.01}}`) },
		"lateness": func(h *history) *plan.Plan { return h.change(`{"options":{"lateness":"any"}}`) },
		"a close": func(h *history) *plan.Plan {
			document := encode(t, h.last.State.Document)
			h.send(h.event(event.ProjectClosed, ""))
			return h.define(string(document))
		},
	} {
		for _, stability := range []float64{0, 0.15} {
			t.Run(fmt.Sprint(name, stability), func(t *testing.T) {
				h := begin(t, bounded(2000))
				h.planner.Defaults.Stability = stability
				expect(t, h.define(uneven), `{"adopted":null,"objectives":{"makespan":2},"front":{"plans":[{"eligible":true},{"objectives":{"makespan":5,"imbalance":0}}]}}`)
				expect(t, h.adopt(`{"version":1,"plan":1}`), `{"version":2,"adopted":{"version":1,"plan":1},"objectives":{"makespan":5},"front":{"compromise":0,"adopted":1}}`)
				h.change(`{"options":{"seed":2}}`)
				expect(t, h.change(`{"tasks":{"e":{"duration":2,"demand":{"crew":1}}}}`), `{"adopted":{"version":1,"plan":1},"objectives":{"makespan":7,"imbalance":0}}`)
				if h.last.State.Edition() != 2 {
					t.Error("the first release would drop the adoption")
				}
				expect(t, end(h), `{"adopted":null,"objectives":{"makespan":2},"front":{"adopted":null}}`)
			})
		}
	}
}

func TestAnAdoptionFromAnOldVersionNeedsThePlanSpelledOut(t *testing.T) {
	h := begin(t, bounded(2000))
	if got := h.outcome(h.event(event.PlanAdopted, `{"plan":null}`)); got != "unknown_project" {
		t.Errorf("before the definition: %s", got)
	}
	first := h.define(uneven)
	for data, want := range map[string]string{`{"version":1,"plan":2}`: "invalid", `{"version":2,"plan":0}`: "invalid", `{"version":1,"plan":0}`: "applied"} {
		if got := h.outcome(h.event(event.PlanAdopted, data)); got != want {
			t.Errorf("%s is %s, want %s", data, got, want)
		}
	}
	batch := h.planner.Begin(h.last.State)
	_, changed := batch.Apply(h.event(event.ProjectChanged, `{"tasks":{"a":{"duration":3}},"options":{"freeze":9}}`))
	_, bare := batch.Apply(h.event(event.PlanAdopted, `{"version":1,"plan":1}`))
	_, spelled := batch.Apply(h.event(event.PlanAdopted, spelledOut(t, first, 1)))
	_, after := batch.Apply(h.event(event.ProjectChanged, `{}`))
	if changed != nil || bare == nil || project.AsFault(bare).Code != project.Stale || spelled != nil || !errors.Is(after, ErrSealed) {
		t.Fatalf("got %v, %v, %v, %v", changed, bare, spelled, after)
	}
	expect(t, h.plan(batch).Plan, `{"adopted":{"version":1,"plan":1},"warnings":null}`)
	if repaired := h.last.State.Plan; repaired.Objectives.End() < 5 || repaired.Front.Plans[*repaired.Front.Adopted].Objectives.Imbalance != "0" {
		t.Errorf("the even plan was lost: %s", encode(t, repaired))
	}
}

func TestAnyPlanOfAnyFrontCanBeAdoptedAtOnceOrLater(t *testing.T) {
	eachKind(t, 60, func(seed uint64, h *history, source changing) {
		for round := range 3 {
			last := h.change(string(source.Change()))
			index := (int(seed) + round) % len(last.Front.Plans)
			want, _ := event.AdoptionOf(last, index)
			p, model := h.adopt(fmt.Sprintf(`{"version":%d,"plan":%d}`, last.Version, index)), h.last.State.Document.Model()
			for id, start := range want.Starts {
				task, _ := model.TaskIndex(id)
				if got := beginning(p.Tasks[id]); got < start || got > start && !model.Tasks[task].AsLateAsPossible || p.Tasks[id].Mode != want.Modes[id] {
					t.Fatalf("seed %d: %s is not as in plan %d\n%s\n%s\n%s", seed, id, index, encode(t, h.last.State.Document), encode(t, last), encode(t, p))
				}
			}
			h.change(string(source.Change()))
			expect(t, h.adopt(spelledOut(t, last, index)), fmt.Sprintf(`{"adopted":{"version":%d,"plan":%d}}`, last.Version, index))
		}
	})
}

func TestAnAdoptionFromBeforeACloseIsStaleUntilThereIsAPlan(t *testing.T) {
	h := begin(t, shortest())
	first := h.define(uneven)
	h.send(h.event(event.ProjectClosed, ""))
	batch := h.planner.Begin(h.last.State)
	_, defined := batch.Apply(h.event(event.ProjectDefined, uneven))
	if _, err := batch.Apply(h.event(event.PlanAdopted, spelledOut(t, first, 0))); defined != nil || err == nil || project.AsFault(err).Code != project.Stale {
		t.Errorf("got %v and %v", defined, err)
	}
}

func TestAnAdoptionOfAnyStartsGivesASoundPlan(t *testing.T) {
	eachKind(t, 30, func(seed uint64, h *history, source changing) {
		rng := rand.New(rand.NewPCG(seed, 1))
		adoption, _ := event.AdoptionOf(h.last.State.Plan, 0)
		for _, id := range h.last.State.Plan.Front.Tasks {
			adoption.Starts[id] = []int{0, rng.IntN(100), rng.IntN(100_000), project.MaxHorizon}[rng.IntN(4)]
			adoption.Modes[id] = string(rune('a' + rng.IntN(4)))
		}
		h.change(string(source.Change()))
		expect(t, h.adopt(string(encode(t, adoption))), `{"adopted":{"version":1}}`)
		expect(t, h.change(string(source.Change())), `{"version":4}`)
	})
}
