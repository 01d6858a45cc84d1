package replan

import (
	"context"
	"errors"
	"slices"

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
	ErrSealed = errors.New("the batch has closed its project and takes no more events")
	ErrEmpty  = errors.New("the batch has applied no event")
)

// Batch gathers the events of one project that share a plan. It never changes
// the state it began with. It is not safe for concurrent use.
type Batch struct {
	planner  Planner
	before   State
	document *project.Document
	events   []plan.EventRef
	notes    []project.Warning // of the import that the document began with, if that was in this batch
	applied  []fingerprint
	known    map[fingerprint]bool // applied, as a set: a batch may hold more than a state remembers
}

// Result is one message and the state that follows it.
type Result struct {
	State State
	// Plan is nil if the batch closed the project, and Closed is nil if it did not.
	Plan   *plan.Plan
	Closed *plan.Closed
	// Population warms the project's next search. Losing it costs only that.
	Population []byte
}

// Begin starts a batch from a project's state.
func (p Planner) Begin(state State) *Batch {
	return &Batch{planner: p, before: state, document: state.Document, known: map[fingerprint]bool{}}
}

// Len is the number of events applied.
func (b *Batch) Len() int { return len(b.events) }

// Sealed reports whether the last event closed the project, which ends the batch.
func (b *Batch) Sealed() bool { return b.Len() > 0 && b.document == nil }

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
	next, err := b.after(e)
	document := next.Document
	if err == nil && document != nil {
		err = b.planner.admit(document)
	}
	if err != nil {
		return 0, err
	}
	b.document, b.notes, b.known[id] = document, next.Notes, true
	b.applied = append(b.applied, id)
	b.events = append(b.events, plan.EventRef{Source: e.Source, ID: e.ID})
	return Applied, nil
}

func (b *Batch) after(e event.Event) (next draft.Imported, err error) {
	switch {
	case e.Type == event.ProjectDefined:
		return projectfile.Define(e.Data, e.Import, b.document)
	case e.Type != event.ProjectChanged && e.Type != event.ProjectClosed && !e.Type.OnSubproject():
		return next, project.Faultf(project.Invalid, "type: %s is not a project event", project.Quote(string(e.Type)))
	case b.document == nil:
		state := "has not been defined"
		if b.before.Closed() {
			state = "is closed"
		}
		return next, project.Faultf(project.UnknownProject, "subject: project %s %s; send project.defined first", project.Quote(e.Project), state)
	case e.Type == event.ProjectClosed:
		return next, nil
	case e.Type == event.ProjectChanged:
		next.Document, err = b.document.Patch(e.Data)
	case e.Type == event.SubprojectDefined:
		next.Document, err = b.document.DefineSubproject(e.Subproject, e.Data)
	case !b.document.HasSubproject(e.Subproject):
		err = project.Faultf(project.UnknownProject, "subproject: project %s has no subproject %s; send subproject.defined first", project.Quote(e.Project), project.Quote(e.Subproject))
	case e.Type == event.SubprojectChanged:
		next.Document, err = b.document.PatchSubproject(e.Subproject, e.Data)
	default:
		next.Document, err = b.document.CloseSubproject(e.Subproject)
	}
	next.Notes = b.notes
	return next, err
}

// admit refuses options that are sound alone but not on top of the planner's.
func (p Planner) admit(document *project.Document) error {
	var fault *project.Fault
	if errors.As(p.Options(document.Model()).Validate(), &fault) {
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
	state := State{Document: b.document, Version: b.before.Version + 1, Seen: b.before.Seen.with(b.applied)}
	events := slices.Clone(b.events)
	if b.Sealed() {
		return Result{State: state, Closed: &plan.Closed{Version: state.Version, Events: events}}, nil
	}
	return b.planner.run(ctx, b.before, state, events, b.notes, population)
}

// Solve plans a document that has no history, as version 1 of a project. The notes join its warnings.
func (p Planner) Solve(ctx context.Context, document *project.Document, notes ...project.Warning) (Result, error) {
	if err := p.admit(document); err != nil {
		return Result{}, err
	}
	return p.run(ctx, State{}, State{Document: document, Version: 1}, []plan.EventRef{}, notes, nil)
}
