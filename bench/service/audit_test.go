//go:build linux

package main

import (
	"testing"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

func TestTheAuditFindsEachBrokenPromise(t *testing.T) {
	version := func(number int64, id string) event.Record {
		return event.Record{Value: event.Closed("p", &plan.Closed{Version: number, Events: []plan.EventRef{{Source: "s", ID: id}}}, time.Unix(1, 0))}
	}
	sent := []event.Event{{Source: "s", ID: "a", Project: "p"}, {Source: "s", ID: "b", Project: "p"}}
	a, b := version(1, "a"), version(2, "b")
	refusal := event.Record{Value: event.Rejected(event.Record{}, sent[1], &project.Fault{Code: project.Invalid, Message: "no"}, time.Unix(1, 0), 0)}
	for _, run := range []struct {
		messages []event.Record
		want     counts
	}{
		{[]event.Record{a, b, b}, counts{planned: 2, versions: 2, repeats: 1}},
		{[]event.Record{a, refusal, refusal}, counts{planned: 1, rejected: 1, versions: 1}},
		{[]event.Record{a}, counts{planned: 1, versions: 1, lost: 1}},
		{[]event.Record{a, b, version(3, "b")}, counts{planned: 2, versions: 3, doubled: 1}},
		{[]event.Record{a, b, refusal}, counts{planned: 2, rejected: 1, versions: 2, doubled: 1}},
		{[]event.Record{a, version(3, "b")}, counts{planned: 2, versions: 2, gaps: 1}},
		{[]event.Record{a, b, version(2, "a")}, counts{planned: 2, versions: 2, conflicts: 1}},
		{[]event.Record{a, b, a}, counts{planned: 2, versions: 2, repeats: 1, staleKeys: 1}},
	} {
		if got, err := count(sent, run.messages); got != run.want || err != nil {
			t.Errorf("got %+v, %v, want %+v", got, err, run.want)
		}
	}
}
