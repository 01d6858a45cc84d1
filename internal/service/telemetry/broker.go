package telemetry

import (
	"context"
	"time"

	"go.opentelemetry.io/otel/metric"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
)

// Lost counts records of a topic that Kafka lost or deleted before they were read.
// Call it with 0 at start-up, so that an alert sees the first increase.
func (t *Telemetry) Lost(ctx context.Context, topic string, records int64) {
	t.metrics.lost.Add(ctx, records, metric.WithAttributes(semconv.MessagingDestinationName(topic)))
}

// ObserveThrottle reports for how long, in all, some broker has throttled the replica.
func (t *Telemetry) ObserveThrottle(total func() time.Duration) error {
	_, err := t.meter.Float64ObservableCounter("evenkeel.kafka.throttled", metric.WithUnit("s"),
		metric.WithDescription("Time for which some broker throttled the replica."),
		metric.WithFloat64Callback(func(_ context.Context, observer metric.Float64Observer) error {
			observer.Observe(total().Seconds())
			return nil
		}))
	return err
}
