package main

import (
	"bytes"
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

const shed = `{"name":"Shed","calendar":{"start":"2030-01-07"},"now":1,"options":{"seed":4,"stretch":0.5,"max_schedules":500},
 "resources":{"crew":{"name":"大工","capacity":2},"crane":{"capacity":0}},
 "tasks":{"slab":{"name":"Pour\u001b[2J","duration":2,"demand":{"crew":2},"actual_start":0},
          "frame":{"duration":3,"demand":{"crew":2},"after":["slab"],"due":4,"deadline":4},
          "paint":{"duration":1,"demand":{"crew":2}},
          "order":{"duration":1},
          "lift":{"duration":1,"demand":{"crane":1}}}}`

// execute runs the scheduler in this process.
func execute(ctx context.Context, input string, args ...string) (stdout, stderr string, err error) {
	var out, errOut bytes.Buffer
	root := rootCommand()
	root.SetArgs(args)
	root.SetIn(strings.NewReader(input))
	root.SetOut(&out)
	root.SetErr(&errOut)
	err = cli.Run(ctx, root)
	return out.String(), errOut.String(), err
}

func solved(t *testing.T, input string, args ...string) plan.Plan {
	t.Helper()
	stdout, stderr, err := execute(t.Context(), input, append([]string{"solve", "--json"}, args...)...)
	var p plan.Plan
	if err != nil || stderr != "" || json.Unmarshal([]byte(stdout), &p) != nil {
		t.Fatalf("%v\n%s%s", err, stderr, stdout)
	}
	return p
}

func TestSolvePrintsAlignedTablesThatCannotSteerATerminal(t *testing.T) {
	stdout, _, err := execute(t.Context(), shed, "solve", "-")
	want := `TASK   NAME         START  FINISH  FIRST DAY   LAST DAY    LATE     SLACK  WAITS FOR
slab   Pour\x1b[2J      0       2  2030-01-07  2030-01-08        critical  (running)
order                   1       2  2030-01-08  2030-01-08               4  nothing
frame                   2       5  2030-01-09  2030-01-11     1  critical  task slab
paint                   5       6  2030-01-14  2030-01-14        critical  resource crew, held by frame

RESOURCE  NAME  CAPACITY  PEAK  MEAN
crane                  0     0  0.00
crew      大工         2     2  2.00

TROUBLE   WITH   CAUSE
blocked   lift   needs 1 of crane, which has 0
deadline  frame  finishes 1 period after its deadline

Shed: makespan 6 (lower bound 6, last day 2030-01-14), tardiness 1, imbalance 0
`
	got := regexp.MustCompile(`(?m)^The auto search .*\n`).ReplaceAllString(stdout, "")
	if diff := cmp.Diff(want, got); err != nil || diff != "" {
		t.Errorf("%v\n%s\n%s", err, diff, stdout)
	}
}

func TestTheFrontsTableNamesTheCompromiseAndTheExtremes(t *testing.T) {
	member := func(makespan, tardiness, imbalance json.Number, lorenz bool) plan.FrontPlan {
		return plan.FrontPlan{Objectives: plan.Objectives{Makespan: makespan, Tardiness: tardiness, Imbalance: imbalance}, Eligible: makespan != "14", Lorenz: lorenz}
	}
	got := frontTable(&project.Model{}, &plan.Plan{
		Options: plan.Options{Stretch: 0.3, Lateness: project.AnyLateness, Weights: plan.Objectives{Makespan: "1", Tardiness: "1", Imbalance: "1"}},
		Front: plan.Front{Compromise: 1, Plans: []plan.FrontPlan{
			member("9", "30", "7", true), member("10", "12", "5", true), member("11", "20", "4.5", false), member("14", "8", "0.5", false),
		}},
	})
	want := `MAKESPAN  TARDINESS  IMBALANCE  FRONT OF 4 PLANS, 3 ELIGIBLE (STRETCH 0.3, LATENESS any)
       9         30          7  shortest, Lorenz
      10         12          5  compromise
      14          8        0.5  least late, most even, not eligible
`
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestOnlyFlagsThatAreGivenOverrideTheDocument(t *testing.T) {
	ones := plan.Objectives{Makespan: "1", Tardiness: "1", Imbalance: "1"}
	for flags, want := range map[string]plan.Options{
		"-":                       {Algorithm: "auto", BudgetMS: 1000, MaxSchedules: 500, Seed: 4, Weights: ones, Stretch: 0.5, Lateness: 0.1, Stability: 0.15},
		"--budget 2ms --seed 1 -": {Algorithm: "auto", BudgetMS: 2, Seed: 1, Weights: ones, Stretch: 0.5, Lateness: 0.1, Stability: 0.15},
		"--algorithm L-NSGA3 --max-schedules 30 --weights 1,0,2.5 --stretch 0 --lateness ANY --stability 0 --threads 1 -": {
			Lateness: project.AnyLateness, Algorithm: "l-nsga3", BudgetMS: 1000, MaxSchedules: 30, Seed: 4, Weights: plan.Objectives{Makespan: "1", Tardiness: "0", Imbalance: "2.5"},
		},
	} {
		if got := solved(t, shed, strings.Fields(flags)...).Options; got != want {
			t.Errorf("%s: got %+v, want %+v", flags, got, want)
		}
	}
}

func TestSolveReadsAPattersonFileAndWritesAPage(t *testing.T) {
	folder := t.TempDir()
	source, page := filepath.Join(folder, "pair.rcp"), filepath.Join(folder, "pair.html")
	if err := os.WriteFile(source, []byte("4 1\n3\n0 0 2 2 3\n4 2 1 4\n5 2 1 4\n0 0 0\n"), 0o600); err != nil {
		t.Fatal(err)
	}
	if p := solved(t, "", "--max-schedules", "50", "--html", page, source); p.Objectives.Makespan != "9" || p.Version != 1 {
		t.Errorf("got %+v", p)
	}
	if html, err := os.ReadFile(page); err != nil || !bytes.Contains(html, []byte("pair")) {
		t.Errorf("the page does not name the project: %v", err)
	}
	if _, stderr, err := execute(t.Context(), "", "solve", "--html", source, source); err == nil || !strings.Contains(stderr, "would overwrite") {
		t.Errorf("writing the page over the project gave %q", stderr)
	}
}

func TestAMistakeFailsWithItsCause(t *testing.T) {
	for args, want := range map[string]string{
		"solve":                        "solve takes one FILE",
		"replay a b":                   "replay takes one FILE",
		"solve missing.json":           "missing.json",
		"replay missing.jsonl":         "missing.jsonl",
		"slove -":                      "\tsolve\n",
		"solve --bugdet 1s -":          "unknown flag: --bugdet\nSee 'scheduler solve --help'",
		"solve --budget 250 -":         "missing unit",
		"solve --budget 0s -":          "--budget: must be at least 1 ms",
		"solve --max-schedules -1 -":   "--max-schedules: must not be negative",
		"solve --algorithm nsga_2 -":   `--algorithm: "nsga_2" is not an algorithm`,
		"solve --weights 1,0 -":        "--weights: needs three numbers",
		"solve --weights 1,x,0 -":      `--weights: `,
		"solve --weights 0,0,0 -":      "--weights: all are 0",
		"replay --stability NaN -":     "--stability: must be 0 or more",
		"solve --lateness never -":     `--lateness: "never" is not a number; write a share such as 0.1, or "any"`,
		"replay --stretch -0.1 -":      "--stretch: must be 0 or more",
		"replay --threads -2 -":        "--threads: must not be negative",
		"solve --max-schedules 1000 -": "tasks.a.duraton",
	} {
		stdout, stderr, err := execute(t.Context(), `{"tasks":{"a":{"duraton":1}}}`, strings.Fields(args)...)
		if err == nil || stdout != "" || !strings.HasPrefix(stderr, "scheduler: ") || !strings.Contains(stderr, want) {
			t.Errorf("%s: got %q, want %q", args, stderr, want)
		}
	}
}

func TestTheVersionNamesTheBuild(t *testing.T) {
	if stdout, _, err := execute(t.Context(), "", "--version"); err != nil || !regexp.MustCompile(`^scheduler version \S+ \(go1\.`).MatchString(stdout) {
		t.Errorf("got %q, %v", stdout, err)
	}
}

func TestSolveWordsTheTimesOfATimedProjectUnderItsOutline(t *testing.T) {
	stdout, _, err := execute(t.Context(), `{"calendar":{"start":"2027-03-08","hours":["08:00-12:00","13:00-17:00"],"zone":"Europe/Berlin"},
		"summaries":{"shell":{"order":2,"due":"2027-03-09T13:00"}},"tasks":{
		"walls":{"duration":"12h","parent":"shell","after":["dig"],"deadline":"2027-03-11T16:00"},"dig":{"duration":2.5,"order":1}}}`, "solve", "-")
	want := `TASK                START            FINISH   LATE     SLACK  WAITS FOR
dig       Mon 8 Mar 08:00  Wed 10 Mar 12:00         critical  nothing
shell    Wed 10 Mar 13:00  Thu 11 Mar 17:00  2d 4h
  walls  Wed 10 Mar 13:00  Thu 11 Mar 17:00         critical  task dig

TROUBLE   WITH   CAUSE
deadline  walls  finishes 1h after its deadline

Plan: finish Thu 11 Mar 2027 17:00 (lower bound Thu 11 Mar 17:00), tardiness 2d 4h, imbalance 0
`
	if err != nil || !strings.HasPrefix(stdout, want) {
		t.Errorf("%v\n%s", err, stdout)
	}
}

func TestSolveAdvisesOnlyWhenAskedAndSaysIfNothingHelps(t *testing.T) {
	if plain := solved(t, shed, "-"); plain.Advice != nil {
		t.Errorf("unasked advice: %v", plain.Advice)
	}
	advised := solved(t, shed, "--advise", "-")
	if len(advised.Advice) == 0 || advised.Advice[0].Objectives.Tardiness != "0" || advised.Objectives.Tardiness != "1" {
		t.Fatalf("the plan has %v and the advice %v", advised.Objectives, advised.Advice)
	}
	const named = `{"tasks":{"slab":{"name":"Pour\u001b[2J","duration":4}}}`
	for input, want := range map[string]string{
		named:                            `1  Shorten Pour\x1b[2J by 1 period: the project ends 1 period sooner.`,
		`{"tasks":{"a":{"duration":1}}}`: "No single change was found that would help.",
	} {
		if stdout, _, err := execute(t.Context(), input, "solve", "--advise", "-"); err != nil || !strings.HasSuffix(stdout, want+"\n") {
			t.Errorf("%v\n%s", err, stdout)
		}
	}
}
