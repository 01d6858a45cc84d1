package telemetry

import (
	"cmp"
	"context"
	"crypto/rand"
	"net/http"
	"os"
	"strings"

	"github.com/prometheus/client_golang/prometheus"
	"github.com/prometheus/client_golang/prometheus/collectors"
	"github.com/prometheus/client_golang/prometheus/promhttp"
	"go.opentelemetry.io/contrib/instrumentation/runtime"
	otelprometheus "go.opentelemetry.io/otel/exporters/prometheus"
	sdkmetric "go.opentelemetry.io/otel/sdk/metric"
	"go.opentelemetry.io/otel/sdk/resource"
	sdktrace "go.opentelemetry.io/otel/sdk/trace"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
)

func describe(ctx context.Context, options Options) *resource.Resource {
	process, err := resource.New(ctx,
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
	if err != nil {
		options.Log.Warn("a part of the resource was left out; check OTEL_RESOURCE_ATTRIBUTES", "error", err)
	}
	return process
}

// maxLinks lets a search link to every event of a large batch; the SDK keeps only 128.
const maxLinks = 1024

func newTracerProvider(process *resource.Resource, exporters []sdktrace.SpanExporter) *sdktrace.TracerProvider {
	limits := sdktrace.NewSpanLimits()
	if os.Getenv("OTEL_SPAN_LINK_COUNT_LIMIT") == "" {
		limits.LinkCountLimit = maxLinks
	}
	options := []sdktrace.TracerProviderOption{sdktrace.WithResource(process), sdktrace.WithRawSpanLimits(limits)}
	for _, exporter := range exporters {
		options = append(options, sdktrace.WithBatcher(exporter)) // drops spans when its queue is full, and never blocks
	}
	return sdktrace.NewTracerProvider(options...)
}

func newMeterProvider(process *resource.Resource, readers []sdkmetric.Reader) (*sdkmetric.MeterProvider, http.Handler, error) {
	registry := prometheus.NewRegistry()
	registry.MustRegister(collectors.NewProcessCollector(collectors.ProcessCollectorOpts{}))
	scraped, err := otelprometheus.New(otelprometheus.WithRegisterer(registry), otelprometheus.WithoutScopeInfo())
	if err != nil {
		return nil, nil, err
	}
	options := []sdkmetric.Option{sdkmetric.WithResource(process), sdkmetric.WithReader(scraped)}
	for _, reader := range readers {
		options = append(options, sdkmetric.WithReader(reader))
	}
	provider := sdkmetric.NewMeterProvider(options...)
	scrape := promhttp.HandlerFor(registry, promhttp.HandlerOpts{})
	return provider, scrape, runtime.Start(runtime.WithMeterProvider(provider))
}
