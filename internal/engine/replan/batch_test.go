package replan

import (
	"bytes"
	"errors"
	"fmt"
	"testing"

	"evenkeel/internal/format/event"
)

const wall = `{"resources":{"masons":{"capacity":1}},"tasks":{
	"base":{"duration":3,"demand":{"masons":1}},"wall":{"duration":4,"demand":{"masons":1},"after":["base"]}}}`

func TestABatchSharesOneVersionAndNamesItsEvents(t *testing.T) {
	h := begin(t, shortest())
	expect(t, h.define(wall), `{"version":1,"events":[{"source":"erp","id":"1"}],"change":null}`)
	result := h.send(h.event(event.ProjectChanged, `{"tasks":{"base":{"duration":1}}}`), h.event(event.ProjectChanged, `{"tasks":{"wall":{"duration":2}}}`))
	expect(t, result.Plan, `{"version":2,"events":[{"id":"2"},{"id":"3"}],"objectives":{"makespan":3},"change":{"makespan":-4,"tardiness":0}}`)
}

func TestAnEventIsADuplicateBySourceAndID(t *testing.T) {
	h := begin(t, shortest())
	h.send(event.Event{Source: "ab", ID: "c", Type: event.ProjectDefined, Data: []byte(wall)})
	for identity, want := range map[[2]string]string{{"ab", "c"}: "duplicate", {"a", "bc"}: "applied", {"ab", "d"}: "applied", {"b", "c"}: "applied"} {
		if got := h.outcome(event.Event{Source: identity[0], ID: identity[1], Type: event.ProjectClosed}); got != want {
			t.Errorf("%v: %s, want %s", identity, got, want)
		}
	}
}

func TestAStateRemembersItsLatestEventsAndABatchAllOfItsOwn(t *testing.T) {
	h := begin(t, shortest())
	h.define(wall)
	batch := h.planner.Begin(h.last.State)
	var events []event.Event
	for range 2 * Remembered {
		events = append(events, h.event(event.ProjectChanged, `{}`))
	}
	for _, want := range []Outcome{Applied, Duplicate} {
		for _, e := range events {
			if got, err := batch.Apply(e); got != want {
				t.Fatalf("event %s: outcome %d, %v; want %d", e.ID, got, err, want)
			}
		}
	}
	h.plan(batch)
	h.change(`{}`)
	forgotten, oldest := events[Remembered], events[Remembered+1]
	if h.outcome(forgotten) != "applied" || h.outcome(oldest) != "duplicate" || h.outcome(events[len(events)-1]) != "duplicate" {
		t.Errorf("the state does not remember exactly the last %d events", Remembered)
	}
}

func TestARejectedEventChangesNothingAndMayComeAgain(t *testing.T) {
	h := begin(t, shortest())
	h.define(wall)
	batch := h.planner.Begin(h.last.State)
	early := h.event(event.ProjectChanged, `{"tasks":{"base":{"after":["survey"]}}}`)
	for _, bad := range []event.Event{early, h.event(event.ProjectChanged, `{"tasks":{"base":{"duration":50,"after":["wall"]}}}`)} {
		if _, err := batch.Apply(bad); err == nil || batch.Len() != 0 {
			t.Fatalf("%s was applied", bad.Data)
		}
	}
	if _, err := batch.Plan(t.Context(), nil); !errors.Is(err, ErrEmpty) {
		t.Fatalf("a batch of rejections gave %v", err)
	}
	for _, e := range []event.Event{h.event(event.ProjectChanged, `{"tasks":{"survey":{"duration":2}}}`), early} {
		if outcome, err := batch.Apply(e); outcome != Applied {
			t.Fatalf("%s: outcome %d, %v", e.Data, outcome, err)
		}
	}
	expect(t, h.plan(batch).Plan, `{"version":2,"objectives":{"makespan":9}}`)
}

func TestBadEventsGetTheirCodes(t *testing.T) {
	h := begin(t, shortest())
	for _, kind := range []event.Type{event.ProjectChanged, event.ProjectClosed} {
		if got := h.outcome(h.event(kind, `{}`)); got != "unknown_project" {
			t.Errorf("%s before a definition: %s", kind, got)
		}
	}
	h.define(wall)
	for patch, want := range map[string]string{
		`{"tasks":`:                                "malformed",
		`{"tasks":{"base":{"lenght":2}}}`:          "invalid",
		`{"tasks":{"base":{"duration":-2}}}`:       "invalid",
		`{"options":{"weights":{"makespan":0}}}`:   "invalid", // the planner's defaults zero the other two
		`{"tasks":{"base":{"after":["ghost"]}}}`:   "unknown_reference",
		`{"resources":{"masons":null}}`:            "unknown_reference",
		`{"tasks":{"wall":{"after":["wall"]}}}`:    "cycle",
		`{"tasks":{"base":{"pinned":9000000000}}}`: "too_large",
		`{"calendar":{"start":"2030-01-07"},"tasks":{"base":{"actual_start":"2030-01-04"}}}`: "invalid",
	} {
		if got := h.outcome(h.event(event.ProjectChanged, patch)); got != want {
			t.Errorf("%s: %s, want %s", patch, got, want)
		}
	}
	if got := h.outcome(h.event("project.paused", `{}`)); got != "invalid" {
		t.Errorf("an unknown type: %s", got)
	}
}

func TestACloseEndsItsBatchAndKeepsOnlyTheVersionAndTheEvents(t *testing.T) {
	h := begin(t, shortest())
	definition := h.event(event.ProjectDefined, wall)
	population := h.send(definition).Population

	batch := h.planner.Begin(h.last.State)
	for _, e := range []event.Event{h.event(event.ProjectChanged, `{"now":1}`), h.event(event.ProjectClosed, ``)} {
		if batch.Sealed() {
			t.Fatal("sealed before the close")
		}
		if _, err := batch.Apply(e); err != nil {
			t.Fatal(err)
		}
	}
	if _, err := batch.Apply(h.event(event.ProjectDefined, wall)); !errors.Is(err, ErrSealed) {
		t.Fatalf("after a close: %v", err)
	}
	result := h.plan(batch)
	if got := fmt.Sprint(result.Closed); got != "&{2 [{erp 2} {erp 3}]}" || result.Plan != nil || result.Population != nil || !h.last.State.Closed() {
		t.Fatalf("got %s in %+v", got, result)
	}
	if a, b := h.outcome(definition), h.outcome(h.event(event.ProjectChanged, `{}`)); a != "duplicate" || b != "unknown_project" {
		t.Errorf("the old definition is %s and a change %s", a, b)
	}
	h.last.Population = population // as if the cache had missed the close
	expect(t, h.define(wall), `{"version":3,"change":null,"moved":{},"search":{"warm":false}}`)
}

func TestABatchLeavesItsStateAlone(t *testing.T) {
	h := begin(t, bounded(200))
	h.define(wall)
	for _, patch := range []string{`{"name":"Garden wall"}`, `{"tasks":{"base":null}}`} {
		state := h.last.State
		before := encode(t, state)
		h.change(patch)
		if after := encode(t, state); !bytes.Equal(before, after) {
			t.Errorf("%s turned\n%s into\n%s", patch, before, after)
		}
	}
}
