package telemetry

import (
	"context"
	"slices"
	"strconv"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
	"go.opentelemetry.io/otel/trace"

	"evenkeel/internal/engine/stage"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Delivery is a record, with as much of its event as could be read.
type Delivery struct {
	Record event.Record
	Event  event.Event
}

func (d *Delivery) attributes() []attribute.KeyValue {
	return []attribute.KeyValue{
		semconv.MessagingDestinationPartitionID(strconv.Itoa(d.Record.Partition)),
		semconv.KafkaOffsetKey.Int64(d.Record.Offset),
		semconv.KafkaMessageKey(stage.Text(string(d.Record.Key))),
		semconv.CloudEventsEventID(stage.Text(d.Event.ID)),
		semconv.CloudEventsEventSource(stage.Text(d.Event.Source)),
		semconv.CloudEventsEventType(stage.Text(string(d.Event.Type))),
		semconv.CloudEventsEventSubject(stage.Text(d.Event.Project)),
	}
}

// Batch traces and measures events of one project that are handled together.
// Its methods take an event's index among the deliveries. It is not safe for concurrent use.
//
// The conventions let only a single message be a span's parent. So the shared work
// hangs under the consumer span of one event, the lead, and the search links to all.
type Batch struct {
	telemetry  *Telemetry
	untraced   context.Context
	ctx        context.Context // of the lead
	began      time.Time
	published  time.Time
	deliveries []Delivery
	events     []handling
	usage      *stop.Usage
	overtaken  bool
}

// smallBatch is the most events that each get a span of their own. In a backlog,
// a span would cost a fifth of the work on its event, and crowd the stages out of the export queue.
const smallBatch = 8

type handling struct {
	sender  context.Context // nil until it is needed
	span    trace.Span      // nil if it has none of its own
	outcome outcome
	code    project.Code // of a rejection
}

type outcome string

const (
	applied     outcome = "applied"
	duplicate   outcome = "duplicate"
	redelivered outcome = "redelivered"
	rejected    outcome = "rejected"
	postponed   outcome = "postponed"
)

// Process opens a batch of at least one delivery. Do the shared work under the returned context.
func (t *Telemetry) Process(ctx context.Context, deliveries []Delivery) (context.Context, *Batch) {
	b := &Batch{
		telemetry: t, untraced: trace.ContextWithSpanContext(ctx, trace.SpanContext{}), began: time.Now(),
		deliveries: deliveries, events: make([]handling, len(deliveries)),
	}
	for i := range b.events {
		b.events[i].outcome = applied
	}
	b.ctx = withTrace(b.open(b.lead(), attribute.Int("evenkeel.batch.events", len(deliveries))))
	if trace.SpanFromContext(b.ctx).IsRecording() {
		b.ctx = stage.Serving(b.ctx, b.link())
	}
	b.ctx, b.usage = stop.WithUsage(b.ctx)
	return b.ctx, b
}

// sender holds the trace and baggage that came with an event, if any did.
func (b *Batch) sender(i int) context.Context {
	if b.events[i].sender == nil {
		b.events[i].sender = b.telemetry.senderContext(b.untraced, &b.deliveries[i])
	}
	return b.events[i].sender
}

// lead picks the newest sampled event, or else the newest traced one, or else the newest.
func (b *Batch) lead() int {
	for _, fits := range []func(trace.SpanContext) bool{trace.SpanContext.IsSampled, trace.SpanContext.IsValid} {
		for i := range slices.Backward(b.events) {
			if fits(trace.SpanContextFromContext(b.sender(i))) {
				return i
			}
		}
	}
	return len(b.events) - 1
}

// link gives a link to each traced event, and in a small batch opens its span.
func (b *Batch) link() []trace.Link {
	links := make([]trace.Link, 0, len(b.events))
	for i := range b.events {
		if sender := trace.SpanContextFromContext(b.sender(i)); sender.IsValid() {
			links = append(links, trace.Link{SpanContext: sender})
			if len(b.events) <= smallBatch {
				b.open(i)
			}
		}
	}
	return links
}

// open gives the context of an event's own span, which it starts the first time.
// A sampler sees only the attributes that a span starts with.
func (b *Batch) open(i int, more ...attribute.KeyValue) context.Context {
	h, d := &b.events[i], &b.deliveries[i]
	if h.span == nil {
		_, h.span = b.telemetry.tracer.Start(b.sender(i), "process "+d.Record.Topic,
			trace.WithSpanKind(trace.SpanKindConsumer), trace.WithTimestamp(b.began),
			trace.WithAttributes(slices.Concat(b.labels(), d.attributes(), more)...))
	}
	return trace.ContextWithSpan(b.sender(i), h.span)
}

func (b *Batch) labels() []attribute.KeyValue {
	return b.telemetry.consuming("process", semconv.MessagingOperationTypeProcess, b.deliveries[0].Record.Topic)
}

// Duplicate notes that an event with the same id was applied before.
func (b *Batch) Duplicate(i int) { b.events[i].outcome = duplicate }

// Redelivered notes that the very record was handled before.
func (b *Batch) Redelivered(i int) { b.events[i].outcome = redelivered }

// Postpone notes that the events from an index on were not reached, and go to a later batch.
func (b *Batch) Postpone(from int) {
	for i := from; i < len(b.events); i++ {
		b.events[i].outcome = postponed
	}
}

// Rejected notes that an event was refused. Send its rejection, and log it,
// under the returned context, which continues the event's own trace.
func (b *Batch) Rejected(i int, fault *project.Fault) context.Context {
	h := &b.events[i]
	h.outcome, h.code = rejected, fault.Code
	ctx := withTrace(b.open(i))
	stage.Fail(h.span, fault)
	return ctx
}

// Published measures a plan that the broker has acknowledged. It takes in
// every event of which nothing else is noted before End.
func (b *Batch) Published(p *plan.Plan) {
	b.published = time.Now()
	m := b.telemetry.metrics
	algorithm, warm := stage.AlgorithmKey.String(p.Options.Algorithm), stage.WarmKey.Bool(p.Search.Warm)
	m.plans.Add(b.ctx, 1, metric.WithAttributes(warm))
	m.schedules.Add(b.ctx, p.Search.Schedules, metric.WithAttributes(algorithm))
	m.search.Record(b.ctx, float64(p.Search.ElapsedMS)/1000,
		metric.WithAttributes(algorithm, warm, stage.StoppedKey.String(p.Search.Stopped)))
	m.moved.Record(b.ctx, int64(len(p.Moved)))
	b.measureBudget(p)
}

// End closes the batch. An error means that its events will be handled again, and counted then.
func (b *Batch) End(err error) {
	b.telemetry.metrics.process.Record(b.ctx, time.Since(b.began).Seconds(), outcomeOf(b.labels(), err))
	if err == nil {
		b.count()
	}
	for _, h := range b.events {
		if h.span == nil || !h.span.IsRecording() {
			continue
		}
		if err == nil {
			h.span.SetAttributes(attribute.String("evenkeel.event.outcome", string(h.outcome)))
		}
		stage.Fail(h.span, err)
		h.span.End()
	}
}

func (b *Batch) count() {
	m, counts := b.telemetry.metrics, map[outcome]int64{}
	for i, h := range b.events {
		counts[h.outcome]++
		switch sent := b.deliveries[i].Record.Time; {
		case h.outcome == rejected:
			m.rejections.Add(b.ctx, 1, metric.WithAttributes(codeKey.String(string(h.code))))
		case h.outcome == applied && !b.published.IsZero() && sent.Unix() > 0:
			m.latency.Record(b.untraced, max(b.published.Sub(sent), 0).Seconds()) // a sender's clock may be ahead
		}
	}
	delete(counts, postponed)
	for outcome, count := range counts {
		m.consumed.Add(b.ctx, count, metric.WithAttributes(b.labels()...))
		m.events.Add(b.ctx, count, metric.WithAttributes(outcomeKey.String(string(outcome))))
	}
}
