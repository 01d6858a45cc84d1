package consumer_test

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"sync"
	"testing"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/projecttest"
)

func TestEventsThatArriveTogetherShareASearchAndTheNextIsWarm(t *testing.T) {
	w := newWorld(t)
	w.send(append([]event.Record{define("bridge")}, addTasks("a", 5)...)...)
	first := w.start()
	if p := w.awaitPlanOf("bridge", "a4").Plan; p.Version != 1 || p.Search.Warm {
		t.Errorf("the first six events end in version %d, warm %v", p.Version, p.Search.Warm)
	}
	first.stop()

	w.start()
	w.send(addTask("bridge", "b"))
	if p := w.audit().last("bridge").Plan; p.Version != 2 || !p.Search.Warm {
		t.Errorf("another replica's plan is version %d, warm %v", p.Version, p.Search.Warm)
	}
	last := w.lastRecords(w.topics.PlansTopic)["bridge"]
	if last.Header(store.VersionHeader) != "2" || last.Header("content-type") != event.ContentType {
		t.Errorf("its headers are %q", last.Headers)
	}
}

func TestAClosedProjectKeepsItsVersionAndItsEventIDsButNoPopulation(t *testing.T) {
	w := newWorld(t)
	w.send(define("bridge"), closeProject("bridge", "close"), addTask("bridge", "late"), define("bridge"))
	w.send(define("road"))
	w.start()
	w.awaitPlanOf("road", "define")
	w.send(closeProject("road", "close"))
	o := w.audit()
	w.wantRejections(o, map[string]project.Code{"late": project.UnknownProject})
	if keys := w.snapshotCache("population:*"); len(keys) > 0 {
		t.Errorf("%d populations are still cached", len(keys))
	}

	w.send(newEvent(event.ProjectDefined, "bridge", "again", smallProject))
	if p := w.audit().last("bridge").Plan; p.Version != 2 || p.Search.Warm {
		t.Errorf("defined again, it has version %d, warm %v", p.Version, p.Search.Warm)
	}
}

func TestARejectedEventMayBeSentAgain(t *testing.T) {
	w := newWorld(t)
	w.start()
	w.send(addTask("bridge", "a"))
	w.awaitCommitted()
	w.send(define("bridge"), addTask("bridge", "a"))
	w.awaitPlanOf("bridge", "a")
	w.wantRejections(w.audit(), map[string]project.Code{"a": project.UnknownProject})
}

func TestRandomProjectsSurviveAChangeOfReplicaAfterEachRound(t *testing.T) {
	w := newWorld(t)
	sources := map[string]*projecttest.Source{}
	for seed := range uint64(12) {
		id := fmt.Sprintf("site {%d}/é", seed)
		sources[id] = projecttest.New(seed, projecttest.Shape{})
		w.send(newEvent(event.ProjectDefined, id, "define", string(sources[id].Definition())))
	}
	for round := range 3 {
		for id, source := range sources {
			w.send(newEvent(event.ProjectChanged, id, strconv.Itoa(round), string(source.Change())))
		}
		r := w.start()
		w.wantRejections(w.audit(), nil)
		r.stop()
	}
}

func TestAnOffsetIsCommittedOnlyOnceEverythingBelowItIsDurable(t *testing.T) {
	t.Parallel()
	for name, stuck := range map[string]event.Record{
		"a plan": define("stuck"), "a rejection": addTask("stuck", "a"), "the rejection of garbage": garbage("stuck"),
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.sendOn(0, define("before"), stuck, define("after"))
			release := make(chan struct{})
			w.start(aroundAppend(func(ctx context.Context, r event.Record, real appendFunc) (int64, error) {
				select {
				case <-release:
				default:
					if string(r.Key) == "stuck" && r.Topic != w.topics.StateTopic {
						return 0, errors.New("not enough replicas")
					}
				}
				return real(ctx, r)
			}))
			w.awaitPlanOf("before", "define")
			w.awaitPlanOf("after", "define")
			// Commits cover all partitions, so two on the other show that this one has had its chance.
			for i := range int64(2) {
				w.sendOn(1, addTask("after", strconv.FormatInt(i, 10)))
				w.eventually(func() error {
					if w.committed(1) <= i || w.committed(0) < 1 {
						return errors.New("not committed yet")
					}
					return nil
				})
			}
			if offset := w.committed(0); offset != 1 {
				t.Errorf("offset %d is committed while 1 is not durable", offset)
			}
			close(release)
			w.audit()
		})
	}
}

func TestShutdownCutsSearchesShortPublishesAndCommits(t *testing.T) {
	w := newWorld(t)
	endless, searching := endlessSearch("define")
	r := w.start(endless)
	w.sendOn(0, define("bridge"))
	w.await("the search", searching)
	r.stop()
	if w.committed(0) != 1 || r.Ready() == nil {
		t.Fatalf("after shutdown offset %d is committed, and readiness says %v", w.committed(0), r.Ready())
	}
	w.audit()
}

func TestASearchThatNeverReturnsDoesNotPreventShutdownNorLoseItsEvent(t *testing.T) {
	w := newWorld(t)
	held, searching, _ := w.heldSearch("define")
	r := w.start(held, func(s *setup) { s.config.Drain = 100 * time.Millisecond })
	w.send(define("bridge"))
	w.await("the search", searching)
	stopped := make(chan struct{})
	go func() {
		r.stop()
		close(stopped)
	}()
	w.await("the shutdown", stopped)
	w.start()
	w.audit()
}

func TestARebalanceDuringASearchLosesNothing(t *testing.T) {
	w := newWorld(t)
	var searching sync.WaitGroup
	var begun sync.Map
	searching.Add(2)
	both := make(chan struct{})
	go func() {
		searching.Wait()
		close(both)
	}()
	first := w.start(aroundSearch(func(s search) (replan.Result, error) {
		if _, again := begun.LoadOrStore(s.events[0].Project, true); !again {
			searching.Done()
			<-s.ctx.Done()
		}
		return s.run()
	}))
	w.sendOn(0, define("left"))
	w.sendOn(1, define("right"))
	w.await("both searches", both)

	w.awaitSharing(first, w.start())
	w.sendOn(0, addTask("left", "a"))
	w.sendOn(1, addTask("right", "a"))
	w.audit()
}
