package replan

import (
	"os"
	"strings"
	"testing"

	"evenkeel/internal/format/event"
)

func TestNextWeeksFileKeepsTheOptionsTheWarmStartAndTheCalm(t *testing.T) {
	file, err := os.ReadFile("../../../examples/footbridge.xer")
	if err != nil {
		t.Fatal(err)
	}
	h := begin(t, bounded(2000))
	h.define(string(file))
	before := h.change(`{"options":{"seed":7}}`)

	// The project's start moves too, which must not renumber anything.
	next := strings.NewReplacer(
		"2027-03-01 08:00\t2027-03-01 08:00\n%T", "2027-03-02 08:00\t2027-03-02 08:00\n%T", "\t2027-03-01 08:00", "\t2027-03-02 08:00", "Fabricate the span\t96\t96", "Fabricate the span\t96\t88",
		"%T\tTASKRSRC", "%R\t101\t999\n%T\tTASKRSRC",
	).Replace(string(file))
	e := h.event(event.ProjectDefined, next)
	e.Import.Project = "BRIDGE"
	decoded, err := event.Decode(event.Record{Value: event.Encode(e)})
	if err != nil || decoded.Import != e.Import {
		t.Fatalf("%+v: %v", decoded.Import, err)
	}
	p := h.send(decoded, h.event(event.ProjectChanged, `{"name":"Bridge"}`)).Plan
	expect(t, p, `{"options":{"seed":7},"search":{"warm":true},"now":1920,"warnings":[{"code":"import","field":"after"}],"tasks":{"A310":{"level_of_effort":true}}}`)
	for id, task := range p.Tasks {
		if _, moved := p.Moved[id]; !task.LevelOfEffort && moved != (task.StartAt != before.Tasks[id].StartAt) {
			t.Errorf("%s went from %s to %s, and moved says %v", id, before.Tasks[id].StartAt, task.StartAt, moved)
		}
	}
	expect(t, h.define(next), `{"moved":{}}`)
	expect(t, h.change(`{"name":"Later"}`), `{"warnings":null}`)
}

func TestLevelOfEffortFollowsItsLinksAndDrivesNothing(t *testing.T) {
	underEveryAlgorithm(t, map[string][]step{"supervision": {{
		`{` + hours + `,"resources":{"ann":{"capacity":1}},"tasks":{"a":{"duration":2,"demand":{"ann":1}},"b":{"duration":1,"after":["watch"]},
			"watch":{"duration":9,"level_of_effort":true,"demand":{"ann":1},"after":[{"task":"a","type":"SS","lag":"1h"},{"task":"a","type":"FF"}]}}}`,
		`{"tasks":{"watch":{"start_at":"2027-03-01T09:00","finish_at":"2027-03-02T17:00"},"b":{"start_at":"2027-03-01T08:00"}},"front":{"tasks":["a","b"]}}`,
	}, {
		`{"tasks":{"watch":{"level_of_effort":null}}}`,
		`{"tasks":{"watch":{"start_at":"2027-03-03T08:00","level_of_effort":null}}}`,
	}}})
}
