package api

import (
	"context"
	"errors"
	"fmt"
	"net/http"
	"strings"
	"sync"
	"testing"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/testkit/projecttest"
	"evenkeel/internal/testkit/readmodeltest"
	"evenkeel/internal/testkit/stacktest"
)

const (
	hutPath  = "/api/v1/projects/hut/"
	adoption = `{"version":1,"plan":0}`
)

// actionBodies has a sound body for each route that acts on the hut.
var actionBodies = map[string]string{
	hutPath + "what-if": longerDig, hutPath + "advice": "{}", hutPath + "adopt": adoption,
	"/page/what-if?id=hut": longerDig, "/page/advice?id=hut": "{}",
}

// actingSite has actions on, and the hut. Unless change says otherwise, searches are short and no event may be sent.
func actingSite(t *testing.T, token string, change func(*Actions)) *site {
	t.Helper()
	t.Parallel()
	options := project.DefaultOptions()
	options.MaxSchedules = 300
	actions := &Actions{
		Planner: replan.Planner{Defaults: options, Threads: 1}, Telemetry: telemetry.Off(),
		Population: func(context.Context, string) []byte { return nil },
		Submit: func(_ context.Context, e event.Event) error {
			t.Errorf("%s was sent", e.Type)
			return nil
		},
	}
	if change != nil {
		change(actions)
	}
	fixture := readmodeltest.New(t)
	s := serve(t, fixture, fixture.Model, Settings{Token: token, Actions: actions})
	s.define("hut", hut)
	return s
}

func (s *site) refuses(path, body string, status int, code string, headers ...string) (message string) {
	s.t.Helper()
	problem := decode[map[string]string](s.t, s.post(path, body, status, headers...).body)
	if problem["code"] != code {
		s.t.Errorf("POST %s gives %v, want the code %s", path, problem, code)
	}
	return problem["message"]
}

func TestWhatIfGivesThePlanOfTheEventAndChangesNothing(t *testing.T) {
	s := actingSite(t, "", nil)
	published := s.get(hutPath+"plan", http.StatusOK).body
	tried := decode[plan.Plan](t, s.post(hutPath+"what-if", longerDig, http.StatusOK).body)
	if tried.Version != 1 || tried.Events == nil || len(tried.Events) > 0 || tried.Moved["roof"].From != 3 || tried.Moved["roof"].To != 5 {
		t.Errorf("version %d, events %v, moved %v", tried.Version, tried.Events, tried.Moved)
	}
	if s.get(hutPath+"plan", http.StatusOK).body != published {
		t.Error("the published plan has changed")
	}
	drawn := decode[struct {
		Published struct{ Objectives plan.Objectives }
		Proposals []struct {
			View struct{ Objectives plan.Objectives }
		}
	}](t, s.post("/page/what-if?id=hut", longerDig, http.StatusOK).body)
	if drawn.Published.Objectives.End() != 7 || len(drawn.Proposals) != 1 || drawn.Proposals[0].View.Objectives != tried.Objectives {
		t.Errorf("the page gets %+v", drawn)
	}
	s.Apply("hut", event.ProjectChanged, longerDig)
	if real := decode[plan.Plan](t, s.get(hutPath+"plan", http.StatusOK).body); real.Objectives != tried.Objectives {
		t.Errorf("the event gives %v, the what-if gave %v", real.Objectives, tried.Objectives)
	}
}

func TestABadBodyGetsTheCodeAndMessageOfItsRejection(t *testing.T) {
	s := actingSite(t, "", nil)
	for _, c := range []struct{ route, body, code, words string }{
		{"what-if", `{"tasks":{"dig":{"duraton":5}}}`, "invalid", "tasks.dig.duraton"},
		{"what-if", `{"tasks":{"dig":{"after":["roof"]}}}`, "cycle", "dig"},
		{"what-if", `{"tasks":`, "malformed", ""},
		{"advice", `{"most":9}`, "invalid", "{}"},
		{"adopt", `{"version":1,"plan":-1}`, "invalid", "plan"},
	} {
		if message := s.refuses(hutPath+c.route, c.body, http.StatusUnprocessableEntity, c.code); !strings.Contains(message, c.words) {
			t.Errorf("%s: the message %q lacks %q", c.body, message, c.words)
		}
	}
	s.refuses(hutPath+"what-if", strings.Repeat(" ", maxPatchBytes)+"{}", http.StatusRequestEntityTooLarge, "too_large")
	s.refuses("/api/v1/projects/barn/what-if", "{}", http.StatusNotFound, "unknown_project")
	s.Apply("hut", event.ProjectClosed, "")
	s.refuses(hutPath+"adopt", adoption, http.StatusGone, "closed")
}

func TestAdviceComesWithThePublishedPlanAndItsPatchDoesWhatItSays(t *testing.T) {
	s := actingSite(t, "", nil)
	advised := decode[plan.Plan](t, s.post(hutPath+"advice", "{}", http.StatusOK).body)
	if advised.Version != 1 || advised.Objectives.Tardiness != "1" || len(advised.Advice) == 0 {
		t.Fatalf("version %d with %v and the advice %v", advised.Version, advised.Objectives, advised.Advice)
	}
	first := advised.Advice[0]
	tried := decode[plan.Plan](t, s.post(hutPath+"what-if", string(first.Patch), http.StatusOK).body)
	if first.Objectives.Tardiness != "0" || tried.Objectives.Tardiness != "0" {
		t.Errorf("%q promises %v and gives %v", first.Text, first.Objectives, tried.Objectives)
	}
	drawn := decode[struct{ Proposals []struct{ Text string } }](t, s.post("/page/advice?id=hut", "{}", http.StatusOK).body)
	if len(drawn.Proposals) != len(advised.Advice) || drawn.Proposals[0].Text != first.Text {
		t.Errorf("the page gets %v", drawn)
	}
}

func TestAdoptNamesTheEventThatItSentOrWhyItCouldNot(t *testing.T) {
	sent, failures := make(chan event.Event, 4), make(chan error, 1)
	s := actingSite(t, "", func(a *Actions) {
		a.Submit = func(_ context.Context, e event.Event) error { sent <- e; return <-failures }
	})
	failures <- nil
	named := decode[map[string]event.Identity](t, s.post(hutPath+"adopt", adoption, http.StatusAccepted).body)["event"]
	if e := <-sent; e.Type != event.PlanAdopted || e.Project != "hut" || string(e.Data) != adoption || named != (event.Identity{Source: e.Source, ID: e.ID}) {
		t.Errorf("sent %+v, and named %v", e, named)
	}
	for _, c := range []struct {
		cause       error
		status      int
		code, words string
	}{
		{retry.ErrRefused, http.StatusServiceUnavailable, "refused", "ACL that allows Write on the events topic"},
		{store.ErrTooLarge, http.StatusRequestEntityTooLarge, "too_large", "topic"},
		{errors.New("away"), http.StatusServiceUnavailable, "unavailable", "may or may not"},
	} {
		failures <- fmt.Errorf("broker-7: %w", c.cause)
		if message := s.refuses(hutPath+"adopt", adoption, c.status, c.code); !strings.Contains(message, c.words) || strings.Contains(message, "broker-7") {
			t.Errorf("%v gives %q", c.cause, message)
		}
	}
}

func TestActionsAreOffUnlessTurnedOn(t *testing.T) {
	s := newSite(t, "")
	s.define("hut", hut)
	for path, body := range actionBodies {
		if message := s.refuses(path, body, http.StatusForbidden, "actions_off"); !strings.Contains(message, "EVENKEEL_WEB_ACTIONS") {
			t.Errorf("%s does not name the setting: %s", path, message)
		}
	}
	if next, _ := s.follow(""); next().Actions {
		t.Error("the page is told that actions are on")
	}
}

func TestActionsNeedTheTokenJSONAndTheSameOrigin(t *testing.T) {
	s := actingSite(t, token, nil)
	signed := func(more ...string) []string { return append([]string{"Authorization", "Bearer " + token}, more...) }
	for path, body := range actionBodies {
		s.refuses(path, body, http.StatusUnauthorized, "unauthorized")
		s.refuses(path, body, http.StatusForbidden, "foreign_origin", signed("Sec-Fetch-Site", "cross-site")...)
		s.refuses(path, body, http.StatusForbidden, "foreign_origin", signed("Sec-Fetch-Site", "same-site")...)
		s.refuses(path, body, http.StatusForbidden, "foreign_origin", signed("Origin", "http://127.0.0.1:1")...)
		s.refuses(path, body, http.StatusForbidden, "foreign_origin", signed("Origin", "null")...)
		s.refuses(path, body, http.StatusForbidden, "foreign_host", signed("Host", "plans.example")...)
		s.refuses(path, body, http.StatusUnsupportedMediaType, "not_json", signed("Content-Type", "text/plain; application/json")...)
		for _, method := range []string{http.MethodOptions, http.MethodGet} {
			response := s.send(method, path, signed("Origin", "http://127.0.0.1:1")...)
			response.Body.Close()
			if response.StatusCode != http.StatusMethodNotAllowed || response.Header.Get("Allow") != "POST" || response.Header.Get("Access-Control-Allow-Origin") != "" {
				t.Errorf("%s %s: status %d with %v", method, path, response.StatusCode, response.Header)
			}
		}
	}
	s.post(hutPath+"what-if", longerDig, http.StatusOK, signed("Sec-Fetch-Site", "same-origin", "Origin", s.url)...)
}

func TestSearchesBeyondThePlacesGet429UntilOneIsAbandoned(t *testing.T) {
	searching := make(chan struct{}, maxActions)
	s := actingSite(t, "", func(a *Actions) {
		a.Population = func(context.Context, string) []byte { searching <- struct{}{}; return nil }
		a.Submit = func(context.Context, event.Event) error { return nil }
	})
	if next, _ := s.follow(""); !next().Actions {
		t.Error("the page is not told that actions are on")
	}
	s.define("large", string(projecttest.New(1, projecttest.Shape{Tasks: 200, Plain: true}).Definition()))
	const endless = `{"options":{"algorithm":"nsga2","max_schedules":1000000000}}`
	ctx, abandon := context.WithCancel(t.Context())
	var callers sync.WaitGroup
	for range maxActions {
		request := s.request(ctx, http.MethodPost, "/api/v1/projects/large/what-if", endless, "Content-Type", jsonType)
		callers.Go(func() {
			if response, err := s.client.Do(request); err == nil {
				response.Body.Close()
				t.Errorf("an endless search answers %d", response.StatusCode)
			}
		})
		<-searching
	}
	s.refuses(hutPath+"what-if", longerDig, http.StatusTooManyRequests, "busy")
	s.refuses(hutPath+"advice", "{}", http.StatusTooManyRequests, "busy")
	s.post(hutPath+"adopt", adoption, http.StatusAccepted)
	s.get(hutPath+"plan", http.StatusOK)

	abandon()
	callers.Wait()
	stacktest.Eventually(t, func() error {
		response, err := s.client.Do(s.request(t.Context(), http.MethodPost, hutPath+"what-if", longerDig, "Content-Type", jsonType))
		if err == nil && response.Body.Close() == nil && response.StatusCode != http.StatusOK {
			return fmt.Errorf("status %d", response.StatusCode)
		}
		return err
	})
}
