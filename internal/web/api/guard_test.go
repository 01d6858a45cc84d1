package api

import (
	"net"
	"net/http"
	"net/http/httptest"
	"strings"
	"testing"
)

const token = "correct-horse-battery"

func TestOnLoopbackOnlyALoopbackHostIsAnswered(t *testing.T) {
	s := newSite(t, "")
	for _, host := range []string{"localhost", "LOCALHOST:9000", "localhost.:80", "127.0.0.1:1", "[::1]:8080"} {
		s.get("/api/v1/projects", http.StatusOK, "Host", host)
	}
	for _, host := range []string{"plans.example", "localhost.example", "127.0.0.1.example:80"} {
		s.get("/api/v1/projects", http.StatusForbidden, "Host", host)
		s.get("/", http.StatusForbidden, "Host", host)
	}
}

func TestBeyondLoopbackATokenOrTheOptOutIsNeededAndAnyHostWillDo(t *testing.T) {
	if _, err := newGuard(Settings{}, net.IPv6unspecified); err == nil {
		t.Error("every plan would be open to anyone")
	}
	for _, settings := range []Settings{{Token: token}, {Public: true}} {
		g, err := newGuard(settings, net.IPv6unspecified)
		recorder := httptest.NewRecorder()
		g.checkHost(http.HandlerFunc(servePage)).ServeHTTP(recorder, httptest.NewRequest(http.MethodGet, "http://plans.example/", nil))
		if err != nil || recorder.Code != http.StatusOK {
			t.Errorf("%+v: status %d and %v", settings, recorder.Code, err)
		}
	}
}

func TestTheTokenCountsOnlyAsABearerHeader(t *testing.T) {
	s := newSite(t, token)
	s.get("/api/v1/projects", http.StatusOK, "Authorization", "bearer "+token)
	for _, header := range []string{"Bearer", "Bearer " + token + "x", "Bearer " + token[1:], "Basic " + token, token} {
		s.get("/api/v1/projects", http.StatusUnauthorized, "Authorization", header)
	}
	s.get("/api/v1/projects?token="+token, http.StatusUnauthorized)
}

func TestATokenThatNoHeaderCanCarryIsRefusedWithoutBeingShown(t *testing.T) {
	_, err := Listen(Settings{Addr: "127.0.0.1:0", Token: "pässword with spaces"}, nil, quiet)
	if err == nil || strings.Contains(err.Error(), "pässword") {
		t.Errorf("got %v", err)
	}
}

func TestThePageNeedsNoTokenHoldsNoDataAndAllowsOnlyItself(t *testing.T) {
	s := newSite(t, token)
	s.define("secret-project", hut)
	page := s.get("/", http.StatusOK)
	if strings.Contains(page.body, "secret-project") {
		t.Error("the page names a project")
	}
	policy := page.header.Get("Content-Security-Policy")
	for _, rule := range []string{"default-src 'none'", "script-src 'sha256-", "connect-src 'self'", "frame-ancestors 'none'", "trusted-types 'none'"} {
		if !strings.Contains(policy, rule) || strings.Contains(policy, "unsafe") {
			t.Errorf("the policy %q should have %q and nothing unsafe", policy, rule)
		}
	}
}

func TestNothingCanBeWritten(t *testing.T) {
	s := newSite(t, "")
	response := s.send(http.MethodPost, "/api/v1/projects")
	response.Body.Close()
	if response.StatusCode != http.StatusMethodNotAllowed || response.Header.Get("Allow") != "GET, HEAD" {
		t.Errorf("status %d with %v", response.StatusCode, response.Header)
	}
}
