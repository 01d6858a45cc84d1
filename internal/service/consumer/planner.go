package consumer

import (
	"context"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
)

// Planner begins a batch on a project's state. The plan should fit in maxBytes.
type Planner func(from replan.State, maxBytes int) Batch

// Batch is what the service needs of a replan.Batch.
type Batch interface {
	Apply(event.Event) (replan.Outcome, error)
	Len() int
	Plan(ctx context.Context, population []byte) (replan.Result, error)
}

// Replan plans with p, whose own MaxBytes holds where it is lower.
func Replan(p replan.Planner) Planner {
	return func(from replan.State, maxBytes int) Batch {
		sized := p
		if p.MaxBytes == 0 || maxBytes < p.MaxBytes {
			sized.MaxBytes = maxBytes
		}
		return sized.Begin(from)
	}
}
