// Package telemetry traces, measures and logs the service through
// OpenTelemetry, set up by the standard OTEL_* variables.
package telemetry

import (
	"context"
	"errors"
	"fmt"
	"log/slog"
	"net/http"
	"os"
	"strings"
	"time"

	"go.opentelemetry.io/contrib/propagators/autoprop"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/metric"
	metricnoop "go.opentelemetry.io/otel/metric/noop"
	"go.opentelemetry.io/otel/propagation"
	"go.opentelemetry.io/otel/trace"
	tracenoop "go.opentelemetry.io/otel/trace/noop"
	"golang.org/x/sync/errgroup"

	"evenkeel/internal/engine/stage"
)

// FlushTimeout is the longest that Shutdown waits for a collector.
const FlushTimeout = 2 * time.Second

const settingIgnored = "an OTEL_* setting was ignored"

// Options describe the process. OTEL_SERVICE_NAME and OTEL_RESOURCE_ATTRIBUTES override them.
type Options struct {
	Service string       // "evenkeel" if empty
	Version string       // of the binary
	Group   string       // the consumer group, if any
	Log     *slog.Logger // hears of ignored settings and failed exports
}

// Telemetry is one process's spans and metrics. It is safe for concurrent use,
// and no method but Shutdown ever waits for a collector.
type Telemetry struct {
	group      string
	tracer     trace.Tracer
	propagator propagation.TextMapPropagator
	meter      metric.Meter
	metrics    instruments
	scrape     http.Handler
	flushes    []func(context.Context) error
}

// Off records nothing, but still hands trace context on from events to plans.
func Off() *Telemetry {
	t := &Telemetry{
		tracer:     tracenoop.Tracer{},
		propagator: propagation.NewCompositeTextMapPropagator(propagation.TraceContext{}, propagation.Baggage{}),
		meter:      metricnoop.Meter{},
		scrape:     http.NotFoundHandler(),
	}
	t.metrics, _ = newInstruments(t.meter) // the no-op meter never fails
	return t
}

// Start sets telemetry up from the environment. Unless an OTEL_* variable names
// an endpoint or an exporter, nothing is exported and nothing is dialled. A
// wrong variable is logged and ignored.
func Start(ctx context.Context, options Options) (*Telemetry, error) {
	t := Off()
	t.group = options.Group
	if options.Log != nil {
		logSDKErrors(options.Log)
		// What the SDK complains of before any export is a setting, and each deserves its line.
		defer otel.SetErrorHandler(otel.GetErrorHandler())
		otel.SetErrorHandler(otel.ErrorHandlerFunc(func(err error) { options.Log.Warn(settingIgnored, "error", err) }))
	} else {
		options.Log = slog.New(slog.DiscardHandler)
	}
	t.propagator = autoprop.NewTextMapPropagator()
	if strings.EqualFold(os.Getenv("OTEL_SDK_DISABLED"), "true") {
		return t, nil
	}
	if err := t.startProviders(ctx, options); err != nil {
		return nil, errors.Join(err, t.Shutdown(ctx))
	}
	return t, nil
}

func (t *Telemetry) startProviders(ctx context.Context, options Options) error {
	process := describe(ctx, options)
	meters, scrape, err := newMeterProvider(process, metricReaders(ctx, options.Log))
	if err != nil {
		return err
	}
	t.flushes = append(t.flushes, meters.Shutdown)
	t.meter, t.scrape = meters.Meter(stage.Scope), scrape
	if t.metrics, err = newInstruments(t.meter); err != nil {
		return err
	}
	if exporters := spanExporters(ctx, options.Log); len(exporters) > 0 {
		tracers := newTracerProvider(process, exporters)
		t.flushes = append(t.flushes, tracers.Shutdown)
		t.tracer = tracers.Tracer(stage.Scope)
	}
	return nil
}

// MetricsHandler serves the metrics to Prometheus.
func (t *Telemetry) MetricsHandler() http.Handler { return t.scrape }

// Shutdown exports what is still queued, for at most FlushTimeout, even if ctx
// has ended. Its error means only that some telemetry was lost.
func (t *Telemetry) Shutdown(ctx context.Context) error {
	ctx, cancel := context.WithTimeout(context.WithoutCancel(ctx), FlushTimeout)
	defer cancel()
	var flushing errgroup.Group
	for _, flush := range t.flushes {
		flushing.Go(func() error { return flush(ctx) })
	}
	done := make(chan error, 1)
	go func() { done <- flushing.Wait() }()
	// An exporter in mid-call keeps its own, longer, time-out.
	select {
	case err := <-done:
		return err
	case <-ctx.Done():
		return fmt.Errorf("flushing telemetry: %w", ctx.Err())
	}
}
