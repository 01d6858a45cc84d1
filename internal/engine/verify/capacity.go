package verify

import (
	"slices"

	"evenkeel/internal/format/project"
)

// capacityStep sets a resource's capacity from a time on. Of several at one time the last holds.
type capacityStep struct {
	time, resource int
	capacity       project.Amount
}

func capacitySteps(index int, resource *project.Resource) []capacityStep {
	var edges []edge
	for w, window := range resource.Windows {
		if window.From < window.To {
			edges = append(edges, newEdge(window.From, w, 1), newEdge(window.To, w, 0))
		}
	}
	slices.Sort(edges)
	steps := make([]capacityStep, len(edges))
	var open []int // windows in the document's order
	for i, e := range edges {
		if at, found := slices.BinarySearch(open, e.index()); found {
			open = slices.Delete(open, at, at+1)
		} else {
			open = slices.Insert(open, at, e.index())
		}
		steps[i] = capacityStep{e.time(), index, resource.Capacity}
		if len(open) > 0 {
			steps[i].capacity = resource.Windows[open[len(open)-1]].Capacity
		}
	}
	return steps
}
