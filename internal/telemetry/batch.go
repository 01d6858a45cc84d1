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

	"evenkeel/internal/event"
	"evenkeel/internal/plan"
	"evenkeel/internal/project"
	"evenkeel/internal/telemetry/stage"
)

// Delivery is a record, with as much of its event as could be read.
type Delivery struct {
	Record event.Record
	Event  event.Event
}

// Batch traces and measures events of one project that are handled together.
// Its methods take an event's index among the deliveries. It is not safe for concurrent use.
//
// The conventions let only a single message be a span's parent. So each traced
// event gets a consumer span of its own, in its sender's trace. The shared work
// hangs under one of them, the lead, and the search links to all.
type Batch struct {
	telemetry *Telemetry
	ctx       context.Context
	topic     string
	began     time.Time
	published time.Time
	events    []handling
}

type handling struct {
	sender  context.Context
	span    trace.Span // nil if the event is neither traced nor the lead
	sent    time.Time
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
	b := &Batch{telemetry: t, topic: deliveries[0].Record.Topic, began: time.Now(), events: make([]handling, len(deliveries))}
	untraced := trace.ContextWithSpanContext(ctx, trace.SpanContext{})
	var links []trace.Link
	for i, d := range deliveries {
		b.events[i] = handling{sender: t.senderContext(untraced, d), sent: d.Record.Time, outcome: applied}
		if sender := trace.SpanContextFromContext(b.events[i].sender); sender.IsValid() {
			links = append(links, trace.Link{SpanContext: sender})
			b.open(i, d)
		}
	}
	lead := b.lead()
	if b.events[lead].span == nil {
		b.open(lead, deliveries[lead])
	}
	b.events[lead].span.SetAttributes(attribute.Int("evenkeel.batch.events", len(deliveries)))
	b.ctx = stage.Serving(withTrace(b.events[lead].context()), links)
	return b.ctx, b
}

func (b *Batch) labels() []attribute.KeyValue {
	return b.telemetry.consuming("process", semconv.MessagingOperationTypeProcess, b.topic)
}

var consumerSpan = trace.WithSpanKind(trace.SpanKindConsumer)

func (b *Batch) open(i int, d Delivery) {
	_, span := b.telemetry.tracer.Start(b.events[i].sender, "process "+b.topic, consumerSpan)
	b.events[i].span = span
	if span.IsRecording() {
		span.SetAttributes(append(b.labels(),
			semconv.MessagingDestinationPartitionID(strconv.Itoa(d.Record.Partition)),
			semconv.KafkaOffsetKey.Int64(d.Record.Offset),
			semconv.KafkaMessageKeyKey.String(stage.Text(string(d.Record.Key))),
			semconv.CloudEventsEventID(stage.Text(d.Event.ID)),
			semconv.CloudEventsEventSource(stage.Text(d.Event.Source)),
			semconv.CloudEventsEventType(stage.Text(string(d.Event.Type))),
			semconv.CloudEventsEventSubject(stage.Text(d.Event.Project)),
		)...)
	}
}

// lead picks the newest sampled event, or else the newest traced one, or else the newest.
func (b *Batch) lead() int {
	for _, fits := range []func(trace.SpanContext) bool{trace.SpanContext.IsSampled, trace.SpanContext.IsValid} {
		for i, h := range slices.Backward(b.events) {
			if h.span != nil && fits(h.span.SpanContext()) {
				return i
			}
		}
	}
	return len(b.events) - 1
}

func (h handling) context() context.Context { return trace.ContextWithSpan(h.sender, h.span) }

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
	if h.span == nil || !h.span.SpanContext().IsValid() {
		return b.ctx
	}
	stage.Fail(h.span, fault)
	return h.context()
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
	for _, h := range b.events {
		counts[h.outcome]++
		switch {
		case h.outcome == rejected:
			m.rejections.Add(b.ctx, 1, metric.WithAttributes(codeKey.String(string(h.code))))
		case h.outcome == applied && !b.published.IsZero() && h.sent.Unix() > 0:
			m.latency.Record(b.ctx, max(b.published.Sub(h.sent), 0).Seconds()) // a sender's clock may be ahead
		}
	}
	delete(counts, postponed)
	for outcome, count := range counts {
		m.consumed.Add(b.ctx, count, metric.WithAttributes(b.labels()...))
		m.events.Add(b.ctx, count, metric.WithAttributes(outcomeKey.String(string(outcome))))
	}
}
