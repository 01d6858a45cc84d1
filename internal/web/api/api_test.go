package api

import (
	"compress/gzip"
	"encoding/json"
	"io"
	"net/http"
	"net/url"
	"strings"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/testkit/projecttest"
	"evenkeel/internal/web/readmodel"
	"evenkeel/internal/web/view"
)

func (s *site) define(id, document string) {
	s.t.Helper()
	s.Apply(id, event.ProjectDefined, document)
}

func TestThePlanIsThePublishedDataAndTheDocumentHasTheChanges(t *testing.T) {
	s := newSite(t, "")
	s.define("hut", hut)
	message := s.Apply("hut", event.ProjectChanged, longerDig).Message
	published := decode[struct{ Data json.RawMessage }](t, string(message)).Data
	if got := s.get("/api/v1/projects/hut/plan", http.StatusOK).body; got != string(published) {
		t.Errorf("the plan is %s, but %s was published", got, published)
	}
	document := decode[struct {
		Tasks map[string]struct{ Duration int }
	}](t, s.get("/api/v1/projects/hut/document", http.StatusOK).body)
	if document.Tasks["dig"].Duration != 5 {
		t.Errorf("the document is %+v", document)
	}
}

func TestRandomProjectsAnswerAsDescribed(t *testing.T) {
	s := newSite(t, "")
	for seed := range uint64(10) {
		source := projecttest.New(seed, projecttest.Shape{Tasks: 8, Resources: 2})
		s.define("p", string(source.Definition()))
		s.Apply("p", event.ProjectChanged, string(source.Change()))
		for _, part := range []string{"", "/document", "/plan.csv"} {
			s.get("/api/v1/projects/p"+part, http.StatusOK)
		}
		p := decode[plan.Plan](t, s.get("/api/v1/projects/p/plan", http.StatusOK).body)
		if v := decode[view.View](t, s.get("/page/view?id=p", http.StatusOK).body); v.Version != p.Version || len(v.Tasks) != len(p.Tasks)+len(p.Blocked) {
			t.Errorf("seed %d: the view has version %d and %d tasks", seed, v.Version, len(v.Tasks))
		}
	}
}

func TestAnETagHoldsOnEveryReplicaUntilTheNextVersion(t *testing.T) {
	s := newSite(t, "")
	s.define("hut", hut)
	const path = "/api/v1/projects/hut/plan"
	tag := s.get(path, http.StatusOK).header.Get("ETag")
	other := serve(t, s.Fixture, s.Run(s.NewModel()), Settings{})
	reads := s.Store.Reads()
	for _, given := range []string{tag, `"other", ` + tag, strings.TrimPrefix(tag, "W/"), "*"} {
		other.get(path, http.StatusNotModified, "If-None-Match", given)
	}
	if s.Store.Reads() != reads {
		t.Error("an unchanged plan was fetched")
	}
	s.Apply("hut", event.ProjectChanged, longerDig)
	if got := s.get(path, http.StatusOK, "If-None-Match", tag); got.header.Get("ETag") == tag || decode[plan.Plan](t, got.body).Version != 2 {
		t.Errorf("after a change: %s under %s", got.body, got.header.Get("ETag"))
	}
}

func TestAnyIDReachesItsProject(t *testing.T) {
	s := newSite(t, "")
	for _, id := range []string{"a/b", "/", "a//b/../plan", "v1.2", "plan.csv", ".", "..", "-", "a b+c%2F?#&\"", "橋/Brücke 🌉"} {
		s.define(id, hut)
		escaped := strings.ReplaceAll(url.PathEscape(id), ".", "%2E")
		for _, route := range []string{escaped + "%s", "-%s?id=" + url.QueryEscape(id)} {
			at := func(part string) string { return "/api/v1/projects/" + strings.Replace(route, "%s", part, 1) }
			if got := decode[readmodel.Summary](t, s.get(at(""), http.StatusOK).body); got.ID != id {
				t.Errorf("%s gives %q, want %q", at(""), got.ID, id)
			}
			s.get(at("/plan.csv"), http.StatusOK)
		}
	}
}

func TestProjectsComeInPagesAndCanBeFiltered(t *testing.T) {
	s := newSite(t, "")
	s.get("/api/v1/projects", http.StatusOK)
	s.define("c", hut)
	s.define("a", `{"tasks":{}}`)
	s.define("b/1", hut)
	s.Apply("c", event.ProjectClosed, "")
	for query, want := range map[string]string{
		"":                     "a b/1 c |",
		"?limit=2":             "a b/1 |b/1",
		"?limit=2&after=b%2F1": "c |",
		"?q=HUT":               "b/1 |",
		"?status=closed":       "c |",
	} {
		page, got := decode[readmodel.Page](t, s.get("/api/v1/projects"+query, http.StatusOK).body), ""
		for _, project := range page.Projects {
			got += project.ID + " "
		}
		if got += "|" + page.Next; got != want || page.Total != 3 {
			t.Errorf("%q lists %q of %d, want %q", query, got, page.Total, want)
		}
	}
}

func TestRejectionsAreListedWithTheirReasons(t *testing.T) {
	s := newSite(t, "")
	s.Reject("hut", 7, "tasks.dig: no duration")
	s.Reject("barn", 8, "now: is negative")
	s.Await("both", func() bool { return len(s.Model.Rejections("", 9)) == 2 })
	got := decode[struct{ Rejections []readmodel.Rejection }](t, s.get("/api/v1/rejections?project=hut", http.StatusOK).body).Rejections
	if len(got) != 1 || got[0].Message != "tasks.dig: no duration" || got[0].Event.ID != "e7" || got[0].Original.Offset != 7 {
		t.Errorf("got %+v", got)
	}
}

func TestARefusalSaysWhy(t *testing.T) {
	s := newSite(t, "")
	s.define("shut", hut)
	s.Apply("shut", event.ProjectClosed, "")
	s.get("/api/v1/projects/shut", http.StatusOK)
	s.Publish("lost", s.Plan("lost", event.ProjectDefined, hut).Message)
	s.AwaitVersion("lost", 1)
	for _, c := range []struct {
		path   string
		status int
		says   string
	}{
		{"projects?limit=0", 400, "limit"},
		{"projects?limit=501", 400, "limit"},
		{"rejections?limit=ten", 400, "limit"},
		{"projects?status=fine", 400, "on_time"},
		{"projects/none", 404, "unknown_project"},
		{"projects/none/plan", 404, "unknown_project"},
		{"projects/a/b/plan", 404, "%2F"},
		{"projects/shut/document", 410, "closed"},
		{"projects/lost/plan", 503, "unavailable"},
	} {
		if got := s.get("/api/v1/"+c.path, c.status); !strings.Contains(got.body, c.says) {
			t.Errorf("%s: %s", c.path, got.body)
		}
	}
}

func TestOnlyAClientThatAcceptsGzipGetsIt(t *testing.T) {
	s := newSite(t, "")
	s.define("hut", hut)
	const path = "/api/v1/projects/hut/plan"
	plain := s.get(path, http.StatusOK, "Accept-Encoding", "gzip;q=0, identity").body
	response := s.send(http.MethodGet, path, "Accept-Encoding", "br, gzip;q=0.5")
	defer response.Body.Close()
	unpacked, err := gzip.NewReader(response.Body)
	if err != nil {
		t.Fatal(err)
	}
	if body, err := io.ReadAll(unpacked); err != nil || string(body) != plain {
		t.Errorf("got %s and %v", body, err)
	}
}

func TestAPlanWithACalendarIsServedForMSProject(t *testing.T) {
	s := newSite(t, "")
	s.define("hut", hut)
	s.define("undated", `{"tasks":{}}`)
	if body := s.get("/api/v1/projects/hut/plan.xml", http.StatusOK).body; !strings.Contains(body, "<Finish>2027-03-09T17:00:00</Finish>") {
		t.Error(body)
	}
	s.get("/api/v1/projects/undated/plan.xml", http.StatusConflict)
}
