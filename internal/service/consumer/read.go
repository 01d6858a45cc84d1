package consumer

import (
	"context"
	"errors"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/store"
	"evenkeel/internal/service/telemetry"
)

// pollWait is how long a fetch waits at the end of a partition.
const pollWait = time.Second

// read feeds a partition's records to the dispatcher while its queue has room.
func (n *session) read(ctx context.Context, p *partition) {
	for ctx.Err() == nil {
		step := n.fetch
		if p.position() < 0 || !p.awaitRoom(ctx, pollWait) {
			step = n.readBounds
		}
		_ = n.retrier.Do(ctx, "read "+n.config.EventsTopic, func() error { return step(ctx, p) }) // fails only when ctx ends
	}
}

func (n *session) fetch(ctx context.Context, p *partition) error {
	from := p.position()
	fetched, err := n.log.Fetch(ctx, n.config.EventsTopic, p.id, from, pollWait)
	if errors.Is(err, store.ErrOutOfRange) {
		if err := n.readBounds(ctx, p); err != nil || p.position() != from {
			return err
		}
	}
	if err != nil {
		return err
	}
	deliveries := make([]*delivery, len(fetched.Records))
	for i, record := range fetched.Records {
		deliveries[i] = n.decode(ctx, record)
	}
	p.fetched(deliveries, fetched.Next, fetched.End)
	n.dispatcher.add(deliveries)
	return nil
}

// readBounds reads the partition's bounds, which keeps the lag true while nothing
// is fetched, and goes to the start if the position is outside them.
func (n *session) readBounds(ctx context.Context, p *partition) error {
	start, end, err := n.log.Bounds(ctx, n.config.EventsTopic, p.id)
	if err != nil {
		return err
	}
	position := p.position()
	where := []any{"topic", n.config.EventsTopic, "partition", p.id, "offset", position, "start", start, "end", end}
	switch {
	case position < 0:
		position = start
	case position < start:
		n.reporter.Trouble(ctx, telemetry.OffsetsSkipped, "events were deleted before they were read", where...)
		position = start
	case position > end:
		n.reporter.Trouble(ctx, telemetry.OffsetsSkipped, "the partition has lost its end, and is read again from the start", where...)
		position = start
	}
	p.fetched(nil, position, end)
	return nil
}

func (n *session) decode(ctx context.Context, record event.Record) *delivery {
	d := &delivery{record: record}
	err := contain(func() (err error) {
		d.event, err = event.Decode(record)
		return err
	})
	if err != nil && !errors.As(err, &d.unreadable) {
		n.reporter.Trouble(ctx, telemetry.PlanningFailed, "reading an event failed",
			"partition", record.Partition, "offset", record.Offset, "error", err)
		d.unreadable = &project.Fault{Code: project.Malformed, Message: "event: it could not be read; the service's log has the cause"}
	}
	return d
}
