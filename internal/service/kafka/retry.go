package kafka

import (
	"context"
	"errors"
	"time"

	"github.com/cenkalti/backoff/v7"

	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
)

func pauses() *backoff.ExponentialBackOff {
	policy := backoff.NewExponentialBackOff()
	policy.InitialInterval, policy.MaxInterval = 50*time.Millisecond, 2*time.Second
	return policy
}

// persist tries until attempt succeeds, cannot succeed, or patience runs out.
func persist[T any](ctx context.Context, patience time.Duration, attempt func() (T, error)) (T, error) {
	policy, deadline := pauses(), time.Now().Add(patience)
	for {
		result, err := attempt()
		if err == nil || errors.Is(err, store.ErrTooLarge) || time.Now().After(deadline) || !retry.Pause(ctx, policy.NextBackOff()) {
			return result, err
		}
	}
}

// waitFor tries until attempt succeeds or ctx ends, and says now and then why it waits.
func (c *Client) waitFor(ctx context.Context, what string, attempt func() error) error {
	policy, nextReport := pauses(), time.Now().Add(2*metadataTTL)
	for {
		err := attempt()
		if err == nil {
			return nil
		}
		if ctx.Err() == nil && time.Now().After(nextReport) {
			c.logger.WarnContext(ctx, "waiting for "+what, "error", err)
			nextReport = time.Now().Add(15 * time.Second)
		}
		if !retry.Pause(ctx, policy.NextBackOff()) {
			return errors.Join(ctx.Err(), err)
		}
	}
}
