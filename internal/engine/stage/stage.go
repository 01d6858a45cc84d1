// Package stage opens a span for each stage of planning. It needs no set-up:
// a stage is traced only when its context is, and costs nothing otherwise.
package stage

import (
	"context"
	"errors"
	"strings"

	"go.opentelemetry.io/otel/attribute"
	"go.opentelemetry.io/otel/codes"
	semconv "go.opentelemetry.io/otel/semconv/v1.45.0"
	"go.opentelemetry.io/otel/trace"

	"evenkeel/internal/format/project"
)

// Scope names the instrumentation in every span and metric.
const Scope = "evenkeel"

// Name is the name of a stage's span.
type Name string

// The stages between an event and its plan, but for the search, which StartSearch opens.
const (
	Load      Name = "load"
	Restore   Name = "restore" // within Load, when the state has to come from Kafka
	Apply     Name = "apply"
	WarmStart Name = "warm start"
	Record    Name = "record"
)

// Span is an open stage.
type Span struct{ span trace.Span }

// Start opens a stage under the span in ctx.
func Start(ctx context.Context, name Name) (context.Context, Span) {
	ctx, span := child(ctx, string(name))
	return ctx, Span{span}
}

// End closes the stage, as failed unless err is nil.
func (s Span) End(err error) {
	Fail(s.span, err)
	s.span.End()
}

func child(ctx context.Context, name string, options ...trace.SpanStartOption) (context.Context, trace.Span) {
	parent := trace.SpanFromContext(ctx)
	if !parent.IsRecording() {
		return ctx, parent
	}
	return parent.TracerProvider().Tracer(Scope).Start(ctx, name, options...)
}

// Fail marks span as failed with err. A nil err leaves it alone.
func Fail(span trace.Span, err error) {
	if err != nil && span.IsRecording() {
		span.SetAttributes(ErrorType(err))
		span.SetStatus(codes.Error, Text(err.Error()))
	}
}

// ErrorType classifies err into few enough values to serve as a metric label.
func ErrorType(err error) attribute.KeyValue {
	var fault *project.Fault
	switch {
	case errors.As(err, &fault):
		return semconv.ErrorTypeKey.String(string(fault.Code))
	case errors.Is(err, context.DeadlineExceeded):
		return semconv.ErrorTypeKey.String("timeout")
	case errors.Is(err, context.Canceled):
		return semconv.ErrorTypeKey.String("cancelled")
	}
	return semconv.ErrorTypeOther
}

const maxTextBytes = 512

// Text makes a sender's text fit for a span. OTLP refuses a whole batch of
// spans over one byte that is not UTF-8, or over its size.
func Text(s string) string {
	if len(s) > maxTextBytes {
		s = s[:maxTextBytes] + "…"
	}
	return strings.ToValidUTF8(s, "\uFFFD")
}
