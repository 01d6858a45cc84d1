//go:build linux

package main

import (
	"errors"
	"fmt"
	"strings"
	"testing"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
)

func TestTheRecheckFindsAPlanOfStaleOrReorderedEvents(t *testing.T) {
	sent := []event.Event{
		{ID: "a", Project: "p", Type: event.ProjectDefined, Data: []byte(`{"tasks":{"dig":{"duration":3}}}`)},
		{ID: "b", Project: "p", Type: event.ProjectChanged, Data: []byte(`{"tasks":{"dig":{"duration":4}}}`)},
		{ID: "c", Project: "p", Type: event.ProjectChanged, Data: []byte(`{"tasks":{"dig":{"duration":5}}}`)},
	}
	stale := sent[2]
	stale.Data = sent[1].Data
	for fault, planned := range map[string][]event.Event{
		"":                        sent,
		"version 2 of p: event c": {sent[0], sent[2], sent[1]},
		"version 3 of p":          {sent[0], sent[1], stale},
	} {
		var state replan.State
		var messages []event.Record
		for _, e := range planned {
			batch := replan.Planner{}.Begin(state)
			_, applyErr := batch.Apply(e)
			result, planErr := batch.Plan(t.Context(), nil)
			if err := errors.Join(applyErr, planErr); err != nil {
				t.Fatal(err)
			}
			message := event.Record{Value: event.Updated("p", result.Plan, time.Unix(1, 0))}
			state, messages = result.State, append(messages, message, message)
		}
		holding, err := recheck(sent, messages)
		if fault == "" && (holding != 3 || err != nil) || !strings.Contains(fmt.Sprint(err), fault) {
			t.Errorf("%d plans hold, and the error is %v; want %q", holding, err, fault)
		}
	}
}
