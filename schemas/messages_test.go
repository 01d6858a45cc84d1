package schemas

import (
	"bytes"
	"encoding/json"
	"slices"
	"strconv"
	"testing"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/projecttest"
)

func mustValidate(t *testing.T, schema string, text []byte) {
	t.Helper()
	if err := validate(t, schema, text); err != nil {
		t.Fatalf("%v\nin %s", err, text)
	}
}

var quick = replan.Planner{Overrides: project.Overrides{MaxSchedules: new(int64(100))}, Threads: 1}

// publish validates an event and the message that it leads to.
func publish(t *testing.T, state *replan.State, kind event.Type, data []byte) []byte {
	e := event.Event{Source: "erp", ID: strconv.FormatInt(state.Version, 10), Type: kind, Project: "p", Data: data}
	if kind.OnSubproject() {
		e.Subproject = "north"
	}
	mustValidate(t, schemaOfType(string(kind)), event.Encode(e))
	batch := quick.Begin(*state)
	if _, err := batch.Apply(e); err != nil {
		t.Fatal(err)
	}
	result, err := batch.Plan(t.Context(), nil)
	if err != nil {
		t.Fatal(err)
	}
	result.State.Plan = result.Plan
	if *state = result.State; result.Closed != nil {
		message := event.Closed("p", result.Closed, time.Now())
		mustValidate(t, "schedule-closed", message)
		return message
	}
	stored, _ := state.Document.MarshalJSON()
	mustValidate(t, "project", stored)
	message := event.Updated("p", result.Plan, time.Now())
	mustValidate(t, "schedule-updated", message)
	return message
}

func TestRealEventsAndPlansValidate(t *testing.T) {
	var all []byte
	for seed := range uint64(24) {
		state := new(replan.State)
		var source interface {
			Definition() []byte
			Change() []byte
		} = projecttest.New(seed, projecttest.Shape{})
		if seed >= 12 {
			source = projecttest.NewReal(seed, 10)
		}
		all = append(all, publish(t, state, event.ProjectDefined, source.Definition())...)
		for range 6 {
			all = append(all, publish(t, state, event.ProjectChanged, source.Change())...)
		}
		publish(t, state, event.ProjectChanged, []byte(`{"tasks":{}}`))
		publish(t, state, event.ProjectClosed, nil)
	}
	for _, feature := range []string{`"start_date"`, `"from_date"`, `"waits_for"`, `"change"`, `"violations":[{`, `"blocked":{"`, `"summaries"`, `"from_at"`, `"resume_at"`, `"finishes"`} {
		if !bytes.Contains(all, []byte(feature)) {
			t.Errorf("no plan had %s", feature)
		}
	}
}

func TestAPortfolioWithModesAndWhatPlannersDoValidate(t *testing.T) {
	state := new(replan.State)
	all := slices.Concat(
		publish(t, state, event.ProjectDefined, []byte(`{"budgets":{"money":{"total":1}},"subprojects":{},"options":{"freeze":2}}`)),
		publish(t, state, event.SubprojectDefined, []byte(`{"due":3,"tasks":{"dig":{"duration":1},"lift":{"spends":{"money":1.5},"modes":{"own":{"duration":2}}}}}`)),
		publish(t, state, event.SubprojectChanged, []byte(`{"tasks":{"lift":{"modes":{"own":null,"hired":{"duration":1}}}}}`)))
	adoption, _ := event.AdoptionOf(state.Plan, 0)
	data, _ := json.Marshal(adoption)
	all = append(all, publish(t, state, event.PlanAdopted, data)...)
	publish(t, state, event.PlanAdopted, []byte(`{"plan":null}`))
	publish(t, state, event.SubprojectClosed, nil)
	for _, feature := range []string{`"spent"`, `"budget":"money"`, `"from_mode"`, `"modes":[null,"own"]`, `"frozen_until"`, `"freeze_broken"`, `"float"`, `"adopted":{`} {
		if !bytes.Contains(all, []byte(feature)) {
			t.Errorf("no plan had %s", feature)
		}
	}
}

func TestTheOutputOfSolveValidates(t *testing.T) {
	document, err := project.Parse([]byte(`{"tasks":{}}`))
	if err != nil {
		t.Fatal(err)
	}
	solved, err := quick.Solve(t.Context(), document)
	if err != nil {
		t.Fatal(err)
	}
	text, _ := json.Marshal(solved.Plan)
	mustValidate(t, "plan", text)
}

func TestRejectionsValidateWholeAndCutDown(t *testing.T) {
	for _, record := range []event.Record{
		{},
		{Key: []byte("p"), Value: []byte(`{"id":"1"}`), Headers: []event.Header{{Key: "a", Value: make([]byte, 2000)}}},
		{Key: []byte("\xff"), Value: make([]byte, 2000), Headers: []event.Header{{Key: "\xff", Value: []byte("\xff")}, {Key: "empty"}}},
	} {
		e, err := event.Decode(record)
		for _, maxBytes := range []int{0, event.MinRejectionBytes} {
			mustValidate(t, "event-rejected", event.Rejected(record, e, project.AsFault(err), time.Now(), maxBytes))
		}
	}
}
