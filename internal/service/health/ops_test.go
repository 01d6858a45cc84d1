package health_test

import (
	"context"
	"errors"
	"io"
	"net/http"
	"strings"
	"sync/atomic"
	"testing"

	"evenkeel/internal/service/health"
)

func listen(t *testing.T, options health.Options) string {
	t.Helper()
	server, err := health.Listen(t.Context(), "127.0.0.1:0", options)
	if err != nil {
		t.Fatal(err)
	}
	t.Cleanup(func() {
		if err := server.Close(); err != nil {
			t.Error(err)
		}
	})
	return server.Addr()
}

func expect(t *testing.T, url string, status int, text string) {
	t.Helper()
	response, err := http.Get("http://" + url)
	if err != nil {
		t.Fatal(err)
	}
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != status || !strings.Contains(string(body), text) {
		t.Errorf("%s: got %d %q (%v), want %d with %q", url, response.StatusCode, body, err, status, text)
	}
}

func pass(context.Context) error { return nil }

func TestReadinessFollowsItsChecksAndLivenessDoesNot(t *testing.T) {
	var away atomic.Bool
	addr := listen(t, health.Options{Ready: health.Checks{"redis": pass, "kafka": func(context.Context) error {
		if away.Load() {
			return errors.New("refused\nredis: forged")
		}
		return nil
	}}})
	expect(t, addr+"/readyz", http.StatusOK, "kafka: ok\nredis: ok\n")
	away.Store(true)
	expect(t, addr+"/readyz", http.StatusServiceUnavailable, `kafka: "refused\nredis: forged"`+"\nredis: ok\n")
	expect(t, addr+"/healthz", http.StatusOK, "ok")
}

func TestACheckThatHangsFailsAlone(t *testing.T) {
	t.Parallel()
	hang := func(context.Context) error { <-t.Context().Done(); return nil }
	results := health.Checks{"kafka": hang, "redis": pass}.Run(t.Context())
	if results["kafka"] == nil || results["redis"] != nil {
		t.Errorf("got %v, want only kafka to fail", results)
	}
}

func TestProfilesAreServedOnlyOnRequest(t *testing.T) {
	expect(t, listen(t, health.Options{})+"/debug/pprof/goroutine?debug=1", http.StatusNotFound, "")
	expect(t, listen(t, health.Options{Pprof: true})+"/debug/pprof/goroutine?debug=1", http.StatusOK, "goroutine profile")
}

func TestATakenPortIsAnError(t *testing.T) {
	if _, err := health.Listen(t.Context(), listen(t, health.Options{}), health.Options{}); err == nil {
		t.Error("two servers share a port")
	}
}

func TestProbeFindsAWildcardAddressOnLoopback(t *testing.T) {
	port := strings.TrimPrefix(listen(t, health.Options{Ready: health.Checks{"kafka": pass}}), "127.0.0.1")
	for _, host := range []string{"", "0.0.0.0", "[::]", "127.0.0.1"} {
		if report, err := health.Probe(t.Context(), host+port); err != nil || report != "kafka: ok" {
			t.Errorf("%s: got %q, %v", host+port, report, err)
		}
	}
}

func TestProbeSaysWhyTheServiceIsNotReady(t *testing.T) {
	addr := listen(t, health.Options{Ready: health.Checks{"consumer": func(context.Context) error { return errors.New("stalled") }}})
	if _, err := health.Probe(t.Context(), addr); err == nil || !strings.Contains(err.Error(), `consumer: "stalled"`) {
		t.Errorf("got %v", err)
	}
}

func TestAnAdvisoryCheckThatFailsOrHangsOnlyWarns(t *testing.T) {
	t.Parallel()
	addr := listen(t, health.Options{Ready: health.Checks{"kafka": pass}, Advisory: health.Checks{
		"redis":  func(context.Context) error { <-t.Context().Done(); return nil },
		"topics": func(context.Context) error { return errors.Join(errors.New("one"), errors.New("two")) },
	}})
	expect(t, addr+"/readyz", http.StatusOK, `kafka: ok
redis: warning: "no answer in time"
topics: warning: "one"
topics: warning: "two"
`)
}
