// Package view joins a project and its plan into what the page draws. Names are
// resolved to indexes and dates to look-up tables, so the browser holds no rule
// of the document or the calendar.
package view

import (
	"time"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// View is one version of a project as the page reads it. Amounts are in thousandths.
type View struct {
	ID         string            `json:"id"`
	Name       string            `json:"name,omitempty"`
	Version    int64             `json:"version"`
	Updated    time.Time         `json:"updated,omitzero"`
	Now        int               `json:"now"`
	Horizon    int               `json:"horizon"` // the last period that any plan reaches
	Months     []Month           `json:"months,omitempty"`
	Objectives plan.Objectives   `json:"objectives"`
	Change     *plan.Objectives  `json:"change,omitempty"`
	LowerBound int               `json:"lowerBound"`
	Tasks      []Task            `json:"tasks"`
	Resources  []Resource        `json:"resources"`
	Violations []plan.Violation  `json:"violations,omitempty"`
	Warnings   []project.Warning `json:"warnings,omitempty"`
	Front      plan.Front        `json:"front"`
}

// New joins a model with the plan that was made for it.
func New(id string, model *project.Model, p *plan.Plan) *View {
	v := &View{
		ID: id, Name: model.Name, Version: p.Version, Now: p.Now,
		Objectives: p.Objectives, Change: p.Change, LowerBound: p.LowerBound,
		Tasks:      make([]Task, len(model.Tasks)),
		Resources:  make([]Resource, len(model.Resources)),
		Violations: p.Violations, Warnings: p.Warnings, Front: p.Front,
		Horizon: horizon(p),
	}
	for i := range model.Tasks {
		v.Tasks[i] = newTask(model, i, p)
	}
	for i, resource := range model.Resources {
		v.Resources[i] = newResource(resource)
	}
	if model.Calendar != nil {
		v.Months = months(model.Calendar, v.Horizon)
	}
	return v
}

func horizon(p *plan.Plan) int {
	last := p.Now
	for _, task := range p.Tasks {
		last = max(last, task.Finish)
	}
	for _, member := range p.Front.Plans {
		if makespan, err := member.Objectives.Makespan.Int64(); err == nil {
			last = max(last, int(makespan))
		}
	}
	return last
}
