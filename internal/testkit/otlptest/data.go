package otlptest

import (
	"encoding/hex"
	"fmt"
	"iter"
	"strings"

	collectmetrics "go.opentelemetry.io/proto/otlp/collector/metrics/v1"
	collecttraces "go.opentelemetry.io/proto/otlp/collector/trace/v1"
	common "go.opentelemetry.io/proto/otlp/common/v1"
	metrics "go.opentelemetry.io/proto/otlp/metrics/v1"
	traces "go.opentelemetry.io/proto/otlp/trace/v1"
)

// Span is a received span, with ids in hexadecimal and values as text.
type Span struct {
	Service, Name, Kind string
	Trace, ID, Parent   string
	Links               []string // trace ids
	Attributes          map[string]string
	Failed              bool
}

// Point is one series of a metric. A histogram's value is its count.
type Point struct {
	Labels map[string]string
	Value  int64
}

// Sum adds up the points that have all the labels, which are written name=value.
func Sum(points []Point, labels ...string) int64 {
	var sum int64
	for _, point := range points {
		matches := true
		for _, label := range labels {
			name, value, _ := strings.Cut(label, "=")
			matches = matches && point.Labels[name] == value
		}
		if matches {
			sum += point.Value
		}
	}
	return sum
}

func spansOf(request *collecttraces.ExportTraceServiceRequest) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		for _, process := range request.ResourceSpans {
			service := text(process.Resource.Attributes)["service.name"]
			for _, scope := range process.ScopeSpans {
				for _, span := range scope.Spans {
					if !yield(spanOf(service, span)) {
						return
					}
				}
			}
		}
	}
}

func spanOf(service string, sent *traces.Span) Span {
	span := Span{
		Service: service, Name: sent.Name, Kind: strings.TrimPrefix(sent.Kind.String(), "SPAN_KIND_"),
		Trace: hex.EncodeToString(sent.TraceId), ID: hex.EncodeToString(sent.SpanId), Parent: hex.EncodeToString(sent.ParentSpanId),
		Attributes: text(sent.Attributes), Failed: sent.Status.GetCode() == traces.Status_STATUS_CODE_ERROR,
	}
	for _, link := range sent.Links {
		span.Links = append(span.Links, hex.EncodeToString(link.TraceId))
	}
	return span
}

func metricsOf(request *collectmetrics.ExportMetricsServiceRequest) map[string][]Point {
	byName := map[string][]Point{}
	for _, process := range request.ResourceMetrics {
		for _, scope := range process.ScopeMetrics {
			for _, metric := range scope.Metrics {
				byName[metric.Name] = pointsOf(metric)
			}
		}
	}
	return byName
}

func pointsOf(metric *metrics.Metric) []Point {
	var points []Point
	for _, point := range append(metric.GetSum().GetDataPoints(), metric.GetGauge().GetDataPoints()...) {
		points = append(points, Point{text(point.Attributes), point.GetAsInt()})
	}
	for _, point := range metric.GetHistogram().GetDataPoints() {
		points = append(points, Point{text(point.Attributes), int64(point.Count)})
	}
	return points
}

func text(attributes []*common.KeyValue) map[string]string {
	values := make(map[string]string, len(attributes))
	for _, attribute := range attributes {
		switch value := attribute.Value.Value.(type) {
		case *common.AnyValue_IntValue:
			values[attribute.Key] = fmt.Sprint(value.IntValue)
		case *common.AnyValue_DoubleValue:
			values[attribute.Key] = fmt.Sprint(value.DoubleValue)
		case *common.AnyValue_BoolValue:
			values[attribute.Key] = fmt.Sprint(value.BoolValue)
		default:
			values[attribute.Key] = attribute.Value.GetStringValue()
		}
	}
	return values
}
