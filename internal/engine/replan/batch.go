package replan

import (
	"context"
	"errors"
	"slices"
	"time"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/projectfile"
)

// Outcome says what became of an event that was not rejected.
type Outcome int

// The outcomes of Apply. An error comes with neither.
const (
	Applied Outcome = iota + 1
	Duplicate
)

// Misuses of a Batch.
var (
	ErrSealed = errors.New("the batch has closed its project or adopted a plan, and takes no more events")
	ErrEmpty  = errors.New("the batch has applied no event")
)

// Batch gathers the events of one project that share a plan. It never changes
// the state it began with. It is not safe for concurrent use.
type Batch struct {
	planner  Planner
	before   State
	next     State // as the events have left it, but for its version, its schedule and what it has seen
	sealed   bool
	adoption *adoption // if the last event adopts a plan
	events   []plan.EventRef
	notes    []project.Warning // of the import that the document began with, if that was in this batch
	waited   time.Duration     // in Await, out of the budget
	applied  []fingerprint
	known    map[fingerprint]bool // applied, as a set: a batch may hold more than a state remembers
}

// Result is one message and the state that follows it. Only Refine may give no message.
type Result struct {
	State State
	// Plan is nil if the batch closed the project, and Closed is nil if it did not.
	Plan   *plan.Plan
	Closed *plan.Closed
	// Population warms the project's next search. Losing it costs only that.
	Population []byte
	// Refinement is the searching that is still to follow.
	Refinement Refinement
}

// Begin starts a batch from a project's state.
func (p Planner) Begin(state State) *Batch {
	return &Batch{planner: p, before: state, next: state, known: map[fingerprint]bool{}}
}

// Len is the number of events applied.
func (b *Batch) Len() int { return len(b.events) }

// Sealed reports whether the last event closed the project or adopted a plan, which ends the batch.
func (b *Batch) Sealed() bool { return b.sealed }

// Apply takes an event in, whole or not at all, without searching. An event that
// must be rejected gives a *project.Fault and leaves the batch as it was.
func (b *Batch) Apply(e event.Event) (Outcome, error) {
	if b.Sealed() {
		return 0, ErrSealed
	}
	id := fingerprintOf(e.Source, e.ID)
	if b.known[id] || b.before.Seen.has(id) {
		return Duplicate, nil
	}
	take := b.change
	if e.Type == event.PlanAdopted && b.next.Document != nil {
		take = b.adopt
	}
	if err := take(e); err != nil {
		return 0, err
	}
	b.sealed, b.known[id] = e.Type.EndsBatch(), true
	b.applied = append(b.applied, id)
	b.events = append(b.events, plan.EventRef{Source: e.Source, ID: e.ID})
	return Applied, nil
}

// change applies an event to the document. It is held to its sequence if the project is ordered before it or after.
func (b *Batch) change(e event.Event) error {
	before, disorder := b.next.Document, b.next.Sequences.check(e)
	if disorder != nil && (ordered(before) || before == nil && e.Sequence != "") {
		return disorder
	}
	changed, err := b.after(e)
	switch {
	case err != nil:
		return err
	case disorder != nil && ordered(changed.Document):
		return disorder
	}
	if err := b.revise(changed.Document); err != nil {
		return err
	}
	b.notes, b.next.Sequences, b.next.Arrivals = changed.Notes, b.next.Sequences.with(e), b.next.Arrivals.with(e.Partition)
	if changed.Document == nil && !ordered(before) {
		b.next.Sequences = nil
	}
	return nil
}

// revise takes the next document, or nil for none. An adoption ends with the preferences under which it was made.
func (b *Batch) revise(document *project.Document) error {
	if err := b.planner.admit(document); err != nil {
		return err
	}
	if document == nil || b.next.Document == nil {
		b.next.Adopted = nil
	} else if was, is := b.planner.Options(b.next.Document.Model()), b.planner.Options(document.Model()); was.Weights != is.Weights || was.Stretch != is.Stretch || was.Lateness != is.Lateness {
		b.next.Adopted = nil
	}
	b.next.Document = document
	return nil
}

func (b *Batch) after(e event.Event) (next draft.Imported, err error) {
	switch {
	case e.Type == event.ProjectDefined:
		return projectfile.Define(e.Data, e.Import, b.next.Document)
	case e.Type != event.ProjectChanged && e.Type != event.ProjectClosed && e.Type != event.PlanAdopted && !e.Type.OnSubproject():
		return next, project.Faultf(project.Invalid, "type: %s is not a project event", project.Quote(string(e.Type)))
	case b.next.Document == nil:
		state := "has not been defined"
		if b.before.Closed() {
			state = "is closed"
		}
		return next, project.Faultf(project.UnknownProject, "subject: project %s %s; send project.defined first", project.Quote(e.Project), state)
	case e.Type == event.ProjectClosed:
		return next, nil
	case e.Type == event.ProjectChanged:
		next.Document, err = b.next.Document.Patch(e.Data)
	case e.Type == event.SubprojectDefined:
		next.Document, err = b.next.Document.DefineSubproject(e.Subproject, e.Data)
	case !b.next.Document.HasSubproject(e.Subproject):
		err = project.Faultf(project.UnknownProject, "subproject: project %s has no subproject %s; send subproject.defined first", project.Quote(e.Project), project.Quote(e.Subproject))
	case e.Type == event.SubprojectChanged:
		next.Document, err = b.next.Document.PatchSubproject(e.Subproject, e.Data)
	default:
		next.Document, err = b.next.Document.CloseSubproject(e.Subproject)
	}
	next.Notes = b.notes
	return next, err
}

// admit refuses options that are sound alone but not on top of the planner's.
func (p Planner) admit(document *project.Document) error {
	var fault *project.Fault
	if document != nil && errors.As(p.Options(document.Model()).Validate(), &fault) {
		return project.Faultf(fault.Code, "options.%s", fault.Message)
	}
	return nil
}

// Plan searches once for all the events applied. The population is that of the
// project's last Result; nil or a corrupt one means a cold start. When ctx ends,
// the best plan so far is returned. Since input was checked by Apply, an error
// from a batch that is not empty is a defect: a schedule failed verification.
func (b *Batch) Plan(ctx context.Context, population []byte) (Result, error) {
	if b.Len() == 0 {
		return Result{}, ErrEmpty
	}
	if b.next.Document == nil {
		state := b.following()
		return Result{State: state, Closed: &plan.Closed{Version: state.Version, Events: slices.Clone(b.events)}}, nil
	}
	return b.run(ctx, population)
}

// following is the state after the batch, all but its schedule.
func (b *Batch) following() State {
	state := b.next
	state.Version, state.Seen, state.Last, state.Plan = b.before.Version+1, b.before.Seen.with(b.applied), nil, nil
	return state
}

// Solve plans a document that has no history, as version 1 of a project. The notes join its warnings.
func (p Planner) Solve(ctx context.Context, document *project.Document, notes ...project.Warning) (Result, error) {
	b := p.Begin(State{})
	if err := b.revise(document); err != nil {
		return Result{}, err
	}
	b.notes = notes
	return b.run(ctx, nil)
}

// WhatIf plans a merge patch on an open project as project.changed would, but as no event: the plan
// has the state's version and no events. The error for a bad patch is a *project.Fault.
func (p Planner) WhatIf(ctx context.Context, state State, patch, population []byte) (Result, error) {
	b := p.Begin(state)
	changed, err := b.after(event.Event{Type: event.ProjectChanged, Data: patch})
	if err == nil {
		err = b.revise(changed.Document)
	}
	if err != nil {
		return Result{}, err
	}
	result, err := b.run(ctx, population)
	if err == nil {
		result.Plan.Version, result.State.Version = state.Version, state.Version
	}
	return result, err
}
