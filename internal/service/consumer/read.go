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
	reader := &store.Reader{Log: n.log, Partition: store.Partition{Topic: n.config.EventsTopic, ID: p.id}}
	for ctx.Err() == nil {
		step := func() error { return n.fetch(ctx, p, reader) }
		if !p.awaitRoom(ctx, pollWait) {
			step = func() error { return n.readEnd(ctx, p) }
		}
		_ = n.retrier.Do(ctx, "read "+n.config.EventsTopic, step) // fails only when ctx ends
	}
}

// fetch leaves it to the projects' cursors to recognise what is read again after a loss.
// Records of the former log that are still queued are planned all the same.
func (n *session) fetch(ctx context.Context, p *partition, reader *store.Reader) error {
	fetched, loss, err := reader.Next(ctx, p.position(), pollWait)
	if err != nil {
		return err
	}
	if loss != nil {
		n.reporter.Lost(ctx, telemetry.OffsetsSkipped, loss)
	}
	deliveries := make([]*delivery, len(fetched.Records))
	for i, record := range fetched.Records {
		deliveries[i] = n.decode(ctx, record)
	}
	p.fetched(deliveries, fetched)
	n.dispatcher.add(deliveries)
	return nil
}

// readEnd keeps the lag true while nothing is fetched.
func (n *session) readEnd(ctx context.Context, p *partition) error {
	_, end, err := n.log.Bounds(ctx, n.config.EventsTopic, p.id)
	if err == nil {
		p.setEnd(end)
	}
	return err
}

func (n *session) decode(ctx context.Context, record event.Record) *delivery {
	d := &delivery{record: record}
	err := contain(func() (err error) {
		d.event, err = n.config.TypePrefix.Decode(record)
		return err
	})
	if err != nil && !errors.As(err, &d.unreadable) {
		n.reporter.Trouble(ctx, telemetry.PlanningFailed, "reading an event failed",
			"partition", record.Partition, "offset", record.Offset, "error", err)
		d.unreadable = &project.Fault{Code: project.Malformed, Message: "event: it could not be read; the service's log has the cause"}
	}
	return d
}
