package telemetry

import (
	"context"
	"strconv"

	"go.opentelemetry.io/otel/metric"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
)

// Trouble is a fault that the service outlives, but that an operator should hear of.
type Trouble string

// The kinds of trouble.
const (
	KafkaFailed    Trouble = "kafka"           // a call failed and will be tried again
	RedisFailed    Trouble = "redis"           // likewise
	Refused        Trouble = "refused"         // the broker refuses a call until an operator acts
	PlanningFailed Trouble = "planning"        // a search panicked, or the verifier refused its schedule
	Fenced         Trouble = "fenced"          // another replica wrote the project first
	Repaired       Trouble = "repaired"        // a stale replica's late write was written over
	Oversized      Trouble = "oversized"       // the broker refused a record for its size
	UnreadableData Trouble = "unreadable"      // stored state is corrupt, or newer than this binary
	OffsetsSkipped Trouble = "offsets_skipped" // events were deleted before they were read
)

var troubles = []Trouble{KafkaFailed, RedisFailed, Refused, PlanningFailed, Fenced, Repaired, Oversized, UnreadableData, OffsetsSkipped}

// Trouble counts one fault. The caller logs its details.
func (t *Telemetry) Trouble(ctx context.Context, kind Trouble) {
	t.metrics.troubles.Add(ctx, 1, metric.WithAttributes(troubleKey.String(string(kind))))
}

// Restored counts one reading of a project's state from Kafka.
func (t *Telemetry) Restored(ctx context.Context) { t.metrics.restores.Add(ctx, 1) }

// ObserveLag reports the lag of each assigned partition of topic at every
// collection. lag must be quick and safe to call from any goroutine.
func (t *Telemetry) ObserveLag(topic string, lag func() map[int]int64) error {
	_, err := t.meter.RegisterCallback(func(_ context.Context, observer metric.Observer) error {
		for partition, records := range lag() {
			observer.ObserveInt64(t.metrics.lag, records, metric.WithAttributes(
				semconv.MessagingDestinationName(topic),
				semconv.MessagingDestinationPartitionID(strconv.Itoa(partition)),
				semconv.MessagingConsumerGroupName(t.group),
			))
		}
		return nil
	}, t.metrics.lag)
	return err
}

// ObserveQueue reports the bytes of records that are fetched but not yet handled.
func (t *Telemetry) ObserveQueue(bytes func() int64) error { return t.observe(t.metrics.queued, bytes) }

func (t *Telemetry) observe(gauge metric.Int64ObservableGauge, value func() int64) error {
	_, err := t.meter.RegisterCallback(func(_ context.Context, observer metric.Observer) error {
		observer.ObserveInt64(gauge, value())
		return nil
	}, gauge)
	return err
}

// ObserveReadiness reports which readiness checks pass at every collection.
func (t *Telemetry) ObserveReadiness(checks func(context.Context) map[string]error) error {
	_, err := t.meter.RegisterCallback(func(ctx context.Context, observer metric.Observer) error {
		for name, failure := range checks(ctx) {
			var passes int64
			if failure == nil {
				passes = 1
			}
			observer.ObserveInt64(t.metrics.ready, passes, metric.WithAttributes(checkKey.String(name)))
		}
		return nil
	}, t.metrics.ready)
	return err
}
