package project

import (
	"math"
	"strings"
	"testing"
)

type refusal struct {
	text    string
	code    Code
	message string
}

// badPatches apply to shed.
var badPatches = []refusal{
	{`{"tasks":{"roof":{"duraton":4}}}`, Invalid, `tasks.roof.duraton: unknown field; did you mean "duration"?`},
	{`{"tasks":{"roof":{"actualStart":4}}}`, Invalid, `tasks.roof.actualStart: unknown field; did you mean "actual_start"?`},
	{`{"tasks":{"walls":{"pined":null}}}`, Invalid, `tasks.walls.pined: unknown field; did you mean "pinned"?`},
	{`{"calendar":{"zone":"UTC"}}`, Invalid, `calendar.zone: is only for a project with calendar.hours`},
	{`{"tasks":{"rofo":{"due":4}}}`, Invalid, `tasks.rofo.duration: is required for a new task; did you mean "roof"?`},
	{`{"resources":{"Crew":{"weight":4}}}`, Invalid, `resources.Crew.capacity: is required for a new resource; did you mean "crew"?`},
	{`{"tasks":{"roof":{"duration":null}}}`, Invalid, `tasks.roof.duration: is required`},
	{`{"tasks":null}`, Invalid, `tasks: is required`},
	{`{"tasks":[]}`, Invalid, `tasks: must be an object, not a list`},
	{`null`, Invalid, `document: must be an object, not null`},
	{`{"tasks":{"":{"duration":1}}}`, Invalid, `tasks."": an id must not be empty`},
	{`{"tasks":{"roof":{"duration":2.5}}}`, Invalid, `tasks.roof.duration: "2.5" is not a whole number; hours and parts of a day need calendar.hours`},
	{`{"tasks":{"roof":{"duration":-1}}}`, Invalid, `tasks.roof.duration: must be 0 or more, not "-1"`},
	{`{"tasks":{"roof":{"duration":"3d"}}}`, Invalid, `tasks.roof.duration: "3d" is not a whole number; hours and parts of a day need calendar.hours`},
	{`{"tasks":{"roof":{"duration":true}}}`, Invalid, `tasks.roof.duration: must be a whole number, not true`},
	{`{"tasks":{"roof":{"weight":"1,500"}}}`, Invalid, `tasks.roof.weight: "1,500" is ambiguous; write a decimal point, and no thousands separator`},
	{`{"now":"03/04/2027"}`, Invalid, `now: "03/04/2027" is ambiguous, as the order of day and month varies by country; write YYYY-MM-DD`},
	{`{"now":"2027-02-29"}`, Invalid, `now: "2027-02-29" names a day that does not exist`},
	{`{"now":"2027-03-01T25:00"}`, Invalid, `now: "2027-03-01T25:00" is not a date; write YYYY-MM-DD`},
	{`{"now":20270301}`, TooLarge, `now: "20270301" is outside the limits of 0 to 5000000; write a date as YYYY-MM-DD`},
	{`{"tasks":{"roof":{"due":1,"due":1}}}`, Invalid, `tasks.roof.due: this key is given twice`},
	{`{"meta":[{"a":1,"\u0061":1}]}`, Invalid, `meta[0].a: this key is given twice`},
	{"{\"name\":\"Br\xfccke\"}", Malformed, `name: text is not valid Unicode; send it as UTF-8`},
	{`{"name":"\ud800 alone"}`, Malformed, `name: text is not valid Unicode; send it as UTF-8`},
	{``, Malformed, `document: is empty`},
	{`{"tasks":{"roof":`, Malformed, `tasks.roof: the JSON ends too early`},
	{"{\n\"now\":NaN}", Malformed, `now: not JSON at line 2, byte 7: invalid character 'N' at start of value`},
	{`{"now":1, }`, Malformed, `document: not JSON at line 1, byte 9: a comma stands before a closing bracket`},
	{`{}{}`, Malformed, `document: more text follows the closing brace`},
	{`{"specversion":"1.0"}`, Invalid, `specversion: unknown field; this is an event, and the document is its data`},
	{`{"tasks":{"roof":{"after":"base"}}}`, Invalid, `tasks.roof.after: must be a list, not text`},
	{`{"tasks":{"roof":{"after":["base",null]}}}`, Invalid, `tasks.roof.after[1]: must be a task id, not null`},
	{`{"tasks":{"roof":{"after":[{"lag":1}]}}}`, Invalid, `tasks.roof.after[0].task: is required`},
	{`{"tasks":{"roof":{"after":[{"task":"base","type":"FX"}]}}}`, Invalid, `tasks.roof.after[0].type: "FX" is not a link type; expected one of FS, SS, FF, SF`},
	{`{"tasks":{"roof":{"after":["base","wals"]}}}`, UnknownReference, `tasks.roof.after[1]: there is no task "wals"; did you mean "walls"?`},
	{`{"tasks":{"roof":{"after":["roofs"]}}}`, UnknownReference, `tasks.roof.after[0]: there is no task "roofs"`},
	{`{"tasks":{"roof":{"demand":{"crw":0}}}}`, UnknownReference, `tasks.roof.demand.crw: there is no resource "crw"; did you mean "crew"?`},
	{`{"resources":{"crew":null}}`, UnknownReference, `tasks.base.demand.crew: there is no resource "crew"; remove its demands in the patch that removes it`},
	{`{"tasks":{"base":{"after":["roof"]}}}`, Cycle, `tasks.base.after: base → roof → base`},
	{`{"tasks":{"base":{"actual_start":4}}}`, Invalid, `tasks.base.actual_finish: 2027-03-03 is before actual_start, 4`},
	{`{"calendar":{"start":"2027-03-04"}}`, Invalid, `tasks.base.actual_finish: 2027-03-03 is before calendar.start, 2027-03-04`},
	{`{"calendar":null}`, Invalid, `resources.crew.windows[0].from: 2027-03-08 is a date, but the project has no calendar`},
	{`{"calendar":{"start":null}}`, Invalid, `calendar.start: is required`},
	{`{"calendar":{"workdays":[]}}`, Invalid, `calendar.workdays: needs at least one day`},
	{`{"calendar":{"workdays":["Wensday"]}}`, Invalid, `calendar.workdays[0]: "Wensday" is not a day of the week; did you mean "wednesday"?`},
	{`{"calendar":{"workdays":[1]}}`, Invalid, `calendar.workdays[0]: "1" is not a day of the week; expected one of sun, mon, tue, wed, thu, fri, sat`},
	{`{"resources":{"crew":{"windows":[{"from":5,"to":3,"capacity":0}]}}}`, Invalid, `resources.crew.windows[0].to: 3 is before from, 5`},
	{`{"resources":{"crew":{"windows":[{"from":5,"capacity":0}]}}}`, Invalid, `resources.crew.windows[0].to: is required; for a lasting change, set the resource's capacity`},
	{`{"options":{"algorithm":"nsga-3"}}`, Invalid, `options.algorithm: "nsga-3" is not an algorithm; did you mean "nsga3"?`},
	{`{"options":{"weights":{"makespan":0,"tardiness":0.0001}}}`, Invalid, `options.weights: all are 0, which leaves nothing to optimise`},
	{`{"options":{"refine_ms":-1}}`, Invalid, `options.refine_ms: must be 0 or more, not "-1"`},
	{`{"options":{"budget_ms":0}}`, Invalid, `options.budget_ms: must be 1 or more, not "0"`},
	{`{"options":{"stretch":-0.1}}`, Invalid, `options.stretch: must be 0 or more`},
	{`{"options":{"stability":1e999}}`, TooLarge, `options.stability: must be at most 1000000000000`},
	{`{"tasks":{"a.b\n\u001b[2J":{}}}`, Invalid, `tasks."a.b\n\x1b[2J".duration: is required for a new task`},
}

func TestARefusalNamesTheFieldAndTheCauseAndChangesNothing(t *testing.T) {
	document := mustParse(t, shed)
	for _, bad := range badPatches {
		_, err := document.Patch([]byte(bad.text))
		wantFault(t, err, bad.code, bad.message)
	}
	if got := canonical(document); got != shed {
		t.Errorf("the document became %s", got)
	}
}

func TestMessagesStayShortWhateverIsSent(t *testing.T) {
	long := strings.Repeat("é\u007f", 50_000)
	for _, text := range []string{
		`{"` + long + `":1}`,
		`{"now":"` + long + `"}`,
		`{"now":` + strings.Repeat("9", 100_000) + `}`,
		`{"tasks":{"` + long + `":{}}}`,
		`{"meta":` + strings.Repeat(`{"`+long[:300]+`":`, 100),
	} {
		if _, err := Parse([]byte(text)); err == nil || len(err.Error()) > maxMessageBytes {
			t.Errorf("got %.200v…", err)
		}
	}
}

func TestOddButPossibleNewsIsAccepted(t *testing.T) {
	document := mustPatch(t, mustParse(t, shed), `{
		"options": {"budget_ms": 1e30},
		"resources": {"crew": {"capacity": 0, "windows": [
			{"from": "2027-03-06", "to": "2027-03-07", "capacity": 9},
			{"from": "2020-01-01", "to": "9999-12-31", "capacity": 1}]}},
		"tasks": {"gone": null, "roof": {"after": ["base", "base"], "release": 50, "deadline": 0, "due": "1999-01-01"}}}`)
	model := document.Model()
	if windows := model.Resources[0].Windows; len(windows) != 1 || windows[0].From != 0 || windows[0].To < 2_000_000 {
		t.Errorf("windows are %v, want only the endless one", windows)
	}
	if roof := model.Tasks[1]; len(roof.After) != 2 || roof.Due != 0 || *model.Options.Budget != maxBudget {
		t.Errorf("got %+v and a budget of %s", roof, *model.Options.Budget)
	}
}

func TestValidateNamesTheOptionThatNoSearchCanUse(t *testing.T) {
	if err := DefaultOptions().Validate(); err != nil {
		t.Fatal(err)
	}
	for name, spoil := range map[string]func(*Options){
		"algorithm":         func(o *Options) { o.Algorithm = "fast" },
		"budget_ms":         func(o *Options) { o.Budget = 0 },
		"max_schedules":     func(o *Options) { o.MaxSchedules = -1 },
		"weights":           func(o *Options) { o.Weights = [3]Amount{} },
		"weights.tardiness": func(o *Options) { o.Weights[1] = -1 },
		"stretch":           func(o *Options) { o.Stretch = math.NaN() },
		"stability":         func(o *Options) { o.Stability = math.Inf(1) },
	} {
		options := DefaultOptions()
		spoil(&options)
		if err := options.Validate(); err == nil || !strings.HasPrefix(err.Error(), name+": ") {
			t.Errorf("%s: got %v", name, err)
		}
	}
}
