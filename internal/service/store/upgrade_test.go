package store

import (
	"errors"
	"os"
	"testing"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
)

// The first release, commit bc10486, stored these two files for the sample project on its second day.
// Its plan takes 78 days and is 6 late, which is no longer eligible.
func TestARunningProjectGoesOnFromWhatTheFirstReleaseStored(t *testing.T) {
	stored := golden(t)
	value, err := os.ReadFile("testdata/running-1.zst")
	population, errPopulation := os.ReadFile("testdata/running-1.population")
	stored.Value = value
	record, errDecode := Decode(stored)
	if err := errors.Join(err, errPopulation, errDecode); err != nil {
		t.Fatal(err)
	}
	batch := replan.Planner{Overrides: project.Overrides{MaxSchedules: new(int64(20_000))}}.Begin(record.Project)
	for id, want := range map[string]replan.Outcome{"e1": replan.Duplicate, "e2": replan.Duplicate, "e3": replan.Applied} {
		if got, err := batch.Apply(event.Event{Source: "erp", ID: id, Type: event.ProjectChanged, Data: []byte(`{"tasks":{"possession":{"actual_finish":0}}}`)}); got != want {
			t.Errorf("%s is %v, %v", id, got, err)
		}
	}
	result, err := batch.Plan(t.Context(), population)
	if err != nil {
		t.Fatal(err)
	}
	p := result.Plan
	if p.Version != 3 || !p.Search.Warm || len(p.Moved) > 0 || p.Objectives.Makespan != "78" || result.State.Document.Edition() != 1 {
		t.Errorf("version %d, warm %v, moved %v, %v", p.Version, p.Search.Warm, p.Moved, p.Objectives)
	}
	if better := p.Front.Plans[p.Front.Compromise].Objectives; better.Tardiness != "0" {
		t.Errorf("the compromise is %v, and so no reason to move", better)
	}
}
