package consumer

import (
	"context"
	"errors"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
	"evenkeel/internal/service/telemetry"
)

// refine gives the waiting refinements their slices whenever no event is being handled. The end
// of generation interrupts a slice and drops the rest; caching its population goes on until ctx ends.
func (n *session) refine(ctx, generation context.Context) {
	for retry.Pause(generation, paceEvery) {
		if n.refinements.len() == 0 {
			select {
			case <-n.refinements.offered:
			case <-generation.Done():
			}
		} else if !n.dispatcher.working() {
			n.refinements.serve(generation, func(wanted context.Context, r *refinement) replan.Refinement { return n.refineOnce(ctx, wanted, r) })
		}
	}
}

// refineOnce searches for a slice, or until wanted ends, and gives what is left of the refinement.
// A failure ends it: the published plan stands, and no event is at stake.
func (n *session) refineOnce(ctx, wanted context.Context, r *refinement) replan.Refinement {
	parent, err := n.store.Load(wanted, r.project)
	if wanted.Err() != nil {
		return r.due
	}
	if err != nil || parent.Version() != r.due.Version || parent.Project.Last == nil {
		return replan.Refinement{}
	}
	ctx, end := n.reporter.Telemetry.Refine(ctx, r.project, parent.Trace)
	a := &attempt{session: n, id: r.project, parent: parent}
	outcome := telemetry.SliceFailed
	err = contain(func() (err error) {
		outcome, err = a.refine(ctx, wanted, r)
		return err
	})
	switch {
	case err == nil:
	case errors.Is(err, store.ErrConflict), errors.Is(err, context.Canceled):
		outcome, err = telemetry.SliceInterrupted, nil
	case errors.Is(err, store.ErrTooLarge):
		n.reporter.Trouble(ctx, telemetry.Oversized, "the broker refused a refined version for its size; the published plan stands", "project", a.id, "error", err)
	default:
		n.reporter.Trouble(ctx, telemetry.PlanningFailed, "refining failed; the published plan stands", "project", a.id, "error", err)
	}
	end(outcome, err)
	switch left := a.result.Refinement; {
	case err != nil:
		return replan.Refinement{}
	case outcome == telemetry.SliceInterrupted && (left.Left == 0 || a.result.Plan != nil):
		return r.due // so that an event that changes nothing does not cost the slice's version
	default:
		return left
	}
}

func (a *attempt) refine(ctx, wanted context.Context, r *refinement) (_ telemetry.SliceOutcome, err error) {
	slice := Slice{
		State: a.parent.Project, Due: r.due, Length: r.due.NextSlice(r.shared),
		Population: a.store.Population(wanted, a.id), MaxBytes: a.planRoom(), Busy: a.dispatcher.working,
	}
	outdated := func() bool { return a.store.Version(a.id) != r.due.Version }
	searching, cut := paced(ctx, func(elapsed time.Duration) bool { return outdated() || elapsed > slice.Length+a.config.HangAfter })
	defer cut()
	defer context.AfterFunc(wanted, cut)()
	a.result, err = watch(ctx, searching, a.config.HangAfter, func() (replan.Result, error) { return a.refiner(searching, slice) })
	if err != nil {
		return telemetry.SliceFailed, err
	}
	if r.population <- a.result.Population; a.result.Population != nil && !outdated() {
		a.store.KeepPopulation(ctx, a.id, a.result.Population)
	}
	switch {
	case searching.Err() != nil:
		return telemetry.SliceInterrupted, nil
	case a.result.Plan == nil:
		return telemetry.SliceKept, nil
	}
	if err := a.publishRefined(ctx, wanted); err != nil {
		return telemetry.SliceFailed, err
	}
	a.reporter.Logger.DebugContext(ctx, "published", "project", a.id, "version", a.result.Plan.Version, "events", 0)
	return telemetry.SlicePublished, nil
}

// publishRefined records and publishes the result as a batch would, with the cursors as they were.
// It takes the project's turn for that, so that it never costs an event of this replica its search.
func (a *attempt) publishRefined(ctx, wanted context.Context) error {
	next := *a.parent
	next.Project, next.Message = a.result.State, a.message()
	err := context.Canceled
	a.dispatcher.interject(a.id, func(t *turn) {
		ctx, t.abandon = context.WithCancel(ctx)
		defer t.abandon()
		if a.turn = t; wanted.Err() != nil {
			return
		}
		if err = a.awaitPlans(func() error { return a.publishParent(ctx) }); err == nil {
			err = a.recordAndPublish(ctx, next)
		}
	})
	return err
}
