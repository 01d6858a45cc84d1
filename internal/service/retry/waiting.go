package retry

import (
	"context"
	"errors"
	"fmt"
	"sync"
	"time"
)

// tolerance keeps one dropped connection from making a replica unready.
const tolerance = time.Second

// Waiting knows the calls that are failing at present. The zero value is ready for use.
type Waiting struct {
	mu    sync.Mutex
	calls map[*call]struct{}
}

type call struct {
	since time.Time
	err   error
}

// Until is the function Until for a call that Err reports under the name what.
func (w *Waiting) Until(ctx context.Context, what string, attempt func() error, again func(error) bool) error {
	var waiting call
	defer w.forget(&waiting)
	return Until(ctx, attempt, func(err error) bool {
		if !again(err) {
			return false
		}
		w.note(&waiting, fmt.Errorf("%s: %w", what, err))
		return true
	})
}

// Err is the last error of a call that is refused, or else of the one that has
// been failing longest, if that is a while. Otherwise it is nil.
func (w *Waiting) Err() (err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	earliest := time.Now().Add(-tolerance)
	for c := range w.calls {
		if errors.Is(c.err, ErrRefused) {
			return c.err
		}
		if !c.since.After(earliest) {
			earliest, err = c.since, c.err
		}
	}
	return err
}

func (w *Waiting) note(c *call, err error) {
	w.mu.Lock()
	defer w.mu.Unlock()
	if c.err == nil {
		c.since = time.Now()
	}
	if w.calls == nil {
		w.calls = map[*call]struct{}{}
	}
	c.err = err
	w.calls[c] = struct{}{}
}

func (w *Waiting) forget(c *call) {
	if c.err != nil {
		w.mu.Lock()
		defer w.mu.Unlock()
		delete(w.calls, c)
	}
}
