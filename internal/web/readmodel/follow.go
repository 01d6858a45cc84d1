package readmodel

import (
	"context"
	"sync"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/retry"
)

const (
	// rejectionBacklog is how far back a starting model reads each partition.
	rejectionBacklog = 100
	pingEvery        = 2 * time.Second
)

type source struct {
	topic   string
	backlog int64
	take    func(*Model, []byte) error
}

func (t Topics) sources() []source {
	return []source{
		{t.Plans, kafka.FromStart, (*Model).takePlan},
		{t.Rejections, rejectionBacklog, (*Model).takeRejection},
	}
}

// Run follows the topics, through any outage, until ctx ends. It may be called once.
func (m *Model) Run(ctx context.Context) {
	var followers sync.WaitGroup
	defer followers.Wait()
	for _, source := range m.topics.sources() {
		followers.Go(func() { m.follow(ctx, source) })
	}
	m.watchBroker(ctx)
}

func (m *Model) follow(ctx context.Context, from source) {
	tail, err := m.client.Tail(ctx, from.topic, from.backlog)
	if err != nil {
		return // it fails only when ctx ends
	}
	tail.Run(ctx, func(record event.Record) {
		if record.Value == nil {
			return // a tombstone, which Evenkeel does not write
		}
		if err := from.take(m, record.Value); err != nil {
			m.logger.WarnContext(ctx, "the page skips a record that it cannot read",
				"topic", record.Topic, "partition", record.Partition, "offset", record.Offset, "error", err)
		}
	}, func() {
		m.change(func() bool { m.behind--; return true })
		m.watchers.wakeAll()
	})
}

func (m *Model) takePlan(message []byte) error {
	summary, err := summarise(message)
	if err == nil && m.change(func() bool { return m.projects.put(summary) }) {
		m.watchers.wake(summary.ID)
	}
	return err
}

func (m *Model) takeRejection(message []byte) error {
	rejection, err := readRejection(message)
	if err == nil && m.change(func() bool { return m.rejections.add(rejection) }) {
		m.watchers.wake(rejection.Project)
	}
	return err
}

// watchBroker tells a quiet topic from one that cannot be reached.
func (m *Model) watchBroker(ctx context.Context) {
	for retry.Pause(ctx, pingEvery) {
		unreachable := m.client.Ping(ctx) != nil && ctx.Err() == nil
		if m.change(func() bool {
			was := m.unreachable
			m.unreachable = unreachable
			return was != unreachable
		}) {
			m.watchers.wakeAll()
		}
	}
}
