package consumer

import (
	"context"
	"errors"
	"time"

	"evenkeel/internal/engine/replan"
)

// lastChance multiplies the wait for the search whose hanging would cost an event a rejection.
const lastChance = 4

var errHung = errors.New("the search did not end when it was cut short, and was abandoned")

// search plans the batch for as long as the pressure allows.
func (a *attempt) search(ctx context.Context, batch Batch, population []byte) (replan.Result, error) {
	searching, cut := paced(ctx, func(elapsed time.Duration) bool {
		allowed := min(a.pressure().allowance(), a.config.SearchCeiling+a.config.HangAfter)
		return a.effort.brief || elapsed >= allowed || a.generation.Err() != nil || a.store.Superseded(a.id, a.parent)
	})
	defer cut()
	patience := a.config.HangAfter
	if a.effort.brief && len(a.deliveries) == 1 {
		patience *= lastChance
	}
	result, err := watch(ctx, searching, patience, func() (replan.Result, error) { return batch.Plan(searching, population) })
	if errors.Is(err, errHung) {
		batch.Abandon()
	}
	if p := a.pressure(); p.events > 0 && p.projects == 0 {
		a.trace.Overtaken()
	}
	return result, err
}

// watch waits for a search, until ctx ends or for so long after searching has. Go cannot
// end a search that ignores being cut short, so that is left to itself, and its result unread.
func watch(ctx, searching context.Context, patience time.Duration, search func() (replan.Result, error)) (replan.Result, error) {
	var result replan.Result
	done := make(chan error, 1)
	go func() {
		done <- contain(func() (err error) {
			result, err = search()
			return err
		})
	}()
	var hung <-chan time.Time
	for cutShort := searching.Done(); ; {
		select {
		case err := <-done:
			return result, err
		case <-cutShort:
			cutShort, hung = nil, time.After(patience)
		case <-hung:
			return replan.Result{}, errHung
		case <-ctx.Done():
			return replan.Result{}, ctx.Err()
		}
	}
}

func (a *attempt) pressure() pressure {
	p := a.dispatcher.pressureOn(a.turn)
	p.events += len(a.turn.deliveries) - len(a.deliveries)
	p.setbacks = a.effort.setbacks
	return p
}
