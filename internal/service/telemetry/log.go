package telemetry

import (
	"context"
	"io"
	"log/slog"
	"sync/atomic"
	"time"

	"github.com/go-logr/logr"
	"go.opentelemetry.io/otel"
	"go.opentelemetry.io/otel/trace"
)

// LogFormat is how log lines are written.
type LogFormat string

// The log formats. Both quote control characters, so a sender cannot forge a line.
const (
	JSON LogFormat = "json"
	Text LogFormat = "text"
)

// NewLogger writes structured lines. Those logged with a traced context
// (InfoContext and its kin) carry trace_id and span_id.
func NewLogger(w io.Writer, level slog.Leveler, format LogFormat) *slog.Logger {
	options := &slog.HandlerOptions{Level: level}
	if format == Text {
		return slog.New(traceIDs{slog.NewTextHandler(w, options)})
	}
	return slog.New(traceIDs{slog.NewJSONHandler(w, options)})
}

type traceIDs struct{ slog.Handler }

func (h traceIDs) Handle(ctx context.Context, line slog.Record) error {
	if span := trace.SpanContextFromContext(ctx); span.IsValid() {
		line = line.Clone()
		line.AddAttrs(slog.String("trace_id", span.TraceID().String()), slog.String("span_id", span.SpanID().String()))
	}
	return h.Handler.Handle(ctx, line)
}

func (h traceIDs) WithAttrs(attrs []slog.Attr) slog.Handler {
	return traceIDs{h.Handler.WithAttrs(attrs)}
}

func (h traceIDs) WithGroup(name string) slog.Handler { return traceIDs{h.Handler.WithGroup(name)} }

// logSDKErrors sends the SDK's complaints to log, failed exports at most once a minute.
func logSDKErrors(log *slog.Logger) {
	var last atomic.Int64
	otel.SetErrorHandler(otel.ErrorHandlerFunc(func(err error) {
		if minute := time.Now().Unix() / 60; last.Swap(minute) != minute {
			log.Warn("telemetry is being lost", "error", err)
		}
	}))
	otel.SetLogger(logr.FromSlogHandler(sdkComplaints{log.Handler()}))
}

// sdkComplaints keeps only the message of the SDK's own errors: their details
// quote the setting at fault, and OTEL_EXPORTER_OTLP_HEADERS holds credentials.
type sdkComplaints struct{ slog.Handler }

func (sdkComplaints) Enabled(_ context.Context, level slog.Level) bool {
	return level >= slog.LevelError
}

func (h sdkComplaints) Handle(ctx context.Context, line slog.Record) error {
	bare := slog.NewRecord(line.Time, slog.LevelWarn, settingIgnored, line.PC)
	bare.AddAttrs(slog.String("step", line.Message))
	return h.Handler.Handle(ctx, bare)
}
