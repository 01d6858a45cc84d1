// Package retry repeats calls to a dependency that is away, and knows which are waiting.
package retry

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"time"

	"github.com/cenkalti/backoff/v7"
)

const (
	firstPause   = 25 * time.Millisecond
	longestPause = 2 * time.Second
)

// ErrRefused marks a failure that lasts until an operator acts, such as a missing
// permission. The call is still repeated, so that work resumes without a restart.
var ErrRefused = errors.New("refused")

// Retrier repeats calls with jittered back-off. It is safe for concurrent use.
type Retrier struct {
	Waiting
	failed func(context.Context, error)
	final  []error
}

// New makes a Retrier that passes each failure to failed, and gives up on the final errors.
func New(failed func(context.Context, error), final ...error) *Retrier {
	return &Retrier{failed: failed, final: final}
}

// Do calls attempt until it succeeds, fails for good, or ctx ends. what names the call in reports.
func (r *Retrier) Do(ctx context.Context, what string, attempt func() error) error {
	err := r.Until(ctx, what, attempt, func(err error) bool {
		if r.isFinal(err) || ctx.Err() != nil {
			return false
		}
		r.failed(ctx, fmt.Errorf("%s: %w", what, err))
		return true
	})
	if err != nil && !r.isFinal(err) {
		return ctx.Err()
	}
	return err
}

// Until repeats attempt with jittered back-off until it succeeds, again refuses its error, or ctx ends. It returns the last error.
func Until(ctx context.Context, attempt func() error, again func(error) bool) error {
	pauses := backoff.ExponentialBackOff{InitialInterval: firstPause, MaxInterval: longestPause, Multiplier: 2, RandomizationFactor: 0.5}
	for {
		if err := attempt(); err == nil || !again(err) || !Pause(ctx, pauses.NextBackOff()) {
			return err
		}
	}
}

func (r *Retrier) isFinal(err error) bool {
	return slices.ContainsFunc(r.final, func(final error) bool { return errors.Is(err, final) })
}

// Pause waits for d, and reports whether ctx has outlasted it.
func Pause(ctx context.Context, d time.Duration) bool {
	if d > 0 {
		select {
		case <-time.After(d):
		case <-ctx.Done():
		}
	}
	return ctx.Err() == nil
}
