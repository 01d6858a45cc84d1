package replan

import (
	"fmt"
	"strconv"
	"testing"

	"evenkeel/internal/format/event"
)

func TestAnOrderedProjectRejectsWhatIsNotNewer(t *testing.T) {
	const plain, strict = `{"tasks":{}}`, `{"tasks":{},"options":{"ordered":true}}`
	h := begin(t, shortest())
	var last event.Event
	for i, step := range []struct {
		kind                         event.Type
		source, sequence, data, want string
		edition                      int
	}{
		{event.ProjectDefined, "erp", "", strict, "invalid", 1},
		{event.ProjectDefined, "erp", "9", plain, "applied", 1},
		{event.ProjectChanged, "erp", "8", `{}`, "applied", 1},
		{event.ProjectChanged, "erp", "8", strict, "stale", 1},
		{event.ProjectChanged, "erp", "9", strict, "applied", 2},
		{event.ProjectChanged, "erp", "010", `{}`, "applied", 2},
		{event.ProjectChanged, "erp", "10", `{"tasks":{"a":{"after":["gone"]}}}`, "stale", 2},
		{event.ProjectChanged, "erp", "", plain, "invalid", 2},
		{event.ProjectChanged, "erp", "99", `{"nmae":1}`, "invalid", 2},
		{event.ProjectChanged, "erp", "11", `{}`, "applied", 2},
		{event.ProjectChanged, "crm", "2027-03-09", `{}`, "applied", 2},
		{event.ProjectChanged, "crm", "2027-03-08T23:00", `{}`, "stale", 2},
		{event.PlanAdopted, "erp", "", `{"plan":null}`, "applied", 2},
		{event.ProjectClosed, "erp", "100000000000000000000", "", "applied", 2},
		{event.ProjectDefined, "erp", "99999999999999999999", plain, "stale", 2},
		{event.ProjectDefined, "erp", "", plain, "applied", 1},
		{event.ProjectClosed, "erp", "5", "", "applied", 1},
		{event.ProjectDefined, "erp", "1", strict, "applied", 2},
	} {
		last = h.event(step.kind, step.data)
		last.Source, last.Sequence = step.source, step.sequence
		got := h.outcome(last)
		if got == "applied" {
			h.send(last)
		}
		if edition := h.last.State.Edition(); got != step.want || edition != step.edition {
			t.Fatalf("step %d: %s in edition %d, want %s in %d", i, got, edition, step.want, step.edition)
		}
	}
	if got := h.outcome(last); got != "duplicate" {
		t.Errorf("a repeat is %s", got)
	}
	result, err := h.planner.WhatIf(t.Context(), h.last.State, []byte(`{"tasks":{"a":{"duration":1}}}`), nil)
	if err != nil {
		t.Fatal(err)
	}
	expect(t, result.Plan, fmt.Sprintf(`{"version":%d,"events":[],"options":{"ordered":true},"objectives":{"makespan":1}}`, h.last.State.Version))
}

func TestOnlySoManySourcesAreRemembered(t *testing.T) {
	var s Sequences
	for source := range maxSources + 1 {
		s = s.with(event.Event{Source: strconv.Itoa(source), Sequence: "5"}).with(event.Event{Source: "erp", Sequence: "5"})
	}
	if len(s) != maxSources || s.check(event.Event{Source: "erp", Sequence: "4"}) == nil || s.check(event.Event{Source: "0", Sequence: "4"}) != nil {
		t.Errorf("got %v", s)
	}
}

func TestAPlanWarnsWhileRecentEventsCameOnSeveralPartitions(t *testing.T) {
	h := begin(t, shortest())
	on := func(partition int, kind event.Type, data string) bool {
		e := h.event(kind, data)
		e.Partition = partition
		return len(h.send(e).Plan.Warnings) > 0
	}
	if on(3, event.ProjectDefined, `{"tasks":{}}`) || on(3, event.ProjectChanged, `{}`) || on(1, event.PlanAdopted, `{"plan":null}`) {
		t.Error("a warning with one partition")
	}
	for i := 1; i <= recentEvents; i++ {
		if warned := on(0, event.ProjectChanged, `{}`); warned != (i < recentEvents) {
			t.Errorf("after %d events on the new partition: %v", i, warned)
		}
	}
	if h.last.State.Edition() != 1 {
		t.Error("a warning is no reason to lock the first release out")
	}
}
