// Package simulate stands in for an ERP. A Stream changes a project blindly; Run
// closes the loop, and executes the plans that come back.
package simulate

import (
	"context"
	"crypto/rand"
	"fmt"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Source is the CloudEvents source of simulated events.
const Source = "evenkeel-generator"

// Planner takes one event and returns the plan that took it in, or nil after a
// close. The error for a rejected event is a *project.Fault.
type Planner func(context.Context, event.Event) (*plan.Plan, error)

// InProcess plans with no broker. It serves one goroutine.
func InProcess(planner replan.Planner) Planner {
	memory := planner.InMemory()
	return func(ctx context.Context, e event.Event) (*plan.Plan, error) {
		result, err := memory.Take(ctx, e)
		return result.Plan, err
	}
}

// Close ends a project, so that its next definition is planned afresh.
func (p Planner) Close(ctx context.Context, id string) error {
	_, err := p.send(ctx, id, event.ProjectClosed, nil)
	return err
}

// define starts a project. One that is left from an earlier run is closed first,
// or the new plan would keep close to the old.
func (p Planner) define(ctx context.Context, id string, document *project.Document) (*plan.Plan, error) {
	data := canonical(document)
	first, err := p.send(ctx, id, event.ProjectDefined, data)
	if err != nil || first.Change == nil {
		return first, err
	}
	if err := p.Close(ctx, id); err != nil {
		return nil, err
	}
	return p.send(ctx, id, event.ProjectDefined, data)
}

// send gives each event a random id, as the service remembers those of earlier runs.
func (p Planner) send(ctx context.Context, id string, kind event.Type, data []byte) (*plan.Plan, error) {
	answer, err := p(ctx, event.Event{Source: Source, ID: rand.Text(), Type: kind, Project: id, Data: data})
	switch {
	case err != nil:
		return nil, fmt.Errorf("%s: %w", kind, err)
	case answer == nil && kind != event.ProjectClosed:
		return nil, project.Faultf(project.UnknownProject, "another sender closed project %s", project.Quote(id))
	}
	return answer, nil
}

func canonical(document *project.Document) []byte {
	data, _ := document.MarshalJSON() // it cannot fail
	return data
}
