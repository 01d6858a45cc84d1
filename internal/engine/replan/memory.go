package replan

import (
	"context"

	"evenkeel/internal/format/event"
)

// Memory stands in for the service, with each project's state and population in
// memory. It serves one goroutine.
type Memory struct {
	planner  Planner
	projects map[string]Result
}

// InMemory returns a Memory that knows no project.
func (p Planner) InMemory() *Memory { return &Memory{planner: p, projects: map[string]Result{}} }

// Take gives an event a search of its own. For a duplicate, the Result has
// neither a plan nor a close. The error for a rejection is a *project.Fault.
func (m *Memory) Take(ctx context.Context, e event.Event) (Result, error) {
	last := m.projects[e.Project]
	batch := m.planner.Begin(last.State)
	if outcome, err := batch.Apply(e); outcome != Applied {
		return Result{}, err
	}
	result, err := batch.Plan(ctx, last.Population)
	if err == nil {
		result.State.Plan = result.Plan
		m.projects[e.Project] = Result{State: result.State, Population: result.Population}
	}
	return result, err
}
