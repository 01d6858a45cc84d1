package telemetry_test

import (
	"context"
	"fmt"
	"net/http"
	"net/http/httptest"
	"testing"

	"evenkeel/internal/engine/stage"
	"evenkeel/internal/testkit/otlptest"
)

func TestARequestIsTracedInItsCallersTraceAndCountedByItsStatus(t *testing.T) {
	receiver := otlptest.Receive(t, "http/protobuf")
	with := start(t)
	abandoned, abandon := context.WithCancel(t.Context())
	abandon()
	for status, c := range map[int]struct {
		ctx    context.Context
		answer func(http.ResponseWriter)
	}{
		200: {t.Context(), func(w http.ResponseWriter) { _, _ = w.Write([]byte("{}")) }},
		429: {t.Context(), func(w http.ResponseWriter) { w.WriteHeader(http.StatusTooManyRequests) }},
		499: {abandoned, func(http.ResponseWriter) {}},
		503: {t.Context(), func(w http.ResponseWriter) { w.WriteHeader(http.StatusServiceUnavailable) }},
	} {
		request := httptest.NewRequestWithContext(c.ctx, http.MethodPost, "/try/hut", nil)
		request.Header.Set("Traceparent", traceParent(status))
		with.Serving("/try/{project}", http.HandlerFunc(func(w http.ResponseWriter, r *http.Request) {
			_, span := stage.Start(r.Context(), stage.WarmStart)
			span.End(nil)
			c.answer(w)
		})).ServeHTTP(httptest.NewRecorder(), request)

		served, inner := await(t, receiver, "POST /try/{project}", traceID(status)), await(t, receiver, "warm start", traceID(status))
		if served.Parent != senderSpan || inner.Parent != served.ID || served.Failed != (status == 503) || served.Attributes["http.response.status_code"] != fmt.Sprint(status) {
			t.Errorf("%d: the span is %+v, with %+v under it", status, served, inner)
		}
	}
	expectScraped(t, with, `http_server_request_duration_seconds_count{http_request_method="POST",http_response_status_code="499",http_route="/try/{project}",url_scheme="http"} 1`)
}
