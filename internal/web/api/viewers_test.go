package api

import (
	"context"
	"errors"
	"net/http"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/web/readmodel"
)

func TestAStreamTellsOfVersionsAndRejections(t *testing.T) {
	s := newSite(t, "")
	next, _ := s.follow("?project=a%2Fb")
	if got := next(); got != (update{Feed: readmodel.Live}) {
		t.Fatalf("at first: %+v", got)
	}
	s.define("a/b", hut)
	for next().Version != 1 {
	}
	s.Reject("a/b", 1, "now: is negative")
	if got := next(); got.Version != 1 {
		t.Errorf("after a rejection: %+v", got)
	}
}

func TestABurstOfVersionsBecomesAtMostTwoUpdatesASecond(t *testing.T) {
	s := newSite(t, "")
	const burst = 30
	var messages [][]byte
	for range burst {
		messages = append(messages, s.Plan("hut", event.ProjectDefined, hut).Message)
	}
	began := time.Now()
	next, _ := s.follow("?project=hut")
	for _, message := range messages {
		s.Publish("hut", message)
	}
	updates := 0
	for next().Version < burst {
		updates++
	}
	if elapsed := time.Since(began); updates > int(elapsed/updateGap) {
		t.Errorf("%d updates in %v", updates, elapsed)
	}
}

func TestViewersBeyondTheCapAreTurnedAwayUntilOneLeaves(t *testing.T) {
	s := newSite(t, "")
	var leave func()
	for range maxStreams {
		_, leave = s.follow("") // and never reads
	}
	s.get("/api/v1/updates", http.StatusServiceUnavailable)
	s.define("hut", hut)
	s.get("/api/v1/projects/hut/plan", http.StatusOK)
	leave()
	s.Await("a free place", func() bool {
		response := s.send(http.MethodHead, "/api/v1/updates")
		defer response.Body.Close()
		return response.StatusCode == http.StatusOK
	})
}

func TestAVersionIsFetchedOnceForAllItsViewers(t *testing.T) {
	s := newSite(t, "")
	s.define("hut", hut)
	a := newHandlers(s.Model, nil, quiet)
	var viewers sync.WaitGroup
	for range 20 {
		viewers.Go(func() {
			if made, err := a.render(t.Context(), cacheKey{"hut", viewForm}, 1); err != nil || made.version != 1 {
				t.Errorf("got version %d and %v", made.version, err)
			}
		})
	}
	viewers.Wait()
	if reads := s.Store.Reads(); reads != 1 {
		t.Errorf("%d fetches", reads)
	}
}

func TestTheCacheDropsTheLeastRecentlyUsedToStayWithinItsBytes(t *testing.T) {
	c := newCache(100)
	put := func(id string, bytes int) {
		c.put(cacheKey{project: id}, rendered{version: 1, body: make(packed, bytes)})
	}
	put("a", 40)
	put("b", 40)
	put("a", 40)
	put("c", 40)
	if got := c.entries.Keys(); !slices.Equal(got, []cacheKey{{project: "a"}, {project: "c"}}) || c.room != 20 {
		t.Errorf("it holds %v with room for %d", got, c.room)
	}
}

func TestCostlyWorkRunsAloneAndHalfTheTime(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		p, began := newPacer(), time.Now()
		var viewers sync.WaitGroup
		for range 5 {
			viewers.Go(func() { _ = p.do(t.Context(), func() error { time.Sleep(time.Second); return nil }) })
		}
		viewers.Wait()
		if took := time.Since(began); took != 9*time.Second {
			t.Errorf("five seconds of work and four rests took %v", took)
		}
		gone, cancel := context.WithCancel(t.Context())
		cancel()
		if err := p.do(gone, func() error { return nil }); !errors.Is(err, context.Canceled) {
			t.Errorf("a viewer who left got %v", err)
		}
	})
}
