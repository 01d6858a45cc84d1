package simulate

import (
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func take(t *testing.T, document *project.Document, seed int64, n int, only ...string) (events []event.Event) {
	t.Helper()
	stream, err := NewStream("p", document, seed, "run", only)
	if err != nil {
		t.Fatal(err)
	}
	for range n {
		e, err := stream.Next()
		if err != nil {
			t.Fatal(err)
		}
		events = append(events, e)
	}
	return events
}

func TestAStreamIsNeverRejectedAndBringsProjectsToAnEnd(t *testing.T) {
	for seed := range uint64(80) {
		document := fixture.Parse(t, projecttest.New(seed, projecttest.Shape{}).Definition())
		if seed >= 40 {
			document = fixture.Parse(t, projecttest.NewReal(seed, 8).Definition())
		}
		if seed >= 65 {
			document = fixture.Parse(t, projecttest.NewPortfolio(seed, 8).Definition())
		}
		batch, closes := replan.Planner{}.Begin(replan.State{}), 0
		for _, e := range take(t, document, int64(seed), 200) {
			if outcome, err := batch.Apply(e); outcome != replan.Applied {
				t.Fatalf("seed %d: %s: %v", seed, e.Data, err)
			}
			if batch.Sealed() {
				batch, closes = replan.Planner{}.Begin(replan.State{}), closes+1
			}
		}
		if closes == 0 {
			t.Errorf("seed %d: the project never ended", seed)
		}
	}
}

func TestEachKindChangesWhatItNames(t *testing.T) {
	marks := map[string]string{
		"progress": `"actual_start"`, "duration": `"duration"`, "demand": `"demand"`, "due": `"due"`,
		"deadline": `"deadline"`, "release": `"release"`, "pin": `"pinned"`, "add-task": `"extra-`, "remove-task": `null`,
		"add-link": `"after"`, "remove-link": `"after":[]`, "capacity": `"capacity"`, "outage": `"windows"`, "name": `"name"`,
		"leave": `"leave"`, "remaining": `"remaining"`, "pause": `"paused":true`, "regroup": `"parent"`,
	}
	for i, kind := range Kinds() {
		document := fixture.Parse(t, chain)
		if i >= len(kinds) {
			document = fixture.Parse(t, underWay)
		}
		patch := take(t, document, 1, 2, kind)[1].Data
		changed, err := document.Patch(patch)
		if marks[kind] == "" || !strings.Contains(string(patch), marks[kind]) || err != nil {
			t.Errorf("%s gave %s: %v", kind, patch, err)
		} else if string(canonical(changed)) == string(canonical(document)) {
			t.Errorf("%s changed nothing: %s", kind, patch)
		}
	}
}

func TestTheSeedDecidesTheChanges(t *testing.T) {
	document := fixture.Parse(t, chain)
	if diff := cmp.Diff(take(t, document, 1, 50), take(t, document, 1, 50)); diff != "" {
		t.Error(diff)
	}
	if cmp.Equal(take(t, document, 1, 50), take(t, document, 2, 50)) {
		t.Error("two seeds gave the same changes")
	}
}

func TestAStreamThatRunsOutOfChangesSaysSo(t *testing.T) {
	stream, _ := NewStream("p", fixture.Parse(t, `{"tasks":{"a":{"duration":1}}}`), 1, "run", []string{"capacity"})
	_, _ = stream.Next()
	if _, err := stream.Next(); err == nil || !strings.Contains(err.Error(), "no room") {
		t.Errorf("got %v", err)
	}
}

const underWay = `{"calendar":{"start":"2027-03-05","hours":["08:00-16:00"]},"resources":{"crew":{"capacity":2}},"summaries":{"s":{}},"tasks":{
	"a":{"duration":3,"demand":{"crew":1},"actual_start":"2027-03-05"},"b":{"duration":"4h","after":[{"task":"a","lag":"2d","calendar":"always"}]}}}`

func TestAPlainProjectStaysPlainAndALinkKeepsItsCalendar(t *testing.T) {
	document := fixture.Parse(t, chain)
	for _, e := range take(t, document, 1, 200) {
		if strings.Contains(string(e.Data), `"leave"`) || strings.Contains(string(e.Data), `"remaining"`) {
			t.Errorf("sent %s", e.Data)
		}
	}
	timed := fixture.Parse(t, underWay)
	if links := (object{"after": spell(timed).links(&timed.Model().Tasks[1])}).encode(); !strings.Contains(string(links), `"calendar":"always"`) {
		t.Errorf("restated as %s", links)
	}
}
