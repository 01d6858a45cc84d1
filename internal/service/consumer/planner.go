package consumer

import (
	"context"
	"sync/atomic"
	"time"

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
	Await(population <-chan []byte) []byte
	Plan(ctx context.Context, population []byte) (replan.Result, error)
	// Abandon gives others what a Plan that never returns may be holding.
	Abandon()
}

// Replan plans with p, whose own MaxBytes holds where it is lower.
func Replan(p replan.Planner) Planner {
	var cores atomic.Pointer[stop.Cores]
	cores.Store(p.Cores)
	return func(from replan.State, maxBytes int) Batch {
		sized := within(p, maxBytes)
		sized.Cores = cores.Load()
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

// Refiner searches for one slice of a refinement, as replan.Planner.Refine does.
type Refiner func(context.Context, Slice) (replan.Result, error)

// Slice is what one search of a refinement works with.
type Slice struct {
	State      replan.State
	Due        replan.Refinement
	Length     time.Duration
	Population []byte
	MaxBytes   int
	// Busy reports whether events are being handled. The search stands still meanwhile.
	Busy func() bool
}

// Refine refines with p, on cores that neither events nor the users of spare want. Spare may be nil.
func Refine(p replan.Planner, spare *stop.Cores) Refiner {
	return func(ctx context.Context, s Slice) (replan.Result, error) {
		idle := within(p, s.MaxBytes)
		idle.Threads, idle.Cores = max(1, p.Threads-1), stop.Idle(p.Threads, func() bool { return s.Busy() || spare.InUse() })
		return idle.Refine(ctx, s.State, s.Due, s.Length, s.Population)
	}
}

func within(p replan.Planner, maxBytes int) replan.Planner {
	if p.MaxBytes == 0 || maxBytes < p.MaxBytes {
		p.MaxBytes = maxBytes
	}
	return p
}
