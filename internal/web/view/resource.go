package view

import "evenkeel/internal/format/project"

// Resource is one lane under the Gantt chart. The page adds up its use, because
// that differs in each plan of the front.
type Resource struct {
	ID         string   `json:"id"`
	Name       string   `json:"name,omitempty"`
	Subproject string   `json:"subproject,omitempty"`
	Capacity   []Step   `json:"capacity"`
	Working    int      `json:"working"`
	Leave      [][2]int `json:"leave"`
}

// Step is a level that holds from a period until the next step.
type Step struct {
	From  int            `json:"from"`
	Level project.Amount `json:"level"`
}

func capacitySteps(resource project.Resource) []Step {
	var steps []Step
	for _, level := range resource.Levels() {
		steps = append(steps, Step{From: level.From, Level: level.Capacity})
	}
	return steps
}
