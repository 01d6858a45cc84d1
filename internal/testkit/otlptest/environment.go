package otlptest

import (
	"os"
	"strings"
	"testing"
)

// ClearEnvironment drops a developer's own OTEL_* variables, so that nothing reaches their collector.
func ClearEnvironment() {
	for _, variable := range os.Environ() {
		if name, _, _ := strings.Cut(variable, "="); strings.HasPrefix(name, "OTEL_") {
			_ = os.Unsetenv(name) // it fails only for a name that is not valid
		}
	}
}

// PointAt sets the process's OTEL_* variables for quick exports to endpoint, until the test ends.
func PointAt(t testing.TB, endpoint, protocol string) {
	t.Setenv("OTEL_EXPORTER_OTLP_ENDPOINT", endpoint)
	t.Setenv("OTEL_EXPORTER_OTLP_PROTOCOL", protocol)
	t.Setenv("OTEL_BSP_SCHEDULE_DELAY", "20")
	t.Setenv("OTEL_METRIC_EXPORT_INTERVAL", "100")
}

// Receive points the process at a new receiver, until the test ends.
func Receive(t testing.TB, protocol string) *Receiver {
	receiver := Listen(protocol)
	t.Cleanup(receiver.Close)
	PointAt(t, receiver.Endpoint(), protocol)
	return receiver
}
