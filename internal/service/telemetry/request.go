package telemetry

import (
	"net/http"
	"strconv"
	"time"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	"go.opentelemetry.io/otel/metric"
	"go.opentelemetry.io/otel/propagation"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
	"go.opentelemetry.io/otel/semconv/v1.45.0/httpconv"
	"go.opentelemetry.io/otel/trace"
)

// statusAbandoned is what proxies log for a client that left before its answer.
const statusAbandoned = 499

// Serving traces and measures the POST requests of one route, in the caller's trace if there is one.
func (t *Telemetry) Serving(route string, next http.Handler) http.Handler {
	convention := httpconv.ServerRequestDuration{}
	durations := (&factory{meter: t.meter}).duration(convention.Name(), convention.Description()) // fails only for a bad name
	return http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
		labels := []attribute.KeyValue{semconv.HTTPRequestMethodPost, semconv.HTTPRoute(route), semconv.URLScheme("http")}
		ctx, span := t.tracer.Start(t.propagator.Extract(r.Context(), propagation.HeaderCarrier(r.Header)), "POST "+route,
			trace.WithSpanKind(trace.SpanKindServer), trace.WithAttributes(labels...))
		began, answer := time.Now(), &statusWriter{ResponseWriter: w}
		defer func() {
			status := answer.status
			if status == 0 && ctx.Err() != nil {
				status = statusAbandoned
			} else if status == 0 { // the handler panicked
				status = http.StatusInternalServerError
			}
			if labels = append(labels, semconv.HTTPResponseStatusCode(status)); status >= http.StatusInternalServerError {
				labels = append(labels, semconv.ErrorTypeKey.String(strconv.Itoa(status)))
				span.SetStatus(codes.Error, "")
			}
			durations.Record(ctx, time.Since(began).Seconds(), metric.WithAttributes(labels...))
			span.SetAttributes(labels...)
			span.End()
		}()
		next.ServeHTTP(answer, r.WithContext(withTrace(ctx)))
	})
}

// statusWriter notes the status that a handler writes.
type statusWriter struct {
	http.ResponseWriter
	status int
}

func (w *statusWriter) WriteHeader(status int) {
	w.status = status
	w.ResponseWriter.WriteHeader(status)
}

func (w *statusWriter) Write(body []byte) (int, error) {
	if w.status == 0 {
		w.status = http.StatusOK
	}
	return w.ResponseWriter.Write(body)
}

// Unwrap lets an http.ResponseController reach the connection.
func (w *statusWriter) Unwrap() http.ResponseWriter { return w.ResponseWriter }
