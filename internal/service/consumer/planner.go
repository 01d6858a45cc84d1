package consumer

import (
	"context"
	"sync/atomic"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/event"
)

// Planner begins a batch on a project's state. The plan should fit in maxBytes.
type Planner func(from replan.State, maxBytes int) Batch

// Batch is what the service needs of a replan.Batch.
type Batch interface {
	Apply(event.Event) (replan.Outcome, error)
	Len() int
	Plan(ctx context.Context, population []byte) (replan.Result, error)
	// Abandon gives others what a Plan that never returns may be holding.
	Abandon()
}

// Replan plans with p, whose own MaxBytes holds where it is lower.
func Replan(p replan.Planner) Planner {
	var cores atomic.Pointer[stop.Cores]
	cores.Store(p.Cores)
	return func(from replan.State, maxBytes int) Batch {
		sized := p
		sized.Cores = cores.Load()
		if p.MaxBytes == 0 || maxBytes < p.MaxBytes {
			sized.MaxBytes = maxBytes
		}
		return batch{sized.Begin(from), func() {
			if sized.Cores != nil {
				cores.CompareAndSwap(sized.Cores, stop.NewCores(p.Threads))
			}
		}}
	}
}

type batch struct {
	*replan.Batch
	abandon func()
}

func (b batch) Abandon() { b.abandon() }
