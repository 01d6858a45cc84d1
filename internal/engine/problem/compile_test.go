package problem

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
)

func TestTheLastWindowWins(t *testing.T) {
	crew := project.Resource{Capacity: 5, Windows: []project.Window{
		{From: 0, To: 10, Capacity: 1}, {From: 4, To: 6, Capacity: 2}, {From: 5, To: 12, Capacity: 3}, {From: 7, To: 8, Capacity: 4},
	}}
	got := buildSteps(2, crew.Levels(), []holding{{from: 2, to: 3, units: 7}}, func(a project.Amount) int64 { return int64(a) })
	want := []profile.Step{{From: 2, Capacity: 1, Used: 7}, {From: 3, Capacity: 1, Used: 0}, {From: 4, Capacity: 2, Used: 0}, {From: 5, Capacity: 3, Used: 0}, {From: 7, Capacity: 4, Used: 0}, {From: 8, Capacity: 3, Used: 0}, {From: 12, Capacity: 5, Used: 0}}
	if !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestALinkBetweenSummariesCostsAnArcForEachTask(t *testing.T) {
	const each = 1000
	var tasks []string
	for i := range 2 * each {
		tasks = append(tasks, fmt.Sprintf(`"%d":{"duration":1,"parent":"s%d"}`, i, i/each))
	}
	document, err := project.Parse([]byte(`{"summaries":{"s0":{},"s1":{"after":["s0"]}},"tasks":{` + strings.Join(tasks, ",") + `}}`))
	if err != nil {
		t.Fatal(err)
	}
	if arcs := len(slices.Concat(Compile(document.Model()).Preds...)); arcs < 2*each || arcs > 2*each+2 {
		t.Errorf("%d arcs", arcs)
	}
}
