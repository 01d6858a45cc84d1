// Package view joins a project and its plan into what the page draws. Names are
// resolved to indexes and dates to look-up tables, so the browser holds no rule
// of the document or the calendar.
package view

import (
	"time"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// View is one version of a project as the page reads it. Amounts are in thousandths.
type View struct {
	ID          string            `json:"id"`
	Name        string            `json:"name,omitempty"`
	Version     int64             `json:"version"`
	Updated     time.Time         `json:"updated,omitzero"`
	Now         int               `json:"now"`
	FrozenUntil int               `json:"frozenUntil,omitempty"`
	Adopted     *plan.Adopted     `json:"adopted,omitempty"`
	Horizon     int               `json:"horizon"` // the last period that any plan reaches
	Months      []Month           `json:"months,omitempty"`
	Epoch       *int64            `json:"epoch,omitempty"` // period 0 of a timed project, in minutes since 1970 on its clock
	Times       *Times            `json:"times"`
	Working     int               `json:"working"`           // the project's own time
	Outline     []int             `json:"outline,omitempty"` // of a project that has one, or gives an order
	Objectives  plan.Objectives   `json:"objectives"`
	Change      *plan.Objectives  `json:"change,omitempty"`
	LowerBound  int               `json:"lowerBound"`
	Tasks       []Task            `json:"tasks"` // and after them the summaries
	Resources   []Resource        `json:"resources"`
	Budgets     []Budget          `json:"budgets,omitempty"`
	Violations  []plan.Violation  `json:"violations,omitempty"`
	Warnings    []project.Warning `json:"warnings,omitempty"`
	Front       plan.Front        `json:"front"`
}

// New joins a model with the plan that was made for it.
func New(id string, open *project.Model, p *plan.Plan) *View {
	model := p.InModes(open)
	v := &View{
		ID: id, Name: model.Name, Version: p.Version, Now: p.Now, FrozenUntil: p.FrozenUntil, Adopted: p.Adopted,
		Objectives: p.Objectives, Change: p.Change, LowerBound: p.LowerBound,
		Tasks:      make([]Task, model.Nodes()),
		Resources:  make([]Resource, len(model.Resources)),
		Violations: p.Violations, Warnings: p.Warnings, Front: p.Front,
		Horizon: horizon(p),
	}
	v.Times = newTimes(2*v.Horizon + worktime.Week)
	for node := range v.Tasks {
		v.Tasks[node] = newTask(model, node, p)
		v.Tasks[node].Modes = newModes(v.Times, model.Node(node), open.Node(node))
	}
	for i, resource := range model.Resources {
		v.Resources[i] = Resource{resource.ID, resource.Name, resource.Subproject, capacitySteps(resource), v.Times.index(resource.Working), pairs(resource.Leave)}
	}
	for _, budget := range model.Budgets {
		v.Budgets = append(v.Budgets, Budget{budget.ID, budget.Name, budget.Total})
	}
	if model.Outlined() {
		v.Outline = p.Outline(model)
	}
	switch {
	case model.Timed():
		v.Epoch, v.Working = new(model.Calendar.Time(0).Unix()/60), v.Times.index(model.Calendar.Working)
	case model.Calendar != nil:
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
		last = max(last, member.Objectives.End())
	}
	return last
}
