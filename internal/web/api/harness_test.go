package api

import (
	"bufio"
	"context"
	"encoding/json"
	"io"
	"log/slog"
	"net/http"
	"strings"
	"sync"
	"testing"

	"evenkeel/internal/testkit/readmodeltest"
	"evenkeel/internal/testkit/stacktest"
	"evenkeel/internal/web/readmodel"
)

const hut = `{"name":"Hut","calendar":{"start":"2027-03-01"},"resources":{"crew":{"capacity":2}},"tasks":{
	"dig":{"name":"Dig","duration":3,"demand":{"crew":2}},
	"roof":{"duration":4,"after":["dig"],"due":"2027-03-08"},
	"lift":{"duration":1,"demand":{"crew":3}}}}`

const longerDig = `{"tasks":{"dig":{"duration":5}}}`

var quiet = slog.New(slog.DiscardHandler)

// site is a server on loopback. Every answer that it gives a test is checked against the OpenAPI file.
type site struct {
	*readmodeltest.Fixture
	t      *testing.T
	url    string
	client *http.Client
}

func newSite(t *testing.T, token string) *site {
	t.Helper()
	t.Parallel()
	fixture := readmodeltest.New(t)
	return serve(t, fixture, fixture.Model, Settings{Token: token})
}

func serve(t *testing.T, fixture *readmodeltest.Fixture, b *readmodel.Model, settings Settings) *site {
	t.Helper()
	settings.Addr = "127.0.0.1:0"
	server, err := Listen(settings, b, quiet)
	if err != nil {
		t.Fatal(err)
	}
	var serving sync.WaitGroup
	serving.Go(func() {
		if err := server.Serve(t.Context()); err != nil {
			t.Error(err)
		}
	})
	t.Cleanup(serving.Wait)
	client := &http.Client{Transport: &http.Transport{}, Timeout: stacktest.Patience}
	return &site{Fixture: fixture, t: t, url: strings.TrimSuffix(server.URL(), "/"), client: client}
}

type answer struct {
	status int
	header http.Header
	body   string
}

// send takes headers as names and values in turn. The caller closes the body.
func (s *site) send(method, path string, headers ...string) *http.Response {
	s.t.Helper()
	response, err := s.client.Do(s.request(s.t.Context(), method, path, "", headers...))
	if err != nil {
		s.t.Fatal(err)
	}
	return response
}

func (s *site) request(ctx context.Context, method, path, body string, headers ...string) *http.Request {
	s.t.Helper()
	request, err := http.NewRequestWithContext(ctx, method, s.url+path, strings.NewReader(body))
	if err != nil {
		s.t.Fatal(err)
	}
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	return request
}

func (s *site) get(path string, status int, headers ...string) answer {
	s.t.Helper()
	return s.expect(s.request(s.t.Context(), http.MethodGet, path, "", headers...), status)
}

func (s *site) post(path, body string, status int, headers ...string) answer {
	s.t.Helper()
	return s.expect(s.request(s.t.Context(), http.MethodPost, path, body, append([]string{"Content-Type", jsonType}, headers...)...), status)
}

func (s *site) expect(request *http.Request, status int) answer {
	s.t.Helper()
	response, err := s.client.Do(request)
	if err != nil {
		s.t.Fatal(err)
	}
	path := request.URL.RequestURI()
	defer response.Body.Close()
	body, err := io.ReadAll(response.Body)
	if err != nil || response.StatusCode != status {
		s.t.Fatalf("%s %s: status %d, want %d: %.300s (%v)", request.Method, path, response.StatusCode, status, body, err)
	}
	got := answer{status, response.Header, string(body)}
	if strings.HasPrefix(path, "/api/") && !strings.Contains(got.body, `"no_route"`) {
		if err := openAPI().check(response.Request.URL.EscapedPath(), got); err != nil {
			s.t.Errorf("%s %s breaks the OpenAPI file: %v", request.Method, path, err)
		}
	}
	return got
}

func decode[T any](t *testing.T, text string) (value T) {
	t.Helper()
	if err := json.Unmarshal([]byte(text), &value); err != nil {
		t.Fatalf("%v in %.300s", err, text)
	}
	return value
}

// follow opens a stream, and returns the functions that read its next update and close it.
func (s *site) follow(query string) (next func() update, stop func()) {
	s.t.Helper()
	response := s.send(http.MethodGet, "/api/v1/updates"+query) //nolint:bodyclose // stop does
	stop = func() { response.Body.Close() }
	s.t.Cleanup(stop)
	if err := openAPI().check("/api/v1/updates", answer{status: response.StatusCode, header: response.Header}); err != nil {
		s.t.Fatal(err)
	}
	lines := bufio.NewScanner(response.Body)
	return func() update {
		s.t.Helper()
		for lines.Scan() {
			if data, ok := strings.CutPrefix(lines.Text(), "data: "); ok {
				if err := openAPI().validate("/components/schemas/Update", decode[any](s.t, data)); err != nil {
					s.t.Error(err)
				}
				return decode[update](s.t, data)
			}
		}
		s.t.Fatalf("the stream ended: %v", lines.Err())
		return update{}
	}, stop
}
