package replan

import (
	"fmt"
	"slices"
	"testing"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// called has a crew booked for a, b and c in turn, and a due date that tempts the search to reorder them.
const called = `{"options":{"freeze":4,"stability":0},"resources":{"crew":{"capacity":1}},"tasks":{
	"a":{"duration":2,"demand":{"crew":1},"due":2},"b":{"duration":2,"demand":{"crew":1},"due":4},
	"c":{"duration":2,"demand":{"crew":1},"due":6}}}`

func TestAFrozenTaskYieldsOnlyToWhatIsImpossible(t *testing.T) {
	const stay, bYields = `"a":{"start":0},"b":{"start":2}`, `"warnings":[{"code":"freeze_broken","field":"tasks.b"}]`
	for name, c := range map[string]struct{ patch, want string }{
		"a better score":          {`{"tasks":{"c":{"due":2,"weight":9}}}`, `"frozen_until":4,"options":{"freeze":4},"tasks":{` + stay + `,"c":{"start":4}},"warnings":null`},
		"a deadline":              {`{"tasks":{"c":{"deadline":2}}}`, `"tasks":{` + stay + `},"violations":[{"task":"c","by":4}]`},
		"no freeze":               {`{"tasks":{"c":{"deadline":2}},"options":{"freeze":0}}`, `"frozen_until":null,"tasks":{"c":{"start":0}}`},
		"room to gain":            {`{"tasks":{"a":null,"c":{"demand":null}}}`, `"tasks":{"b":{"start":2,"status":"planned","waits_for":{"kind":"freeze"}},"c":{"start":0}}`},
		"a clash":                 {`{"tasks":{"a":{"duration":3}}}`, `"tasks":{"a":{"start":0}},` + bYields},
		"a pin":                   {`{"tasks":{"c":{"pinned":2}}}`, `"tasks":{"a":{"start":0},"b":{"start":4}},` + bYields},
		"being blocked":           {`{"tasks":{"b":{"demand":{"crew":2}}}}`, `"tasks":{"a":{"start":0},"b":null},` + bYields},
		"a start that has passed": {`{"now":1}`, `"tasks":{"a":{"start":6},"b":{"start":2},"c":{"start":4}},"warnings":[{"message":"its frozen start, 0, has passed"}]`},
		"a predecessor that fits": {`{"tasks":{"new":{"duration":2},"b":{"after":["new"]}}}`, `"tasks":{` + stay + `,"new":{"start":0}},"warnings":null`},
		"one that does not":       {`{"tasks":{"new":{"duration":3},"b":{"after":["new"]}}}`, `"tasks":{"a":{"start":0}},` + bYields},
		"one that must hurry":     {`{"tasks":{"c":{"demand":null},"b":{"after":["c"]}}}`, `"tasks":{` + stay + `,"c":{"start":0}},"warnings":null`},
		"one in a quicker mode":   {`{"tasks":{"new":{"modes":{"own":{"duration":3},"rush":{"duration":2}}},"b":{"after":["new"]}}}`, `"tasks":{` + stay + `,"new":{"mode":"rush"}}`},
	} {
		t.Run(name, func(t *testing.T) {
			h := begin(t, bounded(500))
			h.define(called)
			expect(t, h.change(c.patch), "{"+c.want+"}")
		})
	}
}

func TestOfTwoFrozenTasksWithOneStartTheLargerIdYields(t *testing.T) {
	h := begin(t, shortest())
	h.define(`{"options":{"freeze":1},"resources":{"crew":{"capacity":2}},"tasks":{"gate":{"duration":0},
		"a":{"duration":2,"demand":{"crew":1},"after":["gate"]},"b":{"duration":2,"demand":{"crew":1},"deadline":2}}}`)
	expect(t, h.change(`{"resources":{"crew":{"capacity":1}}}`), `{"tasks":{"a":{"start":0},"b":{"start":2}},"warnings":[{"field":"tasks.b"}]}`)
}

func TestAFreezeKeepsModesAndResumptionsAndCountsWorkingTime(t *testing.T) {
	h := begin(t, shortest())
	h.define(`{"options":{"freeze":"1.5d","stability":0},"calendar":{"start":"2027-03-04","hours":["08:00-16:00"]},"now":"2027-03-05T08:00","tasks":{
		"free":{"modes":{"own":{"duration":5},"hired":{"duration":6}}},"pin":{"pinned":"2027-03-05","modes":{"own":{"duration":5},"hired":{"duration":6}}},
		"rest":{"duration":2,"actual_start":"2027-03-04","paused":true,"remaining":1,"release":"2027-03-08T11:00"},
		"later":{"duration":9,"release":"2027-03-08T12:00"}}}`)
	p := h.change(`{"tasks":{"free":{"modes":{"hired":{"duration":1}}},"pin":{"modes":{"hired":{"duration":1}}},"rest":{"release":null},"later":{"release":null,"duration":1}}}`)
	expect(t, p, `{"frozen_until":6480,"options":{"freeze":720},"warnings":null,"tasks":{"free":{"mode":"own"},"pin":{"mode":"own"},
		"rest":{"status":"paused","resume_at":"2027-03-08T11:00"},"later":{"start_at":"2027-03-05T08:00"}}}`)
	expect(t, h.change(`{"tasks":{"free":{"mode":"hired"}}}`), `{"warnings":[{"message":"its frozen start, 2027-03-05T08:00 in mode \"own\", is no longer possible"}]}`)
}

func TestInEveryPlanOfTheFrontAFrozenTaskStaysOrIsNamed(t *testing.T) {
	var stayed, yielded int
	eachKind(t, 90, func(seed uint64, h *history, source changing) {
		last := h.change(fmt.Sprintf(`{"options":{"freeze":%d}}`, 1+seed%11))
		if len(last.Warnings) > 0 && slices.ContainsFunc(last.Warnings, isBroken) {
			t.Fatalf("seed %d: nothing changed, yet %v\n%s", seed, last.Warnings, encode(t, h.last.State.Document))
		}
		for range 6 {
			before := h.last.State
			p, model := h.change(string(source.Change())), h.last.State.Document.Model()
			earlier := recall(before, h.last.State.Document)
			for at, id := range p.Front.Tasks {
				task, _ := model.TaskIndex(id)
				if p.Tasks[id].WaitsFor == nil || p.FrozenUntil == 0 || !earlier.frozen(model, task) {
					continue
				}
				if slices.ContainsFunc(p.Warnings, func(w project.Warning) bool { return isBroken(w) && w.Field == model.Field(task) }) {
					yielded++
					continue
				}
				start, mode := earlier.times[task], last.Tasks[id].Mode
				moved := func(member plan.FrontPlan) bool {
					return member.Starts[at] != start || mode != "" && member.Modes != nil && member.Modes[at] != nil && *member.Modes[at] != mode
				}
				if stayed++; beginning(p.Tasks[id]) != int(start) || slices.ContainsFunc(p.Front.Plans, moved) {
					t.Fatalf("seed %d: %s left %d\n%s\n%s", seed, id, start, encode(t, h.last.State.Document), encode(t, p))
				}
			}
			last = p
		}
	})
	if stayed < 300 || yielded < 30 {
		t.Errorf("only %d tasks stayed and %d yielded", stayed, yielded)
	}
}

func isBroken(w project.Warning) bool { return w.Code == project.FreezeBroken }
