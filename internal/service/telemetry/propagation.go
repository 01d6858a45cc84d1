package telemetry

import (
	"context"
	"crypto/rand"
	"strings"

	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"

	"evenkeel/internal/format/event"
)

// headerCarrier lets a propagator read and write Kafka headers.
type headerCarrier []event.Header

// Get takes the last header of a name, as Kafka's own clients do.
func (c *headerCarrier) Get(name string) string {
	return strings.TrimSpace(event.Record{Headers: *c}.Header(name))
}

func (c *headerCarrier) Set(name, value string) {
	*c = append(*c, event.Header{Key: name, Value: []byte(value)})
}

func (c *headerCarrier) Keys() []string {
	names := make([]string, len(*c))
	for i, header := range *c {
		names[i] = header.Key
	}
	return names
}

// senderContext continues the trace that a Kafka header names, or failing
// that, the one in the CloudEvents attribute.
func (t *Telemetry) senderContext(ctx context.Context, d *Delivery) context.Context {
	ctx = t.propagator.Extract(ctx, (*headerCarrier)(&d.Record.Headers))
	if d.Event.TraceParent == "" || trace.SpanContextFromContext(ctx).IsValid() {
		return ctx
	}
	return propagation.TraceContext{}.Extract(ctx, propagation.MapCarrier{
		"traceparent": d.Event.TraceParent,
		"tracestate":  d.Event.TraceState,
	})
}

// withTrace makes sure that ctx has a trace, so that logs and headers carry an
// id with no exporter too. It is marked sampled: an unsampled one would switch
// off tracing in every service downstream.
func withTrace(ctx context.Context) context.Context {
	if trace.SpanContextFromContext(ctx).IsValid() {
		return ctx
	}
	ids := trace.SpanContextConfig{TraceFlags: trace.FlagsSampled}
	_, _ = rand.Read(ids.TraceID[:]) // it never fails
	_, _ = rand.Read(ids.SpanID[:])
	return trace.ContextWithSpanContext(ctx, trace.NewSpanContext(ids))
}
