package api

import (
	"context"
	"time"
)

// longestRest keeps a turn spent waiting for Kafka from delaying the next as long again.
const longestRest = 2 * time.Second

// pacer runs costly work one piece at a time and rests as long as each took, so
// all viewers together take about half a core from the searches at most.
type pacer chan struct{}

func newPacer() pacer { return make(pacer, 1) }

func (p pacer) do(ctx context.Context, work func() error) error {
	select {
	case p <- struct{}{}:
	case <-ctx.Done():
		return ctx.Err()
	}
	defer func(began time.Time) {
		time.AfterFunc(min(time.Since(began), longestRest), func() { <-p })
	}(time.Now())
	return work()
}
