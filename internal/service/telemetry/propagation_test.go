package telemetry_test

import (
	"strings"
	"testing"

	"evenkeel/internal/format/project"
	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/testkit/otlptest"
)

func withAttribute(d telemetry.Delivery, traceParent string) telemetry.Delivery {
	d.Event.TraceParent = traceParent
	return d
}

func TestAPlanContinuesItsSendersTrace(t *testing.T) {
	unsampled := strings.TrimSuffix(traceParent(2), "01") + "00"
	cases := map[string][]telemetry.Delivery{
		"header":                        {delivery("traceparent", traceParent(1))},
		"header in capitals":            {delivery("Traceparent", traceParent(1)+"\n")},
		"the last of two headers":       {delivery("traceparent", traceParent(2), "traceparent", traceParent(1))},
		"attribute":                     {withAttribute(delivery(), traceParent(1))},
		"header before attribute":       {withAttribute(delivery("traceparent", traceParent(1)), traceParent(2))},
		"attribute after a bad header":  {withAttribute(delivery("traceparent", "00-\xff"), traceParent(1))},
		"the newest of a batch":         {delivery("traceparent", traceParent(2)), delivery("traceparent", traceParent(1)), delivery()},
		"sampled before newer in batch": {delivery("traceparent", traceParent(1)), delivery("traceparent", unsampled)},
	}
	setUps := map[string]*telemetry.Telemetry{"off": telemetry.Off(), "no exporter": start(t)}
	otlptest.Receive(t, "grpc")
	setUps["exporting"] = start(t)
	for setUp, with := range setUps {
		for name, deliveries := range cases {
			if got := traceOf(t, handle(with, deliveries...)); got != traceID(1) {
				t.Errorf("%s, %s: the plan is in trace %s", setUp, name, got)
			}
		}
	}
}

func TestTraceStateAndBaggageTravelOn(t *testing.T) {
	headers := handle(start(t), delivery("traceparent", traceParent(1), "tracestate", "erp=7", "baggage", "site=north"))
	if header(headers, "tracestate") != "erp=7" || header(headers, "baggage") != "site=north" {
		t.Errorf("got %q", headers)
	}
}

func TestOtherPropagatorsCanBeChosen(t *testing.T) {
	t.Setenv("OTEL_PROPAGATORS", "b3")
	if got := header(handle(start(t), delivery("b3", traceID(1)+"-"+senderSpan+"-1")), "b3"); !strings.HasPrefix(got, traceID(1)) {
		t.Errorf("got %q", got)
	}
}

func TestARejectionContinuesItsOwnEventsTrace(t *testing.T) {
	with := start(t)
	_, batch := with.Process(t.Context(), []telemetry.Delivery{delivery("traceparent", traceParent(1)), delivery("traceparent", traceParent(2))})
	if got := traceOf(t, send(batch.Rejected(0, &project.Fault{Code: project.Cycle}), with)); got != traceID(1) {
		t.Errorf("the rejection is in trace %s", got)
	}
}

func TestWithNoTraceASampledOneStarts(t *testing.T) {
	with := start(t)
	first, second := header(send(t.Context(), with), "traceparent"), header(handle(with, delivery()), "traceparent")
	if first == second || !strings.HasSuffix(first, "-01") || !strings.HasSuffix(second, "-01") {
		t.Errorf("got %q and %q", first, second)
	}
}
