package telemetry_test

import (
	"testing"

	"evenkeel/internal/testkit/otlptest"
)

// The receiver is in this process, so with export on the time includes its share.
func BenchmarkABatchOfAHundredTracedEvents(b *testing.B) {
	deliveries := traced(100)
	for _, exporter := range []string{"none", "otlp"} {
		b.Run(exporter, func(b *testing.B) {
			otlptest.Receive(b, "grpc")
			b.Setenv("OTEL_TRACES_EXPORTER", exporter)
			with := start(b)
			b.ReportAllocs()
			for b.Loop() {
				handle(with, deliveries...)
			}
		})
	}
}
