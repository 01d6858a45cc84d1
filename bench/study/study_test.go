package main

import (
	"bytes"
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/pareto"
)

func TestTheSignedRankTestAgreesWithSciPy(t *testing.T) {
	got := comparePaired([]float64{15, -7, 5, 20, 0, -9, 17, -12, 5, -10, 9, 9, 22})
	const want = 0.20854948438203025 // scipy.stats.wilcoxon(differences, method="approx")
	if math.Abs(got.p-want) > 1e-12 || got.above != 8 || got.below != 4 || got.z <= 0 {
		t.Errorf("got %+v, want p = %v", got, want)
	}
	if got := comparePaired([]float64{0, 0.1 + 0.2 - 0.3}); got.p != 1 {
		t.Errorf("no difference gives %+v", got)
	}
}

func TestHolmsCorrectionStepsDownAndNeverFalls(t *testing.T) {
	tests := []*paired{{p: 0.04}, {p: 0.01}, {p: 0.03}, {p: 0.6}}
	adjustByHolm(tests)
	for i, want := range []float64{0.09, 0.04, 0.09, 0.6} {
		if math.Abs(tests[i].p-want) > 1e-12 {
			t.Errorf("test %d has p = %v, want %v", i, tests[i].p, want)
		}
	}
}

// In these trials each front is one plan, and the order from the best is M4, M2, M1, M3.
func plantedTrials() (trials []*trial) {
	for _, c := range generate.Suite(1)[:135] {
		t := &trial{Case: c}
		for m, level := range []int64{2, 1, 3, 0} {
			plans := []pareto.Vector{{level, level * pareto.Unit[1], level * pareto.Unit[2]}}
			t.outcomes[m] = outcome{Front: plans, First: plans, Generations: 1}
		}
		t.measureHypervolumes(t.joined(auto))
		trials = append(trials, t)
	}
	return trials
}

func TestVerdictsAndTablesFollowAPlantedOrder(t *testing.T) {
	var out bytes.Buffer
	writeVerdicts(&out, plantedTrials())
	writeSubgroups(&out, plantedTrials())
	for _, want := range []string{
		"| NSGA-II leads at 30 jobs | hypervolume | 27 | 0 / 27 | -0.301 ± 0.000 | < 0.001 | the opposite holds |",
		"| NSGA-II leads at 30 jobs | C-metric | 27 | 0 / 0 | +0.000 ± 0.000 | 1.000 | not shown |",
		"| NSGA-III leads at 120 and 150 jobs | hypervolume | 54 | 54 / 0 | +0.301 ± 0.000 | < 0.001 | holds |",
		"| Lorenz improves NSGA-II | C-metric | 135 | 135 / 0 | +1.000 ± 0.000 | < 0.001 | holds |",
		"| Lorenz helps NSGA-III more | hypervolume | 135 | 135 / 0 | +0.722 ± 0.000 | < 0.001 | holds |",
		"| best | 0/27 | 0/27 | 0/27 | 27/27 | 0/27 | 27/27 | 0/27 | 27/27 | 27/27 | 0/27 | 0/27 | 27/27 |",
	} {
		if !strings.Contains(out.String(), want) {
			t.Errorf("%s is missing from\n%.2000s", want, out.String())
		}
	}
}

func TestTheStudyResumesAndUpdatesItsPage(t *testing.T) {
	folder := t.TempDir()
	read := func(name string) string {
		text, err := os.ReadFile(filepath.Join(folder, name))
		if err != nil {
			t.Fatal(err)
		}
		return string(text)
	}
	run := func(flags ...string) {
		cmd := studyCommand()
		cmd.SetOut(new(bytes.Buffer))
		cmd.SetArgs(append(flags, "--instances=1", "--results="+folder))
		if err := cmd.ExecuteContext(t.Context()); err != nil {
			t.Fatal(err)
		}
	}
	page := "kept <!-- verdicts -->stale<!-- end of verdicts --><!-- effort --><!-- end of effort --><!-- auto --><!-- end of auto --> too"
	if err := os.WriteFile(filepath.Join(folder, "method.md"), []byte(page), 0o644); err != nil {
		t.Fatal(err)
	}
	run("--no-auto")
	before := read("nsga2.jsonl")
	run()
	if read("nsga2.jsonl") != before || strings.Count(read("auto.jsonl"), "\n") != 1 {
		t.Error("the second run should add auto, and nothing else")
	}
	if page := read("method.md"); !strings.HasPrefix(page, "kept ") || !strings.HasSuffix(page, " too") ||
		strings.Contains(page, "stale") || strings.Count(page, "\n| 30 | 1 |") != 2 {
		t.Errorf("the page became %s", page)
	}
	if svg := read("study.svg"); xml.Unmarshal([]byte(svg), new(struct{})) != nil || strings.Contains(svg, "NaN") {
		t.Errorf("the figure is %s", svg)
	}
}
