package main

import (
	"bytes"
	"encoding/json"
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// Two tasks share a crew. Either order takes 5 periods; the short one first is 1 late, the long one first 3.
const twoTasks = `{"resources": {"crew": {"capacity": 3}}, "tasks": {
	"short": {"duration": 2, "demand": {"crew": 3}, "due": 2},
	"long": {"duration": 3, "demand": {"crew": 1}, "due": 4}}}`

const twoTasksAsPSPLIB = `jobs (incl. supersource/sink ):  4
  - renewable                 :  1   R
PRECEDENCE RELATIONS:
jobnr.    #modes  #successors   successors
1 1 2 2 3
2 1 1 4
3 1 1 4
4 1 0
****
REQUESTS/DURATIONS:
jobnr. mode duration  R 1
----
1 1 0 0
2 1 2 3
3 1 3 1
4 1 0 0
****
RESOURCEAVAILABILITIES:
R 1
3
****
`

func TestTablesHoldTheFiguresOfAKnownCase(t *testing.T) {
	folder := t.TempDir()
	for name, text := range map[string]string{
		"exact.json": twoTasks, "exact.front": "5 1 2\n",
		"unreachable.json": twoTasks, "unreachable.front": "5 0 2\n",
		"best-known.csv": "instance,critical_path,lower_bound,best_known\nj21_1,3,4,4\n",
		"j2/j21_1.sm":    twoTasksAsPSPLIB,
	} {
		path := filepath.Join(folder, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
	for command, want := range map[string]string{
		"fronts":           "| all | 0.545 | 0.091 | 0.500 | 0.00 | 50.00 |",
		"exact":            "1 of 2 fronts found point for point",
		"psplib --sets=j2": "| 66.67 | 33.33 | 25.000 | 0 |",
	} {
		var out bytes.Buffer
		root := rootCommand()
		root.SetOut(&out)
		root.SetArgs(append(strings.Fields(command), folder, "--max-schedules=500"))
		if err := root.ExecuteContext(t.Context()); err != nil || !strings.Contains(out.String(), want) {
			t.Errorf("%s: got %v and\n%s\nwant %q", command, err, out.String(), want)
		}
	}
}

func TestAReferenceGainsWhatIsFoundAndKeepsItsDecimals(t *testing.T) {
	path := filepath.Join(t.TempDir(), "p")
	if err := errors.Join(os.WriteFile(path+".json", []byte(twoTasks), 0o644), os.WriteFile(path+".front", []byte("6 0.125 2\n7 1 2\n"), 0o644)); err != nil {
		t.Fatal(err)
	}
	root := rootCommand()
	root.SetArgs([]string{"reference", path + ".json", "--max-schedules=500"})
	err := root.ExecuteContext(t.Context())
	if text, _ := os.ReadFile(path + ".front"); err != nil || string(text) != "5 1 2\n6 0.125 2\n" {
		t.Errorf("got %v and %q", err, text)
	}
}

func TestEveryKindOfChangeChangesTheProject(t *testing.T) {
	document, err := generated(60, 4, 0.6)
	if err != nil {
		t.Fatal(err)
	}
	s := solver{Options: project.DefaultOptions(), threads: 1}
	s.MaxSchedules = 50
	result, err := s.solve(t.Context(), document.Model(), nil)
	if err != nil {
		t.Fatal(err)
	}
	before, _ := document.MarshalJSON()
	now := situation{model: document.Model(), compiled: problem.Compile(document.Model()), starts: result.Front[0].Starts, makespan: int(result.vectors[0][0]), random: rand.New(rand.NewPCG(1, 1))}
	for range 20 {
		for _, change := range changes {
			now.drawTask()
			patch, _ := json.Marshal(change.patch(now))
			changed, err := document.Patch(patch)
			if err != nil {
				t.Fatalf("%s: %v", change.name, err)
			}
			if after, _ := changed.MarshalJSON(); bytes.Equal(before, after) {
				t.Errorf("%s: %s changes nothing", change.name, patch)
			}
		}
	}
}
