package kafka

import (
	"context"
	"errors"
	"log/slog"
	"time"

	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
)

// persist tries until attempt succeeds, cannot succeed, or patience runs out.
func persist[T any](ctx context.Context, patience time.Duration, attempt func() (T, error)) (result T, err error) {
	deadline := time.Now().Add(patience)
	err = retry.Until(ctx, func() (err error) {
		result, err = attempt()
		return err
	}, func(err error) bool { return !errors.Is(err, store.ErrTooLarge) && time.Now().Before(deadline) })
	return result, err
}

// waitFor tries until attempt succeeds or ctx ends, and says now and then why it waits.
func (c *Client) waitFor(ctx context.Context, what string, attempt func() error) error {
	nextReport := map[slog.Level]time.Time{slog.LevelWarn: time.Now().Add(2 * metadataTTL)}
	err := c.waiting.Until(ctx, "waiting for "+what, attempt, func(err error) bool {
		level := slog.LevelWarn
		if errors.Is(err, retry.ErrRefused) {
			level = slog.LevelError
		}
		if ctx.Err() == nil && time.Now().After(nextReport[level]) {
			c.logger.Log(ctx, level, "waiting for "+what, "error", err)
			nextReport[level] = time.Now().Add(15 * time.Second)
		}
		return true
	})
	if err != nil {
		return errors.Join(ctx.Err(), err)
	}
	return nil
}

// Waiting says why the client has been waiting for a topic or the group, or nil.
func (c *Client) Waiting() error { return c.waiting.Err() }
