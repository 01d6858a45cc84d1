package main

import (
	"context"
	"encoding/json"
	"io"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/stacktest"
	"evenkeel/internal/wiring/app"
)

// Each task of projectFile then takes two periods for one.
var onlyOverruns = []string{"simulate", "--overrun", "1", "--rework", "0", "--outage", "0", "--max-schedules", "100"}

func TestSimulateSaysWhatHappened(t *testing.T) {
	const want = `shed, seed 1
  tasks      2 finished, 0 blocked
  news       overruns 2, early finishes 0, reworks 0, outages 0
  makespan   2 planned, 4 realised
  tardiness  0 planned, 2 realised
  plans      5, of which 3 moved nothing
  moves      1, with a total shift of 1
`
	if diff := cmp.Diff(want, outputOf(t, append(onlyOverruns, "--in-process", projectFile(t))...)); diff != "" {
		t.Error(diff)
	}
}

func TestSimulateRecordsAnEventForEachPlanAndClosesBetweenRuns(t *testing.T) {
	path := filepath.Join(t.TempDir(), "events.jsonl")
	out := outputOf(t, append(onlyOverruns, "--in-process", "--json", "--runs", "2", "--events", path, projectFile(t))...)
	plans := 0
	for line := range strings.Lines(out) {
		var summary simulate.Summary
		if err := json.Unmarshal([]byte(line), &summary); err != nil {
			t.Fatal(err)
		}
		plans += summary.Plans
	}
	recorded, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	if events := eventsIn(t, string(recorded)); plans != 10 || len(events) != 11 || events[5].Type != event.ProjectClosed {
		t.Errorf("%d plans from:\n%s", plans, recorded)
	}
}

func TestSimulateGivesTheSameOverKafkaAsInProcess(t *testing.T) {
	stack := stacktest.New(t)
	useStack(t, stack)
	ctx, cancel := context.WithCancel(t.Context())
	service, err := app.Open(ctx, stack.Config, io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	ended := make(chan error)
	go func() { ended <- service.Run(ctx) }()
	defer func() {
		cancel()
		if err := <-ended; err != nil {
			t.Error(err)
		}
		service.Close()
	}()

	args := []string{"simulate", "--max-schedules", "100", "--news-only", "--json"}
	want := outputOf(t, append(args, "--in-process")...)
	for _, run := range []string{"a new project", "one left by the last run"} {
		if diff := cmp.Diff(want, outputOf(t, args...)); diff != "" {
			t.Errorf("%s:\n%s", run, diff)
		}
	}
}
