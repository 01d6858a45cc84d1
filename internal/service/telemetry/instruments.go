package telemetry

import (
	"context"
	"errors"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/semconv/v1.45.0/messagingconv"

	"evenkeel/internal/format/project"
)

// The labels of the service's own metrics. None grows with the number of projects.
const (
	outcomeKey = attribute.Key("outcome")
	codeKey    = attribute.Key("code")
	troubleKey = attribute.Key("kind")
	checkKey   = attribute.Key("check")
)

// The conventions' buckets end at 10 s; a backlog or a long budget goes beyond.
var seconds = metric.WithExplicitBucketBoundaries(
	0.005, 0.01, 0.025, 0.05, 0.075, 0.1, 0.25, 0.5, 0.75, 1, 1.25, 1.5, 2.5, 5, 7.5, 10, 30, 60, 300, 900)

type instruments struct {
	consumed, sent     metric.Int64Counter
	operation, process metric.Float64Histogram
	events, rejections metric.Int64Counter
	plans, schedules   metric.Int64Counter
	restores, troubles metric.Int64Counter
	lost, slices       metric.Int64Counter
	latency, search    metric.Float64Histogram
	moved              metric.Int64Histogram

	budgetWanted, budgetGranted, refining metric.Float64Counter

	lag, queued, ready, unrefined metric.Int64ObservableGauge
}

// described is how the semantic conventions define a metric.
type described interface {
	Name() string
	Unit() string
	Description() string
}

// factory makes instruments and gathers the errors.
type factory struct {
	meter metric.Meter
	err   error
}

func (f *factory) counter(name, unit, description string) metric.Int64Counter {
	made, err := f.meter.Int64Counter(name, metric.WithUnit(unit), metric.WithDescription(description))
	f.err = errors.Join(f.err, err)
	return made
}

func (f *factory) totalTime(name, description string) metric.Float64Counter {
	made, err := f.meter.Float64Counter(name, metric.WithUnit("s"), metric.WithDescription(description))
	f.err = errors.Join(f.err, err)
	return made
}

func (f *factory) duration(name, description string) metric.Float64Histogram {
	made, err := f.meter.Float64Histogram(name, metric.WithUnit("s"), metric.WithDescription(description), seconds)
	f.err = errors.Join(f.err, err)
	return made
}

func (f *factory) gauge(name, unit, description string) metric.Int64ObservableGauge {
	made, err := f.meter.Int64ObservableGauge(name, metric.WithUnit(unit), metric.WithDescription(description))
	f.err = errors.Join(f.err, err)
	return made
}

func newInstruments(meter metric.Meter) (instruments, error) {
	f := factory{meter: meter}
	counter := func(d described) metric.Int64Counter { return f.counter(d.Name(), d.Unit(), d.Description()) }
	duration := func(d described) metric.Float64Histogram { return f.duration(d.Name(), d.Description()) }
	moved, err := meter.Int64Histogram("evenkeel.plan.moved", metric.WithUnit("{task}"),
		metric.WithDescription("Tasks that a plan moved."),
		metric.WithExplicitBucketBoundaries(0, 1, 2, 5, 10, 25, 50, 100, 250, 1000, 5000))
	made := instruments{
		consumed:   counter(messagingconv.ClientConsumedMessages{}),
		sent:       counter(messagingconv.ClientSentMessages{}),
		operation:  duration(messagingconv.ClientOperationDuration{}),
		process:    duration(messagingconv.ProcessDuration{}),
		events:     f.counter("evenkeel.events", "{event}", "Events handled, by outcome."),
		rejections: f.counter("evenkeel.rejections", "{event}", "Events rejected, by code."),
		plans:      f.counter("evenkeel.plans", "{plan}", "Plans published, by warm or cold start."),
		schedules:  f.counter("evenkeel.search.schedules", "{schedule}", "Schedules decoded by searches."),
		restores:   f.counter("evenkeel.restores", "{restore}", "Times that a project's state was read from Kafka."),
		troubles:   f.counter("evenkeel.troubles", "{trouble}", "Faults that the service outlived, by kind."),
		lost:       f.counter("evenkeel.records.lost", "{record}", "Records that Kafka lost or deleted before they were read, by topic."),
		latency:    f.duration("evenkeel.plan.latency", "Time from an event's Kafka timestamp until its plan was published."),
		search:     f.duration("evenkeel.search.duration", "Time that a search took."),
		moved:      moved,
		lag:        f.gauge("evenkeel.consumer.lag", "{message}", "Records of an assigned partition that are not yet handled."),
		queued:     f.gauge("evenkeel.queue.size", "By", "Records that are fetched but not yet handled."),
		ready:      f.gauge("evenkeel.ready", "{check}", "1 while a readiness check passes, otherwise 0."),

		budgetWanted:  f.totalTime("evenkeel.search.budget.wanted", "Time on one core that searches were entitled to, and could use."),
		budgetGranted: f.totalTime("evenkeel.search.budget.granted", "The part of that time that they got."),

		slices:    f.counter("evenkeel.refinement.slices", "{slice}", "Slices of refinement, by outcome."),
		refining:  f.totalTime("evenkeel.refinement.time", "Time on idle cores that refinement used."),
		unrefined: f.gauge("evenkeel.refinement.waiting", "{project}", "Projects that wait for a slice of refinement."),
	}
	made.startAtZero()
	return made, errors.Join(f.err, err)
}

// startAtZero lets an alert see the first increase of a counter.
func (m instruments) startAtZero() {
	ctx := context.Background()
	m.restores.Add(ctx, 0)
	m.budgetWanted.Add(ctx, 0)
	m.budgetGranted.Add(ctx, 0)
	for _, code := range []project.Code{
		project.Malformed, project.Invalid, project.UnknownProject, project.UnknownReference, project.Cycle, project.TooLarge, project.Stale,
	} {
		m.rejections.Add(ctx, 0, metric.WithAttributes(codeKey.String(string(code))))
	}
	m.refining.Add(ctx, 0)
	for _, outcome := range sliceOutcomes {
		m.slices.Add(ctx, 0, metric.WithAttributes(outcomeKey.String(string(outcome))))
	}
	for _, kind := range troubles {
		m.troubles.Add(ctx, 0, metric.WithAttributes(troubleKey.String(string(kind))))
	}
}
