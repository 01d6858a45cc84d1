package telemetry

import (
	"context"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/propagation"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
	"go.opentelemetry.io/otel/trace"

	"evenkeel/internal/engine/stage"
	"evenkeel/internal/engine/stop"
)

// SliceOutcome is what came of one slice of a refinement.
type SliceOutcome string

// The outcomes of a slice.
const (
	SlicePublished   SliceOutcome = "published"
	SliceKept        SliceOutcome = "kept" // the published tasks are still near enough
	SliceInterrupted SliceOutcome = "interrupted"
	SliceFailed      SliceOutcome = "failed"
)

var sliceOutcomes = []SliceOutcome{SlicePublished, SliceKept, SliceInterrupted, SliceFailed}

// Refine opens the span of one slice. It begins a trace of its own, since the event's is long over, with a link
// to the trace in the headers of the plan. Its time counts in no metric of the searches for events.
func (t *Telemetry) Refine(ctx context.Context, id string, planned map[string]string) (_ context.Context, end func(SliceOutcome, error)) {
	cause := trace.LinkFromContext(propagation.TraceContext{}.Extract(ctx, propagation.MapCarrier(planned)))
	ctx, span := t.tracer.Start(ctx, "refine", trace.WithNewRoot(), trace.WithLinks(cause),
		trace.WithAttributes(semconv.CloudEventsEventSubject(stage.Text(id))))
	ctx, usage := stop.WithUsage(withTrace(ctx))
	return ctx, func(outcome SliceOutcome, err error) {
		t.metrics.slices.Add(ctx, 1, metric.WithAttributes(outcomeKey.String(string(outcome))))
		t.metrics.refining.Add(ctx, usage.Held().Seconds())
		span.SetAttributes(attribute.String("evenkeel.refinement.outcome", string(outcome)))
		stage.Fail(span, err)
		span.End()
	}
}

// ObserveRefinements reports how many projects wait for a slice, whenever metrics are read.
func (t *Telemetry) ObserveRefinements(waiting func() int64) error {
	return t.observe(t.metrics.unrefined, waiting)
}
