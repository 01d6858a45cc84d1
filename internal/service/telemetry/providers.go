package telemetry

import (
	"cmp"
	"context"
	"crypto/rand"
	"fmt"
	"net/http"
	"os"
	"strings"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.opentelemetry.io/contrib/exporters/autoexport"
	"go.opentelemetry.io/contrib/instrumentation/runtime"
	otelprometheus "go.opentelemetry.io/otel/exporters/prometheus"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
)

// signal is a kind of telemetry, as the OTEL_* variables spell it.
type signal string

const (
	traces  signal = "TRACES"
	metrics signal = "METRICS"
)

// exported departs from the specification, whose default is to dial localhost
// and complain for ever when no collector is there.
func (s signal) exported() bool {
	if exporter := os.Getenv("OTEL_" + string(s) + "_EXPORTER"); exporter != "" {
		return exporter != "none"
	}
	return os.Getenv("OTEL_EXPORTER_OTLP_ENDPOINT") != "" || os.Getenv("OTEL_EXPORTER_OTLP_"+string(s)+"_ENDPOINT") != ""
}

func (s signal) wrongExporter(err error) error {
	return fmt.Errorf("OTEL_%s_EXPORTER or OTEL_EXPORTER_OTLP_PROTOCOL: %w", s, err)
}

func describe(ctx context.Context, options Options) (*resource.Resource, error) {
	return resource.New(ctx,
		resource.WithAttributes(
			semconv.ServiceName(cmp.Or(options.Service, "evenkeel")),
			semconv.ServiceVersion(options.Version),
			// Without it, the counters of all replicas would be one series.
			semconv.ServiceInstanceID(strings.ToLower(rand.Text())),
		),
		resource.WithHost(),
		resource.WithTelemetrySDK(),
		resource.WithFromEnv(),
	)
}

// maxLinks lets a search link to every event of a large batch; the SDK keeps only 128.
const maxLinks = 1024

func newTracerProvider(ctx context.Context, process *resource.Resource) (*sdktrace.TracerProvider, error) {
	exporter, err := autoexport.NewSpanExporter(ctx)
	if err != nil {
		return nil, traces.wrongExporter(err)
	}
	limits := sdktrace.NewSpanLimits()
	if os.Getenv("OTEL_SPAN_LINK_COUNT_LIMIT") == "" {
		limits.LinkCountLimit = maxLinks
	}
	return sdktrace.NewTracerProvider(
		sdktrace.WithResource(process),
		sdktrace.WithRawSpanLimits(limits),
		sdktrace.WithBatcher(exporter), // drops spans when its queue is full, and never blocks
	), nil
}

func newMeterProvider(ctx context.Context, process *resource.Resource) (*sdkmetric.MeterProvider, http.Handler, error) {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	scraped, err := otelprometheus.New(otelprometheus.WithRegisterer(registry), otelprometheus.WithoutScopeInfo())
	if err != nil {
		return nil, nil, err
	}
	options := []sdkmetric.Option{sdkmetric.WithResource(process), sdkmetric.WithReader(scraped)}
	if metrics.exported() {
		pushed, err := autoexport.NewMetricReader(ctx)
		if err != nil {
			return nil, nil, metrics.wrongExporter(err)
		}
		options = append(options, sdkmetric.WithReader(pushed))
	}
	provider := sdkmetric.NewMeterProvider(options...)
	scrape := promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
	return provider, scrape, runtime.Start(runtime.WithMeterProvider(provider))
}
