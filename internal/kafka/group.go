package kafka

import (
	"cmp"
	"context"
	"maps"
	"sync"
	"time"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/service"
)

// Consume joins the group on the events topic and calls serve once for each
// generation. It rides out outages, and returns when ctx has ended, serve has
// returned and the member has left.
func (c *Client) Consume(ctx context.Context, serve func(context.Context, service.Assignment)) {
	m := newMember(c)
	defer m.leave(ctx)
	for ctx.Err() == nil {
		var (
			joined  generation
			offsets map[int]int64
		)
		err := c.waitFor(ctx, "the consumer group", func() (err error) {
			if joined, err = m.join(ctx); err == nil {
				offsets, err = c.offsets(ctx, joined.assigned)
			}
			return err
		})
		if err == nil {
			c.serveGeneration(ctx, joined, offsets, serve)
		}
	}
}

func (c *Client) serveGeneration(ctx context.Context, joined generation, offsets map[int]int64, serve func(context.Context, service.Assignment)) {
	serving, end := context.WithCancel(ctx)
	// Heartbeats go on while the member drains, so that its last commit is still accepted.
	draining, drained := context.WithCancel(context.WithoutCancel(ctx))
	var watch sync.WaitGroup
	watch.Go(func() {
		// A member learns of a rebalance only from a heartbeat.
		for sleep(draining, min(c.settings.SessionTimeout/10, 500*time.Millisecond)) {
			if c.heartbeat(draining, joined) != nil || c.repartitioned(draining, joined) {
				end()
			}
		}
	})
	serve(serving, service.Assignment{
		Offsets: offsets,
		Commit:  func(ctx context.Context, offsets map[int]int64) error { return c.commit(ctx, joined, offsets) },
	})
	end()
	drained()
	watch.Wait()
}

// repartitioned reports whether this member shared out other partitions than there are now.
func (c *Client) repartitioned(ctx context.Context, joined generation) bool {
	now, err := c.Partitions(ctx, c.settings.EventsTopic)
	return joined.shared > 0 && err == nil && now != joined.shared
}

// commit names the generation, so the broker refuses it once a later one has begun.
func (c *Client) commit(ctx context.Context, joined generation, offsets map[int]int64) error {
	if len(offsets) == 0 {
		return nil
	}
	var commits []kafkago.OffsetCommit
	for partition, offset := range offsets {
		commits = append(commits, kafkago.OffsetCommit{Partition: partition, Offset: offset})
	}
	reply, err := c.api.OffsetCommit(ctx, &kafkago.OffsetCommitRequest{
		GroupID: c.settings.Group, GenerationID: joined.id, MemberID: joined.member,
		Topics: map[string][]kafkago.OffsetCommit{c.settings.EventsTopic: commits},
	})
	if err == nil {
		for _, partition := range reply.Topics[c.settings.EventsTopic] {
			if partition.Error != nil {
				err = partition.Error
			}
		}
	}
	return c.failed(err, "committing for group %s", c.settings.Group)
}

// Committed returns the group's offset in each partition of the events topic that has one.
func (c *Client) Committed(ctx context.Context) (map[int]int64, error) {
	count, err := c.Partitions(ctx, c.settings.EventsTopic)
	if err != nil {
		return nil, err
	}
	partitions := make([]int, count)
	for i := range partitions {
		partitions[i] = i
	}
	offsets, err := c.offsets(ctx, partitions)
	maps.DeleteFunc(offsets, func(_ int, offset int64) bool { return offset < 0 })
	return offsets, err
}

// offsets returns the group's offset in each of the partitions, negative where it has none.
func (c *Client) offsets(ctx context.Context, partitions []int) (map[int]int64, error) {
	offsets := map[int]int64{}
	if len(partitions) == 0 {
		return offsets, nil
	}
	reply, err := c.api.OffsetFetch(ctx, &kafkago.OffsetFetchRequest{
		GroupID: c.settings.Group, Topics: map[string][]int{c.settings.EventsTopic: partitions},
	})
	if err == nil {
		err = reply.Error
		for _, partition := range reply.Topics[c.settings.EventsTopic] {
			offsets[partition.Partition] = partition.CommittedOffset
			err = cmp.Or(err, partition.Error)
		}
	}
	return offsets, c.failed(err, "reading the offsets of group %s", c.settings.Group)
}
