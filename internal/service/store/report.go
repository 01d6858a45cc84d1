package store

import (
	"context"
	"log/slog"
	"sync"
	"time"

	"evenkeel/internal/service/telemetry"
)

// quiet is the least time between two log lines about an absent dependency.
// In an outage every partition and every project fails at once.
const quiet = 5 * time.Second

// Reporter counts and logs the faults that the service outlives.
type Reporter struct {
	Telemetry *telemetry.Telemetry
	Logger    *slog.Logger

	logged sync.Map // telemetry.Trouble to time.Time
}

// NewReporter makes a Reporter. Nil arguments report nothing.
func NewReporter(t *telemetry.Telemetry, logger *slog.Logger) *Reporter {
	if t == nil {
		t = telemetry.Off()
	}
	if logger == nil {
		logger = slog.New(slog.DiscardHandler)
	}
	return &Reporter{Telemetry: t, Logger: logger}
}

// Trouble counts and logs one fault.
func (r *Reporter) Trouble(ctx context.Context, kind telemetry.Trouble, message string, args ...any) {
	r.Telemetry.Trouble(ctx, kind)
	level := slog.LevelError
	if kind == telemetry.Fenced || kind == telemetry.Repaired {
		level = slog.LevelInfo
	}
	r.Logger.Log(ctx, level, message, args...)
}

// Lost counts and logs what a log has lost.
func (r *Reporter) Lost(ctx context.Context, kind telemetry.Trouble, loss *Loss) {
	r.Telemetry.Lost(ctx, loss.Topic, loss.Records)
	r.Trouble(ctx, kind, string(loss.Cause), loss.Details()...)
}

// KafkaFailed reports a call that will be tried again.
func (r *Reporter) KafkaFailed(ctx context.Context, err error) {
	r.outage(ctx, telemetry.KafkaFailed, "a call to Kafka failed and will be tried again", err)
}

func (r *Reporter) outage(ctx context.Context, kind telemetry.Trouble, message string, err error) {
	r.Telemetry.Trouble(ctx, kind)
	if last, ok := r.logged.Load(kind); !ok || time.Since(last.(time.Time)) >= quiet {
		r.logged.Store(kind, time.Now())
		r.Logger.WarnContext(ctx, message, "error", err)
	}
}
