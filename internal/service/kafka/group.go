package kafka

import (
	"context"
	"sync"
	"time"

	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
)

const rejoinPause = 25 * time.Millisecond

// Consume joins the group on the events topic and calls serve once for each
// generation. It rides out outages, and returns when ctx has ended, serve has
// returned and the member has left.
func (c *Client) Consume(ctx context.Context, serve func(context.Context, consumer.Assignment)) {
	m := newMember(c)
	defer m.leave(ctx)
	for ctx.Err() == nil {
		var (
			joined  generation
			offsets map[int]store.Position
		)
		err := c.waitFor(ctx, "the consumer group", func() (err error) {
			if joined, err = m.join(ctx); err == nil {
				offsets, err = c.offsets(ctx, joined.assigned)
			}
			if generationOver(err) {
				return nil // an ordinary step of a rebalance, and no reason to be unready
			}
			return err
		})
		if err == nil && offsets != nil {
			c.serveGeneration(ctx, joined, offsets, serve)
		} else {
			retry.Pause(ctx, rejoinPause)
		}
	}
}

func (c *Client) serveGeneration(ctx context.Context, joined generation, offsets map[int]store.Position, serve func(context.Context, consumer.Assignment)) {
	serving, end := context.WithCancel(ctx)
	// Heartbeats go on while the member drains, so that its last commit is still accepted.
	draining, drained := context.WithCancel(context.WithoutCancel(ctx))
	var watch sync.WaitGroup
	watch.Go(func() { c.keepAlive(draining, joined, end) })
	watch.Go(func() {
		for retry.Pause(serving, metadataTTL/2) {
			if c.repartitioned(serving, joined) {
				end()
			}
		}
	})
	serve(serving, consumer.Assignment{
		Offsets: offsets, Partitions: joined.partitions,
		Commit: func(ctx context.Context, offsets map[int]store.Position) error { return c.commit(ctx, joined, offsets) },
	})
	end()
	drained()
	watch.Wait()
}

// repartitioned reports whether this member shared out other partitions than there are now.
func (c *Client) repartitioned(ctx context.Context, joined generation) bool {
	now, err := c.Partitions(ctx, c.settings.EventsTopic)
	return joined.leads && err == nil && now != joined.partitions
}
