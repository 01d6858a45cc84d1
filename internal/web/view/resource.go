package view

import (
	"slices"

	"evenkeel/internal/project"
)

// Resource is one lane under the Gantt chart. The page adds up its use, because
// that differs in each plan of the front.
type Resource struct {
	ID       string `json:"id"`
	Name     string `json:"name,omitempty"`
	Capacity []Step `json:"capacity"`
}

// Step is a level that holds from a period until the next step.
type Step struct {
	From  int            `json:"from"`
	Level project.Amount `json:"level"`
}

func newResource(resource project.Resource) Resource {
	return Resource{ID: resource.ID, Name: resource.Name, Capacity: capacitySteps(resource)}
}

func capacitySteps(resource project.Resource) []Step {
	edges := []int{0}
	for _, window := range resource.Windows {
		edges = append(edges, window.From, window.To)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	steps := make([]Step, len(edges))
	for i, edge := range edges {
		steps[i] = Step{From: edge, Level: resource.Capacity}
	}
	for _, window := range resource.Windows {
		for i, _ := slices.BinarySearch(edges, window.From); edges[i] < window.To; i++ {
			steps[i].Level = window.Capacity
		}
	}
	return slices.CompactFunc(steps, func(a, b Step) bool { return a.Level == b.Level })
}
