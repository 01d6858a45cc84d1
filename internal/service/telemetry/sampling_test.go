package telemetry

import (
	"slices"
	"testing"

	"go.opentelemetry.io/otel/attribute"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	"go.opentelemetry.io/otel/sdk/trace/tracetest"

	"evenkeel/internal/format/event"
)

// recordingSampler notes the attributes that it was shown, by span name.
type recordingSampler map[string][]attribute.KeyValue

func (s recordingSampler) ShouldSample(span sdktrace.SamplingParameters) sdktrace.SamplingResult {
	s[span.Name] = span.Attributes
	return sdktrace.SamplingResult{Decision: sdktrace.RecordAndSample}
}

func (recordingSampler) Description() string { return "recording" }

func TestASamplerSeesAllThatIsKnownWhenASpanStarts(t *testing.T) {
	shown, spans, traced := recordingSampler{}, tracetest.NewSpanRecorder(), Off()
	traced.tracer = sdktrace.NewTracerProvider(sdktrace.WithSampler(shown), sdktrace.WithSpanProcessor(spans)).Tracer("test")
	ctx, batch := traced.Process(t.Context(), []Delivery{{Record: event.Record{Topic: "in"}, Event: event.Event{Project: "bridge"}}})
	traced.Send(ctx, "out", []byte("bridge")).End(nil)
	batch.End(nil)

	if len(spans.Ended()) != 2 {
		t.Fatalf("%d spans ended, want 2", len(spans.Ended()))
	}
	for _, span := range spans.Ended() {
		for _, set := range span.Attributes() {
			if set.Key != "evenkeel.event.outcome" && !slices.Contains(shown[span.Name()], set) {
				t.Errorf("%s: the sampler did not see %s", span.Name(), set.Key)
			}
		}
	}
}
