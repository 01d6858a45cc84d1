package main

import (
	"bytes"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/dev/simulate"
)

func TestTheRatioIsOfTotalsWithAPairedMargin(t *testing.T) {
	shifted := func(shift int) outcome { return outcome{Summary: simulate.Summary{Shift: shift}} }
	trials := []trial{
		{results: []outcome{shifted(100), shifted(30)}},
		{results: []outcome{shifted(300), shifted(50)}},
	}
	// The residuals are 10 and -10, so their mean has a standard error of 10, on a mean of 200.
	if share, margin := ratio(trials, 1, 0, shift); math.Abs(share-0.2) > 1e-9 || math.Abs(margin-0.1) > 1e-9 {
		t.Errorf("got %v ± %v, want 0.2 ± 0.1", share, margin)
	}
}

func table(t *testing.T, tasks int, flags ...string) string {
	folder := t.TempDir()
	generated, err := generate.Recipe{Jobs: tasks, Resources: 4, NC: 1.5, DR: 0.7, DF: 0.5, DP: 0.3, Seed: 1}.Generate()
	if err != nil {
		t.Fatal(err)
	}
	document, _ := generated.MarshalJSON()
	if err := os.WriteFile(filepath.Join(folder, "p.json"), document, 0o600); err != nil {
		t.Fatal(err)
	}
	var out bytes.Buffer
	cmd := command()
	cmd.SetArgs(append([]string{folder, fmt.Sprint("--tasks=", tasks), "--seeds=2", "--stability=0.15"}, flags...))
	cmd.SetOut(&out)
	if err := cmd.ExecuteContext(t.Context()); err != nil {
		t.Fatal(err)
	}
	return out.String()
}

func TestTheTableIsTheSameWithAnyNumberOfWorkers(t *testing.T) {
	one, three := table(t, 12, "--max-schedules=100", "--workers=1"), table(t, 12, "--max-schedules=100", "--workers=3")
	if one != three || !strings.Contains(one, "| 12 | 0.15 |") {
		t.Errorf("got\n%s\nand\n%s", one, three)
	}
}

func TestAFreezeSparesMovesAtShortNotice(t *testing.T) {
	if got := table(t, 30, "--max-schedules=200", "--stability=0", "--freeze=5"); !strings.Contains(got, "| 30 | 0 | 5 | -") {
		t.Error(got)
	}
}

func TestAnAdoptedEvenPlanIsStillEvenTwentyChangesLater(t *testing.T) {
	got := table(t, 120, "--max-schedules=2000", "--adopt")
	imbalance := func(row string) float64 {
		found := regexp.MustCompile(row + ` \| \S+ \| \S+ \| (\S+)`).FindStringSubmatch(got)
		if found == nil {
			t.Fatal(got)
		}
		value, _ := strconv.ParseFloat(found[1], 64)
		return value
	}
	if imbalance(`1 \| yes \| 2 of 2`) > 0.95*imbalance(`1 \| no \| . of 2`) {
		t.Error(got)
	}
}
