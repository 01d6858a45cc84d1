package telemetry

import (
	"context"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
	"go.opentelemetry.io/otel/trace"

	"evenkeel/internal/engine/stage"
	"evenkeel/internal/format/event"
)

// Sending is one record on its way to Kafka.
type Sending struct {
	// Headers carry the trace on; add them to the record.
	Headers []event.Header

	telemetry *Telemetry
	ctx       context.Context
	span      trace.Span
	topic     string
	began     time.Time
}

// Send opens the producer span of one record. With no trace in ctx it starts one.
func (t *Telemetry) Send(ctx context.Context, topic string, key []byte) *Sending {
	ctx, span := t.tracer.Start(ctx, "send "+topic, trace.WithSpanKind(trace.SpanKindProducer),
		trace.WithAttributes(operation("send", semconv.MessagingOperationTypeSend, topic)...),
		trace.WithAttributes(semconv.KafkaMessageKey(stage.Text(string(key)))))
	s := &Sending{telemetry: t, ctx: withTrace(ctx), span: span, topic: topic, began: time.Now()}
	t.propagator.Inject(s.ctx, (*headerCarrier)(&s.Headers))
	return s
}

// End closes the span once the broker has answered.
func (s *Sending) End(err error) {
	labels := outcomeOf(operation("send", semconv.MessagingOperationTypeSend, s.topic), err)
	s.telemetry.metrics.sent.Add(s.ctx, 1, labels)
	s.telemetry.metrics.operation.Record(s.ctx, time.Since(s.began).Seconds(), labels)
	stage.Fail(s.span, err)
	s.span.End()
}

// Committed measures one commit of offsets. A commit covers many traces, so it has no span.
func (t *Telemetry) Committed(ctx context.Context, topic string, took time.Duration, err error) {
	labels := t.consuming("commit", semconv.MessagingOperationTypeSettle, topic)
	t.metrics.operation.Record(ctx, took.Seconds(), outcomeOf(labels, err))
}

// olderSystemName is the name before version 1.45 of the conventions, which backends still look for.
var olderSystemName = attribute.String("messaging.system", "kafka")

func operation(name string, kind attribute.KeyValue, topic string) []attribute.KeyValue {
	return []attribute.KeyValue{
		semconv.MessagingSystemNameKafka, olderSystemName,
		semconv.MessagingOperationName(name), kind, semconv.MessagingDestinationName(topic),
	}
}

func (t *Telemetry) consuming(name string, kind attribute.KeyValue, topic string) []attribute.KeyValue {
	return append(operation(name, kind, topic), semconv.MessagingConsumerGroupName(t.group))
}

func outcomeOf(labels []attribute.KeyValue, err error) metric.MeasurementOption {
	if err != nil {
		labels = append(labels, stage.ErrorType(err))
	}
	return metric.WithAttributes(labels...)
}
