// Package project reads, validates and patches project documents, and resolves
// them into a Model of whole periods and indexes.
package project

import (
	"encoding/json"
	"slices"
	"strings"
)

// Unset marks a time that the document does not give.
const Unset = -1

// Model is a valid document with every date turned into a period and every name
// into an index. It is read-only. Its links form no cycle, no schedule needs a
// period beyond Horizon, and no objective can pass 2^62 within that horizon.
type Model struct {
	Name      string
	Calendar  *Calendar  // nil without one
	Now       int        // the effective now
	Horizon   int        // MaxHorizon, or less where task weights add up to millions
	Tasks     []Task     // sorted by ID
	Resources []Resource // sorted by ID
	Options   Overrides
}

// TaskIndex finds a task by its id.
func (m *Model) TaskIndex(id string) (int, bool) {
	return slices.BinarySearchFunc(m.Tasks, id, func(t Task, id string) int { return strings.Compare(t.ID, id) })
}

// Dates returns the first and the last day of a task that occupies [start, finish),
// or two empty strings without a calendar. A milestone with links happens at the
// end of the working day before its period.
func (m *Model) Dates(task, start, finish int) (first, last string) {
	if m.Calendar == nil {
		return "", ""
	}
	if start == finish && len(m.Tasks[task].After) > 0 {
		start = max(0, start-1)
	}
	return m.Calendar.Date(start), m.Calendar.Date(max(start, finish-1))
}

// Task is one piece of work. Its times are periods, or Unset. ActualFinish is
// never before ActualStart.
type Task struct {
	ID, Name string
	Meta     json.RawMessage
	Duration int
	Demands  []Demand // positive, sorted by resource; none for a milestone
	After    []Link
	Weight   Amount

	Release, Due, Deadline, Pinned int
	ActualStart, ActualFinish      int
}

// Demand is what a task takes of a resource in each period that it runs.
type Demand struct {
	Resource int
	Amount   Amount
}

// LinkType says which ends of two tasks a link joins, the predecessor's first.
type LinkType uint8

// The four link types.
const (
	FinishToStart LinkType = iota
	StartToStart
	FinishToFinish
	StartToFinish
)

// FromFinish reports whether the link counts from the predecessor's finish.
func (t LinkType) FromFinish() bool { return t == FinishToStart || t == FinishToFinish }

// ToFinish reports whether the link holds back the successor's finish.
func (t LinkType) ToFinish() bool { return t == FinishToFinish || t == StartToFinish }

func (t LinkType) String() string { return linkTypes[t] }

var linkTypes = []string{"FS", "SS", "FF", "SF"}

// Link ties a task to a predecessor. A negative lag is a lead.
type Link struct {
	Task int
	Type LinkType
	Lag  int
}

// Resource is renewable: its capacity is there again in every period.
type Resource struct {
	ID, Name string
	Capacity Amount
	Weight   Amount
	Windows  []Window // in the document's order: where they overlap the last wins
}

// Window replaces a resource's capacity in [From, To), which is never empty.
type Window struct {
	From, To int
	Capacity Amount
}
