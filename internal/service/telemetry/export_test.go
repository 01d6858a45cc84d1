package telemetry_test

import (
	"errors"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"

	"evenkeel/internal/format/project"
	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/testkit/otlptest"
)

func TestASearchLinksToEveryEventOfALargeBatch(t *testing.T) {
	const events = 300
	receiver := otlptest.Receive(t, "grpc")
	handle(start(t), traced(events)...)
	links := await(t, receiver, "search", traceID(events)).Links
	if len(links) != events || links[0] != traceID(1) {
		t.Errorf("the search has %d links", len(links))
	}
	await(t, receiver, "process in", traceID(events))
	if spans := len(receiver.Spans()); spans != 3 {
		t.Errorf("the batch has %d spans, want only those of its lead, its search and its plan", spans)
	}
}

func TestARejectedEventHasItsOwnSpanEvenInALargeBatch(t *testing.T) {
	receiver := otlptest.Receive(t, "grpc")
	_, batch := start(t).Process(t.Context(), traced(50))
	batch.Rejected(0, &project.Fault{Code: project.Cycle})
	batch.End(nil)
	if span := await(t, receiver, "process in", traceID(1)); span.Parent != senderSpan || !span.Failed {
		t.Errorf("got %+v", span)
	}
}

func TestASendersBytesCannotSpoilAnExport(t *testing.T) {
	receiver := otlptest.Receive(t, "grpc")
	d := delivery("traceparent", traceParent(1))
	d.Record.Key = []byte("\xff\xfe" + strings.Repeat("é", 3<<20))
	d.Event.ID = "\xc3"
	_, batch := start(t).Process(t.Context(), []telemetry.Delivery{d})
	batch.Rejected(0, &project.Fault{Code: project.Malformed, Message: "bad \xff"})
	batch.End(nil)
	span := await(t, receiver, "process in", traceID(1))
	if !span.Failed || span.Attributes["error.type"] != "malformed" || len(span.Attributes["kafka.message.key"]) > 600 {
		t.Errorf("got %.2000v", span)
	}
}

func TestEventsAreCountedOnlyWhenTheirBatchSucceeds(t *testing.T) {
	receiver := otlptest.Receive(t, "http/protobuf")
	with := start(t)
	for _, err := range []error{errors.New("broker away"), nil} {
		_, batch := with.Process(t.Context(), []telemetry.Delivery{delivery(), delivery(), delivery(), delivery(), delivery()})
		batch.Postpone(4)
		batch.Duplicate(0)
		batch.Redelivered(1)
		batch.Rejected(2, &project.Fault{Code: project.Cycle})
		batch.End(err)
	}
	with.Restored(t.Context())
	eventually(t, "the metrics", func() bool { return otlptest.Sum(receiver.Metrics()["evenkeel.restores"]) == 1 })
	exports := receiver.Exports()
	eventually(t, "an export begun after all was counted", func() bool { return receiver.Exports() > exports })
	metrics := receiver.Metrics()
	for _, outcome := range []string{"applied", "duplicate", "redelivered", "rejected"} {
		if got := otlptest.Sum(metrics["evenkeel.events"], "outcome="+outcome); got != 1 {
			t.Errorf("%d events were %s, want 1", got, outcome)
		}
	}
	if got := otlptest.Sum(metrics["evenkeel.rejections"], "code=cycle"); got != 1 {
		t.Errorf("%d rejections, want 1", got)
	}
	if got := otlptest.Sum(metrics["messaging.process.duration"], "error.type=_OTHER"); got != 1 {
		t.Errorf("%d batches failed, want 1", got)
	}
}

func TestPrometheusSeesTheSameNamesWhateverItAccepts(t *testing.T) {
	with := start(t)
	handle(with, delivery())
	for _, accept := range []string{"", "text/plain;version=1.0.0;escaping=allow-utf-8"} {
		request, page := httptest.NewRequest(http.MethodGet, "/metrics", nil), httptest.NewRecorder()
		request.Header.Set("Accept", accept)
		with.MetricsHandler().ServeHTTP(page, request)
		for _, series := range []string{
			`evenkeel_plans_total{evenkeel_search_warm="false"} 1`, `evenkeel_plan_latency_seconds_count 1`,
			`evenkeel_rejections_total{code="cycle"} 0`, `evenkeel_troubles_total{kind="offsets_skipped"} 0`,
		} {
			if !strings.Contains(page.Body.String(), "\n"+series+"\n") {
				t.Errorf("accepting %q, %s is missing", accept, series)
			}
		}
	}
}
