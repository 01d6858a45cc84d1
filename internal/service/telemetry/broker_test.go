package telemetry_test

import (
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
	"time"

	"evenkeel/internal/service/telemetry"
)

func expectScraped(t *testing.T, from *telemetry.Telemetry, lines ...string) {
	t.Helper()
	page := httptest.NewRecorder()
	from.MetricsHandler().ServeHTTP(page, httptest.NewRequest(http.MethodGet, "/", nil))
	for _, line := range lines {
		if !strings.Contains(page.Body.String(), "\n"+line+"\n") {
			t.Errorf("/metrics lacks %s", line)
		}
	}
}

func TestLostRecordsAndThrottlingAreServed(t *testing.T) {
	with := start(t)
	with.Lost(t.Context(), "in", 10)
	if err := with.ObserveThrottle(func() time.Duration { return 1500 * time.Millisecond }); err != nil {
		t.Fatal(err)
	}
	expectScraped(t, with, `evenkeel_records_lost_total{messaging_destination_name="in"} 10`, "evenkeel_kafka_throttled_seconds_total 1.5")
}
