package consumer_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"sync/atomic"
	"syscall"
	"testing"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/store"
)

// unrefined defines a project whose one schedule is late, which any search puts right.
func unrefined(id string) event.Record {
	return newEvent(event.ProjectDefined, id, "define", `{"options":{"max_schedules":1,"refine_ms":60000},"resources":{"crew":{"capacity":1}},"tasks":{
		"long":{"duration":9,"demand":{"crew":1},"due":9},"x":{"duration":1,"demand":{"crew":1},"due":10,"weight":100},
		"y":{"duration":5,"demand":{"crew":1},"due":10,"weight":100}}}`)
}

func aroundSlice(around func(context.Context, consumer.Slice, consumer.Refiner) (replan.Result, error)) func(*setup) {
	return func(s *setup) {
		real := s.refine
		s.refine = func(ctx context.Context, slice consumer.Slice) (replan.Result, error) {
			return around(ctx, slice, real)
		}
	}
}

// endlessSlice has the first slice find its better version, and give it only when it is cut short. Its population is marked.
func endlessSlice() (func(*setup), <-chan struct{}) {
	found := make(chan struct{})
	var once sync.Once
	return aroundSlice(func(ctx context.Context, slice consumer.Slice, real consumer.Refiner) (replan.Result, error) {
		result, err := real(ctx, slice)
		once.Do(func() {
			close(found)
			<-ctx.Done()
			result.Population = []byte("refined")
		})
		return result, err
	}), found
}

// notingPopulation keeps what the last search for events began from.
func notingPopulation(population *atomic.Value) func(*setup) {
	return aroundSearch(func(s search) (replan.Result, error) {
		population.Store(string(s.population))
		return s.run()
	})
}

// awaitRefined waits until a project's last version is its second, and a refined one.
func (w *world) awaitRefined(id string) {
	w.t.Helper()
	w.eventually(func() error {
		last, err := event.ReadMessage(w.lastRecords(w.topics.PlansTopic)[id].Value)
		if err == nil && (last.Version() != 2 || len(namedIn(last)) > 0) {
			err = fmt.Errorf("%s is at version %d, which names %v", id, last.Version(), namedIn(last))
		}
		return err
	})
}

// wantEvents checks what each version of the bridge names.
func (w *world) wantEvents(want ...string) {
	w.t.Helper()
	var got []string
	for _, version := range w.audit().versions["bridge"] {
		var names []string
		for _, named := range namedIn(version) {
			names = append(names, named.ID)
		}
		got = append(got, strings.Join(names, " "))
	}
	if !slices.Equal(got, want) {
		w.t.Errorf("the versions name %q, want %q", got, want)
	}
}

func TestARefinedVersionHasNoEventsAndLeavesTheOffsetsAlone(t *testing.T) {
	w := newWorld(t)
	w.send(addTask("bridge", "early"), unrefined("bridge"))
	first := w.start(neverCommitting)
	w.awaitRefined("bridge")
	first.stop()
	if refined := w.lastRecords(w.topics.PlansTopic)["bridge"]; !bytes.Contains(refined.Value, []byte(`"events":[]`)) || w.message(refined).Plan.Objectives.Tardiness != "6" {
		t.Errorf("the refined version is %s", refined.Value)
	}
	if format := w.lastRecords(w.topics.StateTopic)["bridge"].Header("evenkeel-format"); format != "2" {
		t.Errorf("the state has format %s", format)
	}

	w.start()
	w.wantEvents("define", "")
	w.wantRejections(w.audit(), map[string]project.Code{"early": project.UnknownProject})
}

func TestAnEventInterruptsARefinementAndTakesItsPopulation(t *testing.T) {
	w := newWorld(t)
	endless, found := endlessSlice()
	var population atomic.Value
	w.start(endless, notingPopulation(&population))
	w.send(unrefined("bridge"))
	w.await("the slice", found)
	// The search converges, and the budget only makes it patient.
	w.send(newEvent(event.ProjectChanged, "bridge", "a", `{"options":{"max_schedules":null,"budget_ms":600000,"refine_ms":null}}`))
	w.wantEvents("define", "a")
	if got := population.Load(); got != "refined" {
		t.Errorf("the event's search began from %q", got)
	}
}

func TestARefinementGoesOnAfterEventsThatChangeNothing(t *testing.T) {
	w := newWorld(t)
	endless, found := endlessSlice()
	w.start(endless)
	w.send(unrefined("bridge"))
	w.await("the slice", found)
	w.send(unrefined("bridge"), newEvent(event.ProjectChanged, "bridge", "bad", `{"tasks":7}`))
	w.awaitRefined("bridge")
	w.wantEvents("define", "")
}

func TestARefinementStandsStillForTheEventsOfOtherProjects(t *testing.T) {
	w := newWorld(t)
	stoodStill, waiting := make(chan struct{}), make(chan struct{})
	wait := sync.OnceFunc(func() { close(waiting) })
	var looks atomic.Int32
	w.start(aroundSlice(func(ctx context.Context, slice consumer.Slice, real consumer.Refiner) (replan.Result, error) {
		busy := slice.Busy
		for wait(); !busy() && looks.Load() == 0 && ctx.Err() == nil; {
			time.Sleep(time.Millisecond)
		}
		slice.Busy = func() bool {
			if looks.Add(1) == 100 {
				close(stoodStill)
			}
			return busy()
		}
		result, err := real(ctx, slice)
		if result.Plan != nil && looks.Load() < 100 {
			t.Error("it searched while an event was being planned")
		}
		return result, err
	}), aroundSearch(func(s search) (replan.Result, error) {
		if s.events[0].Project == "tower" {
			w.await("the refinement to stand still", stoodStill)
		}
		return s.run()
	}))
	w.send(unrefined("bridge"))
	w.await("the slice", waiting)
	w.send(define("tower"))
	w.awaitRefined("bridge")
	w.audit()
}

func TestLeavingTheGroupCachesARefinementAndPublishesNothing(t *testing.T) {
	w := newWorld(t)
	endless, found := endlessSlice()
	first := w.start(endless)
	w.send(unrefined("bridge"))
	w.await("the slice", found)
	first.stop()

	var population atomic.Value
	w.start(notingPopulation(&population))
	w.send(newEvent(event.ProjectChanged, "bridge", "a", `{"options":{"refine_ms":0}}`))
	if w.wantEvents("define", "a"); population.Load() != "refined" {
		t.Errorf("the next owner began from %q", population.Load())
	}
}

func TestARebalanceEndsARefinement(t *testing.T) {
	w := newWorld(t)
	endless, found := endlessSlice()
	first := w.start(endless)
	w.send(unrefined("bridge"))
	w.await("the slice", found)
	w.awaitSharing(first, w.start())
	w.wantEvents("define")
}

func TestProjectsTakeTurnsAtRefinement(t *testing.T) {
	w := newWorld(t)
	ids := []string{"a", "b", "c"}
	served := make(chan *project.Document, 3*len(ids))
	var ready atomic.Bool
	w.start(aroundSlice(func(_ context.Context, slice consumer.Slice, _ consumer.Refiner) (replan.Result, error) {
		if ready.Load() && len(served) < cap(served) {
			served <- slice.State.Document
		}
		return replan.Result{Refinement: slice.Due}, nil
	}))
	for _, id := range ids {
		w.send(unrefined(id), newEvent(event.ProjectChanged, id, "name", `{"name":"`+id+`"}`))
	}
	w.awaitCommitted()
	ready.Store(true)
	var order []string
	for range cap(served) {
		order = append(order, (<-served).Model().Name)
	}
	// The first may have begun before all were in line.
	if order = order[1:]; !slices.Equal(order[:3], order[3:6]) || !slices.Equal(slices.Sorted(slices.Values(order[:3])), ids) {
		t.Errorf("they were served as %v", order)
	}
}

func TestARefinementThatFailsCostsNoEventAndNoOtherRefinement(t *testing.T) {
	t.Parallel()
	for name, fault := range map[string]func(<-chan struct{}) error{
		"it fails":  func(<-chan struct{}) error { return errors.New("the plan failed verification") },
		"it panics": func(<-chan struct{}) error { panic("a defect") },
		"it hangs":  func(end <-chan struct{}) error { <-end; return nil },
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			failed := make(chan struct{})
			var slices atomic.Int32
			w.start(func(s *setup) { s.config.HangAfter = 2 * time.Second }, aroundSlice(func(ctx context.Context, slice consumer.Slice, real consumer.Refiner) (replan.Result, error) {
				if slices.Add(1) > 1 {
					return real(ctx, slice)
				}
				close(failed)
				return replan.Result{}, fault(t.Context().Done())
			}))
			w.send(unrefined("bridge"))
			w.await("the slice", failed)
			w.send(unrefined("tower"), closeProject("bridge", "end"))
			w.awaitRefined("tower")
			w.wantEvents("define", "end")
		})
	}
}

// refusingRefined has the broker refuse refined versions for their size. The channel is closed at the first.
func (w *world) refusingRefined() (func(*setup), <-chan struct{}) {
	refused := make(chan struct{})
	refuse := sync.OnceFunc(func() { close(refused) })
	return aroundAppend(func(ctx context.Context, r event.Record, real appendFunc) (int64, error) {
		if r.Topic == w.topics.PlansTopic && bytes.Contains(r.Value, []byte(`"events":[]`)) {
			refuse()
			return 0, store.ErrTooLarge
		}
		return real(ctx, r)
	}), refused
}

func TestARefinedVersionThatIsRefusedForItsSizeLeavesNoGap(t *testing.T) {
	t.Parallel()
	for name, writerDies := range map[string]bool{"its writer lives": false, "its writer dies": true} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			refusing, refused := w.refusingRefined()
			if w.send(unrefined("bridge")); writerDies {
				w.startChild(script{Refining: true, KillAt: beforePlan}).awaitKill()
			}
			if w.start(withoutRepairs, refusing); !writerDies {
				w.await("the refusal", refused)
			}
			w.send(closeProject("bridge", "close"))
			w.wantEvents("define", "close")
		})
	}
}

func TestAKillAtAnyStepOfARefinementLosesOrDoublesNoVersion(t *testing.T) {
	t.Parallel()
	for at, recorded := range map[step]bool{beforeSlice: false, beforeRecord: false, afterRecord: true, beforePlan: true, afterPlan: true} {
		t.Run(string(at), func(t *testing.T) {
			w := newWorld(t)
			w.send(unrefined("bridge"))
			w.startChild(script{Refining: true, KillAt: at}).awaitKill()

			w.start()
			want := []string{"define", "close"}
			if recorded {
				w.awaitRefined("bridge") // though no event comes
				want = []string{"define", "", "close"}
			}
			w.send(closeProject("bridge", "close"))
			w.wantEvents(want...)
		})
	}
}

func TestAPausedReplicaCannotPutItsRefinedVersionOverANewerOne(t *testing.T) {
	w := newWorld(t)
	w.send(unrefined("bridge"))
	sleeper := w.startChild(script{Refining: true, StopAt: beforeRecord})
	sleeper.awaitStep(beforeRecord)

	w.send(closeProject("bridge", "close"))
	owner := w.start()
	w.awaitPlanOf("bridge", "close")
	w.must(sleeper.process.Signal(syscall.SIGCONT))
	w.awaitSharing(owner) // it can only have rejoined after it has finished with its slice
	w.wantEvents("define", "close")
}
