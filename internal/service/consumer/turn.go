package consumer

import (
	"context"
	"errors"
	"fmt"
	"runtime/debug"

	"evenkeel/internal/format/project"
	"evenkeel/internal/service/store"
	"evenkeel/internal/service/telemetry"
)

// headroom is kept free in a record for its key and headers. Trace baggage alone may take 9 kB.
const headroom = 16 << 10

// effort is how a batch is attempted. It gets more modest with each setback.
type effort struct {
	events   int // how many of the turn's deliveries to take
	maxBytes int // of the plan
	setbacks int
	// population is from an earlier attempt, whose work it saves.
	population []byte
	cold       bool
	brief      bool // the search ends at its first schedule
	// refusal rejects the batch's one event, if it would otherwise be applied.
	refusal *project.Fault
	// unrecorded publishes verdicts that the state topic has no room for.
	unrecorded bool
}

// take handles a turn, and says how many of its deliveries are durable. Work goes
// on until ctx ends; the end of generation only cuts searches short.
func (n *session) take(ctx, generation context.Context, t *turn) (int, error) {
	ctx, t.abandon = context.WithCancel(ctx)
	defer t.abandon()
	if t.deliveries[0].unreadable != nil {
		if err := n.rejectUnreadable(ctx, t); err != nil {
			return 0, err
		}
		return len(t.deliveries), nil
	}
	if err := n.dispatcher.admit(n.store.PartitionsOf(t.queue.key.project)); err != nil {
		return 0, err
	}
	e := effort{events: len(t.deliveries), maxBytes: n.planRoom()}
	for {
		a := &attempt{session: n, generation: generation, turn: t, id: t.queue.key.project, effort: e}
		err := a.run(ctx)
		if err == nil {
			return len(a.deliveries), nil
		}
		if _, congested := errors.AsType[congestedError](err); congested || ctx.Err() != nil {
			return 0, err
		}
		var again bool
		if e, again = a.afterSetback(ctx, err); !again {
			return 0, err
		}
	}
}

func (n *session) planRoom() int {
	limit := n.config.maxBytes(n.store.PlanTopic())
	return max(limit-headroom, limit/2)
}

// afterSetback reports why an attempt failed, and says how to try again, if at all.
func (a *attempt) afterSetback(ctx context.Context, err error) (next effort, again bool) {
	next = a.effort
	next.events, next.population = len(a.deliveries), a.result.Population
	next.setbacks++
	details := []any{"project", a.id, "events", next.events, "error", err}
	switch {
	case errors.Is(err, store.ErrConflict):
		a.reporter.Trouble(ctx, telemetry.Fenced, "another replica wrote the project first", "project", a.id)
		return next, true
	case errors.Is(err, errRetracted):
		return next, true
	case errors.Is(err, store.ErrNewerFormat), errors.Is(err, store.ErrCorrupt):
		a.reporter.Trouble(ctx, telemetry.UnreadableData, "a project's state cannot be read; its events wait", details...)
		return next, false
	case errors.Is(err, store.ErrTooLarge):
		a.reporter.Trouble(ctx, telemetry.Oversized, "the broker refused a project's state or plan for its size", details...)
		return next.smaller(a.planBytes), !a.effort.unrecorded
	default:
		a.reporter.Trouble(ctx, telemetry.PlanningFailed, "planning failed", details...)
		// Each try that hangs costs a wait and a goroutine, so none is spent on a cold search.
		next.cold = next.cold || errors.Is(err, errHung)
		return next.safer(), a.effort.refusal == nil
	}
}

// smaller thins the front, then takes fewer events, and at last refuses the one that is left.
// planBytes is 0 if the attempt made no new plan.
func (e effort) smaller(planBytes int) effort {
	switch {
	case planBytes > 0 && planBytes <= e.maxBytes:
		e.maxBytes = planBytes / 2
	case planBytes > 0 && e.maxBytes > 1:
		e.maxBytes = 1
	case e.events > 1:
		e.events /= 2
	case planBytes > 0:
		e.refusal = &project.Fault{Code: project.TooLarge, Message: "data: with this event the project's state or plan is larger than the broker accepts"}
	default:
		e.unrecorded = true
	}
	return e
}

// safer drops the population, then the search, then takes fewer events, and at last refuses the one that is left.
func (e effort) safer() effort {
	switch {
	case !e.cold:
		e.cold = true
	case !e.brief:
		e.brief = true
	case e.events > 1:
		e.events /= 2
	default:
		e.refusal = &project.Fault{Code: project.Invalid, Message: "data: planning fails with this event, through a fault of the service; its log has the cause"}
	}
	return e
}

// contain turns a panic into an error, so that one project's fault ends no other's work.
func contain(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("panic: %v\n%s", cause, debug.Stack())
		}
	}()
	return work()
}
