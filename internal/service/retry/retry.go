// Package retry repeats calls to a dependency that is away, and knows which are waiting.
package retry

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/cenkalti/backoff/v7"
)

const (
	firstPause   = 25 * time.Millisecond
	longestPause = 2 * time.Second
	// tolerance keeps one dropped connection from making a replica unready.
	tolerance = time.Second
)

// Retrier repeats calls with jittered back-off. It is safe for concurrent use.
type Retrier struct {
	failed func(context.Context, error)
	final  []error

	mu      sync.Mutex
	waiting map[*call]struct{}
}

type call struct {
	since time.Time
	err   error
}

// New makes a Retrier that passes each failure to failed, and gives up on the final errors.
func New(failed func(context.Context, error), final ...error) *Retrier {
	return &Retrier{failed: failed, final: final, waiting: map[*call]struct{}{}}
}

// Do calls attempt until it succeeds, fails for good, or ctx ends. what names the call in reports.
func (r *Retrier) Do(ctx context.Context, what string, attempt func() error) error {
	var waiting call
	defer r.forget(&waiting)
	err := Until(ctx, attempt, func(err error) bool {
		if r.isFinal(err) || ctx.Err() != nil {
			return false
		}
		err = fmt.Errorf("%s: %w", what, err)
		r.note(&waiting, err)
		r.failed(ctx, err)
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

// Err is the last error of a call that has been failing for a while, or nil.
func (r *Retrier) Err() error {
	r.mu.Lock()
	defer r.mu.Unlock()
	for c := range r.waiting {
		if time.Since(c.since) >= tolerance {
			return c.err
		}
	}
	return nil
}

func (r *Retrier) isFinal(err error) bool {
	return slices.ContainsFunc(r.final, func(final error) bool { return errors.Is(err, final) })
}

func (r *Retrier) note(c *call, err error) {
	r.mu.Lock()
	defer r.mu.Unlock()
	if c.err == nil {
		c.since = time.Now()
	}
	c.err = err
	r.waiting[c] = struct{}{}
}

func (r *Retrier) forget(c *call) {
	if c.err != nil {
		r.mu.Lock()
		defer r.mu.Unlock()
		delete(r.waiting, c)
	}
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
