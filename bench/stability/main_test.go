package main

import (
	"bytes"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/testkit/projecttest"
)

func TestTheRatioIsOfTotalsWithAPairedMargin(t *testing.T) {
	trials := []trial{
		{results: []simulate.Summary{{Shift: 100}, {Shift: 30}}},
		{results: []simulate.Summary{{Shift: 300}, {Shift: 50}}},
	}
	// The residuals are 10 and -10, so their mean has a standard error of 10, on a mean of 200.
	if share, margin := ratio(trials, 1, shift); math.Abs(share-0.2) > 1e-9 || math.Abs(margin-0.1) > 1e-9 {
		t.Errorf("got %v ± %v, want 0.2 ± 0.1", share, margin)
	}
}

func TestTheTableIsTheSameWithAnyNumberOfWorkers(t *testing.T) {
	folder := t.TempDir()
	document := projecttest.New(1, projecttest.Shape{Tasks: 12, Plain: true}).Definition()
	if err := os.WriteFile(filepath.Join(folder, "p.json"), document, 0o600); err != nil {
		t.Fatal(err)
	}
	table := func(workers string) string {
		var out bytes.Buffer
		cmd := command()
		cmd.SetArgs([]string{folder, "--tasks=12", "--seeds=2", "--stability=0.15", "--max-schedules=100", "--workers=" + workers})
		cmd.SetOut(&out)
		if err := cmd.ExecuteContext(t.Context()); err != nil {
			t.Fatal(err)
		}
		return out.String()
	}
	if one, three := table("1"), table("3"); one != three || !strings.Contains(one, "| 12 | 0.15 |") {
		t.Errorf("got\n%s\nand\n%s", one, three)
	}
}
