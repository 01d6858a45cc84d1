package replan

import (
	"encoding/json"
	"testing"

	"evenkeel/internal/format/event"
)

// stored was written by the first release. Every later one must read it.
const stored = `{"document":{"now":2,"tasks":{"a":{"duration":1,"actual_start":0},"b":{"duration":2,"after":["a"]}}},
 "version":7,"seen":"WGT3DJMipkvYa860pgFZQw==","last":{"starts":[0,5],"lengths":[3,2],"objectives":[7,0,0]}}`

func TestAStoredStateKeepsItsMeaning(t *testing.T) {
	h := begin(t, shortest())
	if err := json.Unmarshal([]byte(stored), &h.last.State); err != nil {
		t.Fatal(err)
	}
	if got := h.outcome(event.Event{Source: "erp", ID: "e7", Type: event.ProjectClosed}); got != "duplicate" {
		t.Errorf("the remembered event is %s", got)
	}
	expect(t, h.change(`{"name":"Shed"}`), `{"version":8,"name":"Shed","moved":{},"tasks":{"b":{"start":5}},"change":{"makespan":0}}`)
}

func TestTheZeroStateSurvivesJSON(t *testing.T) {
	state := State{Version: 3}
	if err := json.Unmarshal(encode(t, State{}), &state); err != nil || state.Version != 0 || state.Document != nil || state.Closed() {
		t.Errorf("got %+v, %v", state, err)
	}
}

func TestAStateWhosePartsDisagreeIsRefused(t *testing.T) {
	const document = `"document":{"tasks":{"a":{"duration":1}}},`
	for _, text := range []string{
		`{"version":-1}`,
		`{"seen":"AAAA"}`,
		`{"seen":"?"}`,
		`{"last":{"starts":[],"lengths":[]}}`,
		`{` + document + `"last":{"starts":[0,1],"lengths":[1,1]}}`,
		`{` + document + `"last":{"starts":[0]}}`,
		`{` + document + `"last":{"starts":[-2],"lengths":[1]}}`,
		`{` + document + `"last":{"starts":[2000000000],"lengths":[1]}}`,
		`{` + document + `"last":{"starts":[0],"lengths":[1],"objectives":[-1,0,0]}}`,
	} {
		if err := json.Unmarshal([]byte(text), new(State)); err == nil {
			t.Errorf("%s was read", text)
		}
	}
}

func FuzzAnyStateThatOpensCanBePlanned(f *testing.F) {
	f.Add([]byte(stored))
	f.Fuzz(func(t *testing.T, data []byte) {
		h := begin(t, bounded(20))
		h.planner.Overrides.MaxSchedules = &h.planner.Defaults.MaxSchedules
		if json.Unmarshal(data, &h.last.State) != nil {
			return
		}
		if e := h.event(event.ProjectChanged, `{}`); h.outcome(e) == "applied" {
			h.send(e)
		}
	})
}
