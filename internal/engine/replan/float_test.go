package replan

import (
	"encoding/json"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/engine/explain"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

func TestFloatIsTheWorkingTimeInHandForTheTightestDate(t *testing.T) {
	for name, c := range map[string]struct{ document, floats string }{
		"a chain": {`{"tasks":{"a":{"duration":2},"b":{"duration":3,"after":["a"],"due":9},"c":{"duration":1,"after":["b"],"deadline":4},"d":{"duration":1,"after":["a"]}}}`,
			`"a":-2,"b":-2,"c":-2,"d":null`},
		"capacities do not count": {`{"resources":{"r":{"capacity":1}},"tasks":{"p":{"duration":5,"pinned":0,"demand":{"r":1}},"a":{"duration":1},"b":{"duration":2,"demand":{"r":1},"after":["a"],"due":6}}}`,
			`"a":3,"b":-1,"p":null`},
		"link types": {`{"tasks":{"s":{"duration":9},"f":{"duration":2},"z":{"duration":3,"due":12,"after":[{"task":"s","type":"SS","lag":2},{"task":"f","type":"FF","lag":-1}]}}}`,
			`"s":7,"f":11,"z":7`},
		"progress": {`{"now":2,"tasks":{"done":{"duration":1,"actual_finish":1,"due":0},"skipped":{"duration":1},"run":{"duration":4,"actual_start":1,"after":["skipped"]},"z":{"duration":1,"after":["run","done"],"due":8}}}`,
			`"done":null,"skipped":null,"run":2,"z":2`},
		"leave": {`{"resources":{"r":{"capacity":1,"leave":[{"from":3,"to":6}]}},"tasks":{"a":{"duration":1},"b":{"duration":2,"demand":{"r":1},"after":["a"],"due":7}}}`,
			`"a":1,"b":1`},
		"summaries": {`{"summaries":{"s":{"due":6},"t":{"after":["s"],"deadline":6}},"tasks":{"a":{"duration":2,"parent":"s"},"b":{"duration":3,"parent":"s"},"c":{"duration":2,"parent":"t"}}}`,
			`"a":2,"b":1,"c":1`},
		"hours": {`{"calendar":{"start":"2027-03-05","hours":["08:00-16:00"]},"tasks":{"a":{"duration":"4h"},"b":{"duration":"2h","after":["a"],"due":"2027-03-08T09:00"},
			"m":{"duration":0,"release":"2027-03-07T12:00","due":"2027-03-06"}}}`, `"a":180,"b":180,"m":-1`},
	} {
		var want map[string]*int
		if err := json.Unmarshal([]byte("{"+c.floats+"}"), &want); err != nil {
			t.Fatal(err)
		}
		got := map[string]*int{}
		for id, task := range begin(t, shortest()).define(c.document).Tasks {
			got[id] = task.Float
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s:\n%s", name, diff)
		}
	}
}

// Without resources, a task that is released later by its float must cost no date, and by one period more must cost one.
func TestATaskCanUseUpItsFloatAndNoMore(t *testing.T) {
	tried := 0
	eachKind(t, 60, func(seed uint64, h *history, _ changing) {
		document, err := h.last.State.Document.WithoutCapacities()
		if err != nil {
			t.Fatal(err)
		}
		model := *document.Model().InModes(func(task int) string { return h.last.State.Last.mode(task) })
		model.Tasks, model.Summaries = slices.Clone(model.Tasks), slices.Clone(model.Summaries)
		for i := range model.Tasks {
			model.Tasks[i].Pinned, model.Tasks[i].Modes = project.Unset, nil
		}
		// Dates that are missed from the start would hide the next miss, so the first pass puts them off.
		exact := true // unless a link counts from a summary's start, which another task may keep early enough
		earliest := func(putOff bool) (floats []*int, times problem.Times, late int) {
			p := problem.Compile(&model)
			s := problem.Solution{Starts: p.NewStarts()}
			for _, task := range p.Free {
				s.Starts[task] = p.Ready(task, s.Starts)
			}
			times = p.Times(s)
			for task, span := range times {
				_, isStart := p.FirstOf(int32(task))
				exact = exact && !isStart
				due, deadline := p.Dates(int32(task))
				if source := p.Source(int32(task)); putOff && max(due, deadline) != project.Unset {
					source.Due, source.Deadline = max(due, deadline, span.To+task), project.Unset
				}
				for _, date := range []int{due, deadline} {
					if date != project.Unset {
						late += max(0, span.To-date)
					}
				}
			}
			return explain.New(p, s).Floats(), times, late
		}
		earliest(true)
		floats, times, late := earliest(false)
		for i, float := range floats {
			task := &model.Tasks[i]
			if float == nil || *float > 1e6 || task.Started() || !task.AtWork || !task.Working.Endless() {
				continue
			}
			release, before := task.Release, task.Working.Before(times[i].From)
			task.Release = task.Working.Period(before + *float)
			_, _, within := earliest(false)
			task.Release = task.Working.Period(before + *float + 1)
			_, _, beyond := earliest(false)
			if task.Release, tried = release, tried+1; within > late || beyond <= late && exact {
				t.Errorf("seed %d: %s has float %d, and the lateness goes from %d to %d and %d\n%s", seed, task.ID, *float, late, within, beyond, encode(t, document))
			}
		}
	})
	if tried < 100 {
		t.Errorf("only %d floats were tried", tried)
	}
}
