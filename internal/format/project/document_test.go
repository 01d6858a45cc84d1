package project

import (
	"errors"
	"math"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"
)

// shed is canonical and uses every field. 2027-03-01 is a Monday.
const shed = `{"name":"Shed","calendar":{"start":"2027-03-01","workdays":["mon","tue","wed","thu","fri"],"holidays":["2027-03-10"]},"now":1,` +
	`"resources":{"crew":{"name":"Crew","capacity":2.5,"weight":2,"windows":[{"from":"2027-03-08","to":"2027-03-09","capacity":1}],"meta":7}},` +
	`"tasks":{"base":{"name":"Base","duration":3,"demand":{"crew":1.25},"actual_start":0,"actual_finish":"2027-03-03","meta":{"z":1.50,"a":null}},` +
	`"roof":{"duration":2,"after":["base",{"task":"walls","type":"FF","lag":-1}],"release":2,"due":"2027-03-12","weight":0.5,"deadline":20},` +
	`"walls":{"duration":4,"demand":{"crew":0},"after":["base"],"pinned":"2027-03-06"}},` +
	`"options":{"algorithm":"l-nsga3","budget_ms":50,"max_schedules":900,"seed":-4,"weights":{"imbalance":0},"stretch":0.1,"stability":0},"meta":[1]}`

func mustParse(t testing.TB, text string) *Document {
	t.Helper()
	document, err := Parse([]byte(text))
	if err != nil {
		t.Fatalf("Parse: %v", err)
	}
	return document
}

func mustPatch(t testing.TB, document *Document, patch string) *Document {
	t.Helper()
	patched, err := document.Patch([]byte(patch))
	if err != nil {
		t.Fatalf("Patch %.200s: %v", patch, err)
	}
	return patched
}

func canonical(document *Document) string { return string(document.encode()) }

func wantFault(t testing.TB, err error, code Code, message string) {
	t.Helper()
	fault, ok := errors.AsType[*Fault](err)
	if !ok || fault.Code != code || fault.Message != message {
		t.Errorf("got  %#v\nwant %s: %s", err, code, message)
	}
}

func TestCanonicalFormSurvivesARoundTrip(t *testing.T) {
	if got := canonical(mustParse(t, shed)); got != shed {
		t.Errorf("got  %s\nwant %s", got, shed)
	}
}

func TestModelHoldsPeriodsAndIndexes(t *testing.T) {
	model := mustParse(t, shed).Model()
	tasks := []Task{
		{
			ID: "base", Name: "Base", Meta: []byte(`{"z":1.50,"a":null}`), Duration: 3, Demands: []Demand{{0, 1250}}, Weight: One,
			Release: Unset, Due: Unset, Deadline: Unset, Pinned: Unset, ActualStart: 0, ActualFinish: 3,
		},
		{
			ID: "roof", Duration: 2, After: []Link{{Task: 0}, {Task: 2, Type: FinishToFinish, Lag: -1}}, Weight: 500,
			Release: 2, Due: 9, Deadline: 20, Pinned: Unset, ActualStart: Unset, ActualFinish: Unset,
		},
		{
			ID: "walls", Duration: 4, After: []Link{{Task: 0}}, Weight: One,
			Release: Unset, Due: Unset, Deadline: Unset, Pinned: 5, ActualStart: Unset, ActualFinish: Unset,
		},
	}
	for i := range tasks {
		task := &tasks[i]
		task.AtWork, task.Remaining, task.Resume, task.Parent, task.Order = true, Unset, Unset, Unset, math.Inf(1)
	}
	resources := []Resource{{ID: "crew", Name: "Crew", Capacity: 2500, Weight: 2000, Windows: []Window{{5, 7, One}}}}
	options := Options{LNSGA3, 50e6, 900, -4, [3]Amount{One, One, 0}, 0.1, 0.1, 0}
	got := []any{model.Tasks, model.Resources, DefaultOptions().With(model.Options), model.Now, model.Horizon}
	if diff := cmp.Diff([]any{tasks, resources, options, 2, MaxHorizon}, got, cmpopts.IgnoreUnexported(Task{}, Resource{})); diff != "" {
		t.Error(diff)
	}
}

func TestRemovingATaskRemovesTheLinksThatNameIt(t *testing.T) {
	document := mustParse(t, `{"tasks":{"a":{"duration":1},"b":{"duration":1,"after":["a"]},"c":{"duration":1,"after":["b"]}}}`)
	patched := mustPatch(t, document, `{"tasks":{"d":{"duration":1,"after":[{"task":"a","lag":2},"c"]},"a":null}}`)
	want := `{"tasks":{"b":{"duration":1},"c":{"duration":1,"after":["b"]},"d":{"duration":1,"after":["c"]}}}`
	if got := canonical(patched); got != want {
		t.Errorf("got %s", got)
	}
	if got := patched.Model().Tasks[1].After[0].Task; got != 0 {
		t.Errorf("c follows task %d, want 0", got)
	}
}

func TestACycleIsNamedFromTheTaskThatClosedIt(t *testing.T) {
	document := mustParse(t, `{"tasks":{"a":{"duration":1,"after":["z"]},"b":{"duration":1,"after":["a"]},"z":{"duration":1}}}`)
	_, err := document.Patch([]byte(`{"tasks":{"z":{"after":["b"]}}}`))
	wantFault(t, err, Cycle, "tasks.z.after: z → a → b → z")
	_, err = document.Patch([]byte(`{"tasks":{"b":{"after":["b"]}}}`))
	wantFault(t, err, Cycle, "tasks.b.after: b → b")
}

func TestOnlyProgressIgnoresNamesMetaNowAndActuals(t *testing.T) {
	before := mustParse(t, shed)
	for patch, want := range map[string]bool{
		`{"name":"Hut","now":3,"meta":null}`:                        true,
		`{"tasks":{"roof":{"name":"x","meta":1,"actual_start":3}}}`: true,
		`{"tasks":{"roof":{"duration":"2"}},"options":{"seed":-4}}`: true,
		`{"resources":{"crew":{"name":null}},"calendar":{}}`:        true,
		`{"tasks":{"roof":{"duration":3}}}`:                         false,
		`{"tasks":{"roof":{"after":["base"]}}}`:                     false,
		`{"tasks":{"roof":{"demand":{"crew":1}}}}`:                  false,
		`{"tasks":{"roof":null}}`:                                   false,
		`{"resources":{"crew":{"windows":null}}}`:                   false,
		`{"calendar":{"holidays":null}}`:                            false,
		`{"options":{"stretch":0.3}}`:                               false,
	} {
		reopened := mustParse(t, canonical(mustPatch(t, before, patch)))
		if got := onlyProgress(before, reopened); got != want {
			t.Errorf("%s: got %t", patch, got)
		}
	}
	if onlyProgress(nil, before) {
		t.Error("a new project counts as progress")
	}
}

func onlyProgress(before, after *Document) bool {
	changes, compared := Compare(before, after)
	return compared && changes.None()
}
