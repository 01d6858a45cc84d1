package telemetry_test

import (
	"context"
	"fmt"
	"os"
	"strings"
	"testing"
	"time"

	"evenkeel/internal/engine/stage"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/testkit/otlptest"
)

func TestMain(m *testing.M) {
	otlptest.ClearEnvironment()
	os.Exit(m.Run())
}

func start(t testing.TB) *telemetry.Telemetry {
	t.Helper()
	started, err := telemetry.Start(t.Context(), telemetry.Options{Group: "planners"})
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() { _ = started.Shutdown(t.Context()) })
	return started
}

func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for deadline := time.Now().Add(time.Minute); !holds(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			t.Fatalf("timed out waiting for %s", what)
		}
	}
}

// await waits for a span of the name in the trace.
func await(t *testing.T, receiver *otlptest.Receiver, name, trace string) (found otlptest.Span) {
	t.Helper()
	eventually(t, fmt.Sprintf("the span %q in trace %s", name, trace), func() bool {
		for _, found = range receiver.Spans() {
			if found.Name == name && found.Trace == trace {
				return true
			}
		}
		return false
	})
	return found
}

const senderSpan = "00f067aa0ba902b7"

func traceID(n int) string { return fmt.Sprintf("%032x", n) }

func traceParent(n int) string { return "00-" + traceID(n) + "-" + senderSpan + "-01" }

// delivery takes its headers as pairs of name and value.
func delivery(headers ...string) telemetry.Delivery {
	d := telemetry.Delivery{Record: event.Record{Topic: "in", Key: []byte("bridge"), Time: time.Now()}}
	for i := 0; i < len(headers); i += 2 {
		d.Record.Headers = append(d.Record.Headers, event.Header{Key: headers[i], Value: []byte(headers[i+1])})
	}
	return d
}

// traced gives deliveries in the traces 1 to count.
func traced(count int) (deliveries []telemetry.Delivery) {
	for n := range count {
		deliveries = append(deliveries, delivery("traceparent", traceParent(n+1)))
	}
	return deliveries
}

func header(headers []event.Header, name string) string {
	for _, h := range headers {
		if h.Key == name {
			return string(h.Value)
		}
	}
	return ""
}

// traceOf gives the trace that headers name.
func traceOf(t *testing.T, headers []event.Header) string {
	t.Helper()
	fields := strings.Split(header(headers, "traceparent"), "-")
	if len(fields) != 4 {
		t.Fatalf("no traceparent in %q", headers)
	}
	return fields[1]
}

func send(ctx context.Context, with *telemetry.Telemetry) []event.Header {
	sending := with.Send(ctx, "out", []byte("bridge"))
	sending.End(nil)
	return sending.Headers
}

// handle takes deliveries the way the service does, and gives the plan's headers.
func handle(with *telemetry.Telemetry, deliveries ...telemetry.Delivery) []event.Header {
	ctx, batch := with.Process(context.Background(), deliveries)
	defer batch.End(nil)
	found := &plan.Plan{}
	_, search := stage.StartSearch(ctx)
	search.End(found, nil)
	headers := send(ctx, with)
	batch.Published(found)
	return headers
}
