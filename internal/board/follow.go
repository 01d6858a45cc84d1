package board

import (
	"context"
	"sync"
	"time"

	"evenkeel/internal/event"
	"evenkeel/internal/kafka"
	"evenkeel/internal/retry"
)

const (
	// rejectionBacklog is how far back a starting board reads each partition.
	rejectionBacklog = 100
	pingEvery        = 2 * time.Second
)

type source struct {
	topic   string
	backlog int64
	take    func(*Board, []byte) error
}

func (t Topics) sources() []source {
	return []source{
		{t.Plans, kafka.FromStart, (*Board).takePlan},
		{t.Rejections, rejectionBacklog, (*Board).takeRejection},
	}
}

// Run follows the topics, through any outage, until ctx ends. It may be called once.
func (b *Board) Run(ctx context.Context) {
	var followers sync.WaitGroup
	defer followers.Wait()
	for _, source := range b.topics.sources() {
		followers.Go(func() { b.follow(ctx, source) })
	}
	b.watchBroker(ctx)
}

func (b *Board) follow(ctx context.Context, from source) {
	tail, err := b.client.Tail(ctx, from.topic, from.backlog)
	if err != nil {
		return // it fails only when ctx ends
	}
	tail.Run(ctx, func(record event.Record) {
		if record.Value == nil {
			return // a tombstone, which Evenkeel does not write
		}
		if err := from.take(b, record.Value); err != nil {
			b.logger.WarnContext(ctx, "the page skips a record that it cannot read",
				"topic", record.Topic, "partition", record.Partition, "offset", record.Offset, "error", err)
		}
	}, func() {
		b.change(func() bool { b.behind--; return true })
		b.watchers.wakeAll()
	})
}

func (b *Board) takePlan(message []byte) error {
	summary, err := summarise(message)
	if err == nil && b.change(func() bool { return b.projects.put(summary) }) {
		b.watchers.wake(summary.ID)
	}
	return err
}

func (b *Board) takeRejection(message []byte) error {
	rejection, err := readRejection(message)
	if err == nil && b.change(func() bool { return b.rejections.add(rejection) }) {
		b.watchers.wake(rejection.Project)
	}
	return err
}

// watchBroker tells a quiet topic from one that cannot be reached.
func (b *Board) watchBroker(ctx context.Context) {
	for retry.Pause(ctx, pingEvery) {
		unreachable := b.client.Ping(ctx) != nil && ctx.Err() == nil
		if b.change(func() bool {
			was := b.unreachable
			b.unreachable = unreachable
			return was != unreachable
		}) {
			b.watchers.wakeAll()
		}
	}
}
