package consumer

import (
	"cmp"
	"context"
	"errors"
	"time"

	"golang.org/x/sync/errgroup"

	"evenkeel/internal/engine/stage"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/store"
	"evenkeel/internal/service/telemetry"
)

const (
	// A batch's rejections go out in order, but for a flood, which would hold up its partition.
	rejectionsPerSender = 16
	maxSenders          = 8
)

type rejection struct {
	index    int // among the deliveries of the traced batch
	delivery *delivery
	fault    *project.Fault
}

// rejectUnreadable rejects records that are no events. They are not recorded:
// delivered again, they meet the same verdict.
func (n *session) rejectUnreadable(ctx context.Context, t *turn) error {
	ctx, trace := n.process(ctx, t.deliveries)
	rejections := make([]rejection, len(t.deliveries))
	for i, d := range t.deliveries {
		rejections[i] = rejection{i, d, d.unreadable}
	}
	err := n.reject(ctx, t, trace, rejections)
	trace.End(err)
	return err
}

// reject returns once the broker has acknowledged every rejection.
func (n *session) reject(ctx context.Context, t *turn, trace *telemetry.Batch, rejections []rejection) error {
	if len(rejections) == 0 {
		return nil
	}
	// A project's events have one key as a rule.
	to := n.rejectionsOf(rejections[0].delivery.record)
	if err := n.dispatcher.admit(to); err != nil {
		return err
	}
	return n.dispatcher.await(t, to, func() error { return n.sendRejections(ctx, trace, rejections) })
}

func (n *session) rejectionsOf(r event.Record) store.Partition {
	return store.Partition{Topic: n.config.RejectedTopic, ID: store.PartitionOf(r.Key, n.rejectedPartitions)}
}

func (n *session) sendRejections(ctx context.Context, trace *telemetry.Batch, rejections []rejection) error {
	var senders errgroup.Group
	senders.SetLimit(min(1+len(rejections)/rejectionsPerSender, maxSenders))
	for _, r := range rejections {
		if ctx.Err() != nil {
			break
		}
		ctx := trace.Rejected(r.index, r.fault)
		senders.Go(func() error { return contain(func() error { return n.sendRejection(ctx, r) }) })
	}
	return cmp.Or(senders.Wait(), ctx.Err())
}

// sendRejection leaves out more and more until the broker takes the rejection.
func (n *session) sendRejection(ctx context.Context, r rejection) (err error) {
	original, topic := r.delivery.record, n.config.RejectedTopic
	details := []any{
		"project", stage.Text(r.delivery.event.Project), "code", r.fault.Code, "cause", stage.Text(r.fault.Message),
		"partition", original.Partition, "offset", original.Offset,
	}
	sending := n.reporter.Telemetry.Send(ctx, topic, original.Key)
	defer func() { sending.End(err) }()
	record := event.Record{
		Topic: topic, Partition: n.rejectionsOf(original).ID, Key: original.Key,
		Headers: append([]event.Header{store.ContentType}, sending.Headers...),
	}
	for maxBytes := n.config.maxBytes(topic) - headroom; ; maxBytes = min(maxBytes, len(record.Key)+len(record.Value)) / 2 {
		if len(record.Key) > max(maxBytes/2, event.MinRejectionBytes) {
			record.Key = nil
		}
		if maxBytes < event.MinRejectionBytes {
			record.Headers = record.Headers[:1]
		}
		record.Time = time.Now()
		record.Value = n.config.OutputTypePrefix.Rejected(original, r.delivery.event, r.fault, record.Time, max(maxBytes-len(record.Key), event.MinRejectionBytes))
		err = n.retrier.Do(ctx, "write "+topic, func() error {
			_, err := n.log.Append(ctx, record)
			return err
		})
		switch {
		case err == nil:
			n.reporter.Logger.InfoContext(ctx, "event rejected", details...)
			return nil
		case !errors.Is(err, store.ErrTooLarge):
			return err
		case maxBytes < event.MinRejectionBytes:
			n.reporter.Trouble(ctx, telemetry.Oversized, "the broker refuses even a bare rejection; this line is its only trace", details...)
			return nil
		}
		n.reporter.Telemetry.Trouble(ctx, telemetry.Oversized)
	}
}
