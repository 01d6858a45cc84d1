package replan

import (
	"encoding/json"
	"errors"
	"fmt"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// State is all that must be kept of a project between plans. The zero value is
// a project that was never defined. Its JSON is a stored format: fields may be
// added, but these keep their meaning.
type State struct {
	Document  *project.Document `json:"document,omitempty"` // nil when unknown or closed
	Version   int64             `json:"version"`            // of the last message
	Seen      Seen              `json:"seen"`
	Last      *Published        `json:"last,omitempty"` // the schedule published for Document
	Adopted   *Adopted          `json:"adopted,omitempty"`
	Sequences Sequences         `json:"sequences,omitempty"`
	Arrivals  *Arrivals         `json:"arrivals,omitempty"` // nil if the first release wrote the state

	// Plan is the last message's. It is stored beside the state, and only plan.adopted needs it.
	Plan *plan.Plan `json:"-"`
}

// Adopted is a planner's choice from a front, and where on that front it lay.
type Adopted struct {
	plan.Adopted
	Place pareto.Place `json:"place"`
}

// Edition is 1 if the first release would drop nothing that matters from the state, and otherwise 2.
func (s State) Edition() int {
	if s.Adopted != nil || s.Closed() && len(s.Sequences) > 0 {
		return 2
	}
	return s.Document.Edition()
}

// Published is what the next plan needs to know of the last one.
type Published struct {
	Starts     []int32       `json:"starts"`          // in the order of the task ids; -1 for a blocked task, and where a paused one resumes
	Lengths    []int32       `json:"lengths"`         // finish less start, which for a started task may not be its duration
	Modes      []string      `json:"modes,omitempty"` // "" for a task without; none at all if no task has one
	Objectives pareto.Vector `json:"objectives"`
}

func (p *Published) mode(task int) string {
	if p.Modes == nil {
		return ""
	}
	return p.Modes[task]
}

// Closed reports whether the last message closed the project.
func (s State) Closed() bool { return s.Document == nil && s.Version > 0 }

// UnmarshalJSON reads a stored state, and refuses one whose parts do not belong together.
func (s *State) UnmarshalJSON(data []byte) error {
	type fields State
	var read fields
	if err := json.Unmarshal(data, &read); err != nil {
		return err
	}
	if err := State(read).check(); err != nil {
		return fmt.Errorf("project state: %w", err)
	}
	*s = State(read)
	return nil
}

func (s State) check() error {
	switch {
	case s.Version < 0:
		return errors.New("the version is negative")
	case s.Last == nil:
		return nil
	case s.Document == nil || len(s.Last.Starts) != len(s.Document.Model().Tasks) || len(s.Last.Lengths) != len(s.Last.Starts) ||
		s.Last.Modes != nil && len(s.Last.Modes) != len(s.Last.Starts):
		return errors.New("the last schedule is not for the document's tasks")
	case !(pareto.Vector{}).Covers(s.Last.Objectives):
		return errors.New("the last schedule has a negative objective")
	}
	for task, start := range s.Last.Starts {
		if length := s.Last.Lengths[task]; start < problem.Blocked || length < 0 || max(start, length) > project.MaxHorizon {
			return fmt.Errorf("the last schedule has %d periods of work from period %d", length, start)
		}
	}
	return nil
}
