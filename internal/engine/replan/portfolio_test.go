package replan

import (
	"fmt"
	"strings"
	"testing"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/testkit/projecttest"
)

func (h *history) onSubproject(kind event.Type, id, data string) event.Event {
	e := h.event(kind, data)
	e.Subproject = id
	return e
}

func TestSubprojectsShareACraneAsTheyComeAndGo(t *testing.T) {
	h := begin(t, bounded(500))
	const lift = `{"due": %d, "tasks": {"lift": {"duration": %d, "demand": {"crane": 1}}}}`
	if got := h.outcome(h.onSubproject(event.SubprojectDefined, "north", `{"tasks": {}}`)); got != "unknown_project" {
		t.Errorf("without the portfolio: %s", got)
	}
	h.define(`{"resources": {"crane": {"capacity": 1}}, "subprojects": {}}`)
	h.send(h.onSubproject(event.SubprojectDefined, "north", fmt.Sprintf(lift, 9, 3)))
	expect(t, h.send(h.onSubproject(event.SubprojectDefined, "south", fmt.Sprintf(lift, 2, 2))).Plan,
		`{"objectives": {"tardiness": 0}, "tasks": {"south/lift": {"start": 0}}, "summaries": {"north": {"start": 2, "finish": 5}}}`)
	expect(t, h.send(h.onSubproject(event.SubprojectChanged, "south", `{"tasks": {"lift": {"duration": 1}}}`)).Plan, `{"tasks": {"north/lift": {"start": 1}}}`)
	expect(t, h.send(h.onSubproject(event.SubprojectClosed, "south", "")).Plan, `{"tasks": {"north/lift": {"start": 0}, "south/lift": null}}`)
	for _, kind := range []event.Type{event.SubprojectChanged, event.SubprojectClosed} {
		if got := h.outcome(h.onSubproject(kind, "south", `{}`)); got != "unknown_project" {
			t.Errorf("%s without the subproject: %s", kind, got)
		}
	}
}

func TestAChangeMovesNoSubprojectThatSharesNothingWithIt(t *testing.T) {
	var sites []string
	for i := range uint64(6) {
		sites = append(sites, fmt.Sprintf(`"s%d": %s`, i, projecttest.New(i, projecttest.Shape{Tasks: 30, Resources: 2, Longest: 8, Plain: true}).Definition()))
	}
	h := begin(t, bounded(20)) // which leaves much to gain everywhere
	first := h.define(`{"subprojects": {` + strings.Join(sites, ",") + `}}`)
	h.planner = bounded(3000)
	p := h.send(h.onSubproject(event.SubprojectChanged, "s2", `{"tasks": {"new": {"duration": 3}}}`)).Plan
	for id, task := range p.Tasks {
		if _, moved := p.Moved[id]; !strings.HasPrefix(id, "s2/") && (moved || task.Status != plan.Planned || task.WaitsFor == nil) {
			t.Errorf("%s was %+v and is %+v", id, first.Tasks[id], task)
		}
	}
	if p.LowerBound != first.LowerBound {
		t.Errorf("the lower bound went from %d to %d", first.LowerBound, p.LowerBound)
	}
}

func TestOnlyAResourceThatIsShortTiesSubprojects(t *testing.T) {
	for capacity, free := range map[int]bool{2: true, 3: false} {
		h := begin(t, bounded(200))
		const site = `{"tasks": {"lift": {"duration": 2, "deadline": 9, "demand": {"crane": 1}}}}`
		h.define(fmt.Sprintf(`{"resources": {"crane": {"capacity": %d, "weight": 0}}, "subprojects": {"a": %s, "b": %s}}`, capacity, site, site))
		next, err := h.last.State.Document.PatchSubproject("a", []byte(`{"tasks": {"lift": {"duration": 3}}}`))
		if err != nil {
			t.Fatal(err)
		}
		if affected := recall(h.last.State, next).affected(problem.Compile(next.Model())); affected["b"] != free {
			t.Errorf("with %d cranes, the change affects %v", capacity, affected)
		}
	}
}

func TestALateSubprojectGainsFromAChangeTwoStepsAway(t *testing.T) {
	h := begin(t, bounded(2000))
	h.define(`{"resources": {"crane": {"capacity": 1}, "crew": {"capacity": 1}}, "subprojects": {
		"a": {"tasks": {"lift": {"duration": 10, "demand": {"crane": 1}, "pinned": 0}}},
		"b": {"tasks": {"lift": {"duration": 5, "demand": {"crane": 1, "crew": 1}, "deadline": 15}}},
		"c": {"due": 20, "tasks": {"fit": {"duration": 12, "demand": {"crew": 1}}}}}}`)
	expect(t, h.send(h.onSubproject(event.SubprojectClosed, "a", "")).Plan, `{"objectives": {"makespan": 17, "tardiness": 0}}`)
}

func TestASubprojectFollowsTheOneThatItIsLinkedTo(t *testing.T) {
	h := begin(t, shortest())
	h.define(`{"subprojects": {"a": {"tasks": {"t": {"duration": 2}}}, "b": {"after": ["a"], "tasks": {"t": {"duration": 2}}},
		"c": {"tasks": {"t": {"duration": 2, "after": ["b/t"]}}}, "long": {"tasks": {"t": {"duration": 50}}}}}`)
	expect(t, h.send(h.onSubproject(event.SubprojectChanged, "a", `{"tasks": {"t": {"duration": 5}}}`)).Plan, `{"tasks": {"c/t": {"start": 7}}, "violations": []}`)
}

func TestASubprojectMakesWayForWorkThatHasStartedElsewhere(t *testing.T) {
	h := begin(t, shortest())
	const lift = `{"duration": 2, "demand": {"crane": 1}`
	h.define(`{"resources": {"crane": {"capacity": 2}}, "subprojects": {"a": {"tasks": {}}, "b": {"tasks": {"lift": ` + lift + `}}}, "long": {"tasks": {"t": {"duration": 9}}}}}`)
	started := lift + `, "actual_start": 0}`
	expect(t, h.send(h.onSubproject(event.SubprojectChanged, "a", `{"tasks": {"x": `+started+`, "y": `+started+`}}`)).Plan, `{"tasks": {"b/lift": {"start": 2}}, "violations": []}`)
}

func TestAPausedTaskStaysWithItsSubproject(t *testing.T) {
	h := begin(t, shortest())
	h.define(`{"now": 2, "subprojects": {"a": {"tasks": {}}, "b": {"tasks": {"t": {"duration": 4, "actual_start": 0, "paused": true, "remaining": 2, "resume": 5}}}}}`)
	expect(t, h.send(h.onSubproject(event.SubprojectChanged, "a", `{"tasks": {"x": {"duration": 1}}}`)).Plan,
		`{"tasks": {"b/t": {"status": "paused", "resume": 5, "finish": 7}}, "moved": {}, "front": {"plans": [{"starts": [2, 5]}]}}`)
}
