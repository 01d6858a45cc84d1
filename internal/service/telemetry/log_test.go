package telemetry_test

import (
	"bytes"
	"encoding/json"
	"log/slog"
	"strings"
	"sync"
	"testing"

	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/testkit/otlptest"
)

func TestALogLineCarriesItsTrace(t *testing.T) {
	var written bytes.Buffer
	ctx, _ := telemetry.Off().Process(t.Context(), []telemetry.Delivery{delivery("traceparent", traceParent(1))})
	telemetry.NewLogger(&written, slog.LevelInfo, telemetry.JSON).With("project", "bridge").InfoContext(ctx, "planned")
	var line map[string]string
	if err := json.Unmarshal(written.Bytes(), &line); err != nil || line["trace_id"] != traceID(1) || line["project"] != "bridge" {
		t.Errorf("got %s (%v)", &written, err)
	}
}

func TestASenderCannotForgeALogLine(t *testing.T) {
	for _, format := range []telemetry.LogFormat{telemetry.JSON, telemetry.Text} {
		var written bytes.Buffer
		telemetry.NewLogger(&written, slog.LevelInfo, format).Info("planned", "project", "a\nlevel=ERROR \x1b[2J")
		if strings.Count(written.String(), "\n") != 1 || strings.Contains(written.String(), "\x1b") {
			t.Errorf("%s: got %q", format, &written)
		}
	}
}

func TestAMistypedCollectorHeaderIsReportedButNotQuoted(t *testing.T) {
	otlptest.Receive(t, "grpc")
	t.Setenv("OTEL_EXPORTER_OTLP_HEADERS", "Authorization: Bearer open-sesame")
	var written lockedBuffer
	started, err := telemetry.Start(t.Context(), telemetry.Options{Log: telemetry.NewLogger(&written, slog.LevelDebug, telemetry.JSON)})
	if err != nil {
		t.Fatal(err)
	}
	_ = started.Shutdown(t.Context())
	if log := written.String(); !strings.Contains(log, "parse headers") || strings.Contains(log, "open-sesame") {
		t.Errorf("got %s", log)
	}
}

// lockedBuffer is a log that the SDK's goroutines may write while a test reads it.
type lockedBuffer struct {
	mu      sync.Mutex
	written bytes.Buffer
}

func (b *lockedBuffer) Write(p []byte) (int, error) {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.written.Write(p)
}

func (b *lockedBuffer) String() string {
	b.mu.Lock()
	defer b.mu.Unlock()
	return b.written.String()
}
