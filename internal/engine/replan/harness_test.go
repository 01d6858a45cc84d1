package replan

import (
	"encoding/json"
	"errors"
	"strconv"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// bounded is a planner whose searches end after so many schedules.
func bounded(schedules int64) Planner {
	defaults := project.DefaultOptions()
	defaults.MaxSchedules = schedules
	return Planner{Defaults: defaults, Threads: 1}
}

// shortest is a planner that minds the makespan alone.
func shortest() Planner {
	planner := bounded(300)
	planner.Defaults.Weights = [3]project.Amount{project.One, 0, 0}
	return planner
}

// history takes one project through events. Between plans its state goes through
// JSON, as it does in the service.
type history struct {
	t       testing.TB
	planner Planner
	last    Result
	sent    int
}

func begin(t testing.TB, planner Planner) *history { return &history{t: t, planner: planner} }

func (h *history) event(kind event.Type, data string) event.Event {
	h.sent++
	return event.Event{Source: "erp", ID: strconv.Itoa(h.sent), Type: kind, Project: "yard", Data: []byte(data)}
}

func (h *history) define(document string) *plan.Plan {
	h.t.Helper()
	return h.send(h.event(event.ProjectDefined, document)).Plan
}

func (h *history) change(patch string) *plan.Plan {
	h.t.Helper()
	return h.send(h.event(event.ProjectChanged, patch)).Plan
}

func (h *history) adopt(data string) *plan.Plan {
	h.t.Helper()
	return h.send(h.event(event.PlanAdopted, data)).Plan
}

// send plans events that must all apply, as one batch.
func (h *history) send(events ...event.Event) Result {
	h.t.Helper()
	batch := h.planner.Begin(h.last.State)
	for _, e := range events {
		if outcome, err := batch.Apply(e); outcome != Applied {
			h.t.Fatalf("event %s %s: outcome %d, %v", e.ID, e.Data, outcome, err)
		}
	}
	return h.plan(batch)
}

func (h *history) plan(batch *Batch) Result {
	h.t.Helper()
	result, err := batch.Plan(h.t.Context(), h.last.Population)
	if err != nil {
		h.t.Fatalf("%v\n%s", err, encode(h.t, batch.next.Document))
	}
	return h.keep(result)
}

func (h *history) keep(result Result) Result {
	h.t.Helper()
	h.last = Result{Population: result.Population}
	if err := json.Unmarshal(encode(h.t, result.State), &h.last.State); err != nil {
		h.t.Fatal(err)
	}
	h.last.State.Plan = result.Plan
	return result
}

// outcome says what would become of an event: "applied", "duplicate" or a rejection's code.
func (h *history) outcome(e event.Event) string {
	h.t.Helper()
	outcome, err := h.planner.Begin(h.last.State).Apply(e)
	if fault, rejected := errors.AsType[*project.Fault](err); rejected {
		return string(fault.Code)
	} else if err != nil {
		h.t.Fatal(err)
	}
	return map[Outcome]string{Applied: "applied", Duplicate: "duplicate"}[outcome]
}

func encode(t testing.TB, value any) []byte {
	t.Helper()
	data, err := json.Marshal(value)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

// expect holds a plan against JSON. Objects match on the fields given, but an
// empty one must be empty, and null stands for a field that is absent.
func expect(t testing.TB, p *plan.Plan, fields string) {
	t.Helper()
	var want, got any
	if err := errors.Join(json.Unmarshal([]byte(fields), &want), json.Unmarshal(encode(t, p), &got)); err != nil {
		t.Fatal(err)
	}
	if !matches(want, got) {
		t.Errorf("want %s\n got %s", fields, encode(t, p))
	}
}

func matches(want, got any) bool {
	switch want := want.(type) {
	case map[string]any:
		got, ok := got.(map[string]any)
		for field := range want {
			ok = ok && matches(want[field], got[field])
		}
		return ok && (len(want) > 0 || len(got) == 0)
	case []any:
		got, ok := got.([]any)
		ok = ok && len(got) == len(want)
		for i := range want {
			ok = ok && matches(want[i], got[i])
		}
		return ok
	}
	return want == got
}

func (p Planner) newRound(before, next State) *round {
	r := &round{Planner: p}
	r.prepare(before, next)
	return r
}
