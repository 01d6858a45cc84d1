// Package plan holds the data of the messages that Evenkeel publishes.
package plan

import (
	"encoding/json"

	"evenkeel/internal/format/project"
)

// Plan is the data of a schedule.updated message.
type Plan struct {
	Version     int64               `json:"version"`
	Events      []EventRef          `json:"events"`
	Name        string              `json:"name,omitempty"`
	Unit        string              `json:"unit,omitempty"` // Minute in a timed project
	Now         int                 `json:"now"`
	FrozenUntil int                 `json:"frozen_until,omitempty"` // the end of the frozen stretch, which begins at Now
	Adopted     *Adopted            `json:"adopted,omitempty"`
	Objectives  Objectives          `json:"objectives"`
	Change      *Objectives         `json:"change,omitempty"` // since the last plan
	LowerBound  int                 `json:"makespan_lower_bound"`
	Tasks       map[string]Task     `json:"tasks"`
	Summaries   map[string]Summary  `json:"summaries,omitempty"`
	Resources   map[string]Resource `json:"resources"`
	Budgets     map[string]Budget   `json:"budgets,omitempty"`
	Moved       map[string]Move     `json:"moved"`
	Blocked     map[string]string   `json:"blocked"`
	Violations  []Violation         `json:"violations"`
	Warnings    []project.Warning   `json:"warnings,omitempty"`
	Front       Front               `json:"front"`
	Options     Options             `json:"options"`
	Search      Search              `json:"search"`
	Advice      []Advice            `json:"advice,omitzero"` // only where it was asked for
}

// Adopted names the plan of an earlier front whose trade-off is in force.
type Adopted struct {
	Version int64 `json:"version"`
	Plan    int   `json:"plan"`
}

// Minute is the unit of a timed project.
const Minute = "minute"

// Closed is the data of a schedule.closed message.
type Closed struct {
	Version int64      `json:"version"`
	Events  []EventRef `json:"events"`
}

// EventRef identifies an event.
type EventRef struct {
	Source string `json:"source"`
	ID     string `json:"id"`
}

// Objectives holds one exact decimal for each objective.
type Objectives struct {
	Makespan  json.Number `json:"makespan"`
	Tardiness json.Number `json:"tardiness"`
	Imbalance json.Number `json:"imbalance"`
}

// End is the makespan as a period, or 0 if there is none.
func (o Objectives) End() int {
	end, _ := o.Makespan.Int64()
	return int(end)
}

// Task is one task's place in the published schedule.
type Task struct {
	Start      int    `json:"start"`
	Finish     int    `json:"finish"`
	StartDate  string `json:"start_date,omitempty"`
	FinishDate string `json:"finish_date,omitempty"`
	StartAt    string `json:"start_at,omitempty"`
	FinishAt   string `json:"finish_at,omitempty"`
	// Resume is where the rest of a paused task begins.
	Resume     *int            `json:"resume,omitempty"`
	ResumeDate string          `json:"resume_date,omitempty"`
	ResumeAt   string          `json:"resume_at,omitempty"`
	Name       string          `json:"name,omitempty"`
	Meta       json.RawMessage `json:"meta,omitempty"`
	Mode       string          `json:"mode,omitempty"`
	Status     Status          `json:"status"`
	WaitsFor   *Wait           `json:"waits_for,omitempty"` // planned and paused tasks only
	Slack      int             `json:"slack"`
	Critical   bool            `json:"critical"`
	// Float is the working time that the task has in hand for the dates that it leads to, if it leads to any.
	Float *int `json:"float,omitempty"`
	// LevelOfEffort marks a task that only follows others, and is in no plan of the front.
	LevelOfEffort bool `json:"level_of_effort,omitempty"`
}

// Summary spans the tasks under it.
type Summary struct {
	Start      int             `json:"start"`
	Finish     int             `json:"finish"`
	StartDate  string          `json:"start_date,omitempty"`
	FinishDate string          `json:"finish_date,omitempty"`
	StartAt    string          `json:"start_at,omitempty"`
	FinishAt   string          `json:"finish_at,omitempty"`
	Name       string          `json:"name,omitempty"`
	Meta       json.RawMessage `json:"meta,omitempty"`
}

// Status says how far a task has come, and so whether the search may move it.
type Status string

// The statuses of a task.
const (
	Planned Status = "planned"
	Pinned  Status = "pinned"
	Running Status = "running"
	Paused  Status = "paused"
	Done    Status = "done"
)

// Wait says why a task starts no earlier.
type Wait struct {
	Kind     WaitKind `json:"kind"`
	Task     string   `json:"task,omitempty"`
	Resource string   `json:"resource,omitempty"`
}

// WaitKind is what a start waits for.
type WaitKind string

// What a start can wait for.
const (
	WaitsForLink          WaitKind = "link"
	WaitsForResource      WaitKind = "resource"
	WaitsForRelease       WaitKind = "release"
	WaitsForNow           WaitKind = "now"
	WaitsForLeave         WaitKind = "leave"
	WaitsForResume        WaitKind = "resume"
	WaitsAsLateAsPossible WaitKind = "as_late_as_possible"
	WaitsForLevelling     WaitKind = "levelling"
	WaitsForStability     WaitKind = "stability"
	WaitsForFreeze        WaitKind = "freeze"
	WaitsForAdoption      WaitKind = "adoption"
)

// Resource is a resource's use from now to the makespan.
type Resource struct {
	Peak float64 `json:"peak"`
	Mean float64 `json:"mean"`
}

// Budget is what the tasks that are not blocked spend of a budget.
type Budget struct {
	Spent float64 `json:"spent"`
	Total float64 `json:"total"`
}

// Move is a task's start in the last plan and in this one. A change of calendar
// can move the date and leave the period.
type Move struct {
	From     int    `json:"from"`
	To       int    `json:"to"`
	FromDate string `json:"from_date,omitempty"`
	ToDate   string `json:"to_date,omitempty"`
	FromAt   string `json:"from_at,omitempty"`
	ToAt     string `json:"to_at,omitempty"`
	// These are set if the mode has changed.
	FromMode string `json:"from_mode,omitempty"`
	ToMode   string `json:"to_mode,omitempty"`
}

// ViolationKind is the rule that facts, pins or deadlines break.
type ViolationKind string

// The kinds of violation.
const (
	LinkViolation     ViolationKind = "link"
	DeadlineViolation ViolationKind = "deadline"
	PinViolation      ViolationKind = "pin"
	OverloadViolation ViolationKind = "overload"
	BudgetViolation   ViolationKind = "budget"
)

// Violation is a conflict that the search could not resolve.
type Violation struct {
	Kind     ViolationKind `json:"kind"`
	Task     string        `json:"task,omitempty"`
	After    string        `json:"after,omitempty"`
	Resource string        `json:"resource,omitempty"`
	Budget   string        `json:"budget,omitempty"`
	From     *int          `json:"from,omitempty"`
	To       *int          `json:"to,omitempty"`
	By       float64       `json:"by"` // periods, or an amount of a budget
}

// Front is the Pareto front found.
type Front struct {
	Tasks      []string    `json:"tasks"`
	Compromise int         `json:"compromise"`
	Adopted    *int        `json:"adopted,omitempty"` // the plan at the adopted trade-off
	Plans      []FrontPlan `json:"plans"`
}

// FrontPlan is one member of the front; Starts, Finishes and Modes follow Front.Tasks.
type FrontPlan struct {
	Objectives Objectives `json:"objectives"`
	Starts     []int32    `json:"starts"`
	Finishes   []int32    `json:"finishes,omitempty"` // where a start no longer implies one
	Modes      []*string  `json:"modes,omitempty"`    // where any task has one
	Eligible   bool       `json:"eligible"`
	Lorenz     bool       `json:"lorenz"`
}

// Options are the options in force.
type Options struct {
	Algorithm    string           `json:"algorithm"`
	BudgetMS     int64            `json:"budget_ms"`
	MaxSchedules int64            `json:"max_schedules,omitempty"`
	Seed         int64            `json:"seed"`
	Weights      Objectives       `json:"weights"`
	Stretch      float64          `json:"stretch"`
	Lateness     project.Lateness `json:"lateness"`
	Stability    float64          `json:"stability"`
	Freeze       int              `json:"freeze,omitempty"` // in periods of working time
	Ordered      bool             `json:"ordered,omitempty"`
	RefineMS     int64            `json:"refine_ms,omitempty"`
}

// Search says how the search went.
type Search struct {
	Warm      bool   `json:"warm"`
	Schedules int64  `json:"schedules"`
	ElapsedMS int64  `json:"elapsed_ms"`
	Stopped   string `json:"stopped"`
}
