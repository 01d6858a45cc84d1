package store

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"evenkeel/internal/service/retry"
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
	r.Logger.Log(ctx, levelOf(kind), message, args...)
}

// Lost counts and logs what a log has lost.
func (r *Reporter) Lost(ctx context.Context, kind telemetry.Trouble, loss *Loss) {
	r.Telemetry.Lost(ctx, loss.Topic, loss.Records)
	r.Trouble(ctx, kind, string(loss.Cause), loss.Details()...)
}

// KafkaFailed reports a call that will be tried again.
func (r *Reporter) KafkaFailed(ctx context.Context, err error) {
	if errors.Is(err, retry.ErrRefused) {
		r.outage(ctx, telemetry.Refused, "Kafka refuses a call, and will until its ACLs or settings are changed", err)
	} else {
		r.outage(ctx, telemetry.KafkaFailed, "a call to Kafka failed and will be tried again", err)
	}
}

func (r *Reporter) outage(ctx context.Context, kind telemetry.Trouble, message string, err error) {
	r.Telemetry.Trouble(ctx, kind)
	if last, ok := r.logged.Load(kind); !ok || time.Since(last.(time.Time)) >= quiet {
		r.logged.Store(kind, time.Now())
		r.Logger.Log(ctx, levelOf(kind), message, "error", err)
	}
}

func levelOf(kind telemetry.Trouble) slog.Level {
	switch kind {
	case telemetry.Fenced, telemetry.Repaired:
		return slog.LevelInfo
	case telemetry.KafkaFailed, telemetry.RedisFailed:
		return slog.LevelWarn
	default:
		return slog.LevelError
	}
}
