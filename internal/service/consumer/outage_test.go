package consumer_test

import (
	"context"
	"errors"
	"strconv"
	"sync"
	"testing"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

func exclusiveWorld(t *testing.T) *world {
	t.Helper()
	t.Parallel()
	return worldOn(t, stacktest.Exclusive(t))
}

// heldSearch keeps the search for an event from ending, even if it is cut short, until release.
func (w *world) heldSearch(id string) (change func(*setup), begun <-chan struct{}, release func()) {
	searching, released := make(chan struct{}), make(chan struct{})
	begin, release := sync.OnceFunc(func() { close(searching) }), sync.OnceFunc(func() { close(released) })
	context.AfterFunc(w.t.Context(), release)
	return aroundSearch(func(s search) (replan.Result, error) {
		if s.has(id) {
			begin()
			<-released
		}
		return s.run()
	}), searching, release
}

func TestWithoutKafkaAReplicaIsNotReadyAndWaits(t *testing.T) {
	w := exclusiveWorld(t)
	held, searching, release := w.heldSearch("a")
	r := w.start(held)
	w.send(define("bridge"))
	w.awaitCommitted()
	w.send(addTask("bridge", "a"))
	w.await("the search", searching)
	w.eventually(r.Ready)

	w.StopBroker()
	release()
	t.Log("not ready:", w.awaitUnready(r))
	w.StartBroker()

	w.send(addTask("bridge", "b"))
	w.audit()
	w.eventually(r.Ready)
}

func TestLeadersMayMoveDuringASearch(t *testing.T) {
	w := exclusiveWorld(t)
	held, searching, release := w.heldSearch("define")
	w.start(held)
	w.send(addTask("bridge", "early"), define("bridge"))
	w.await("the search", searching)
	w.MoveLeaders()
	release()
	w.send(addTasks("a", 3)...)
	w.wantRejections(w.audit(), map[string]project.Code{"early": project.UnknownProject})
}

var errLost = errors.New("the reply was lost")

// firstTry reports whether a write is new, and so not a retry or a copy.
type firstTry struct{ seen sync.Map }

func (f *firstTry) is(r event.Record) bool {
	_, again := f.seen.LoadOrStore(r.Topic+string(r.Value), true)
	return !again && r.Header("evenkeel-layout") == ""
}

func TestEveryReplyMayBeLostOnce(t *testing.T) {
	w := newWorld(t)
	var first firstTry
	w.start(
		aroundAppend(func(ctx context.Context, r event.Record, real appendFunc) (int64, error) {
			offset, err := real(ctx, r)
			if err == nil && first.is(r) {
				return 0, errLost
			}
			return offset, err
		}),
		onAssignment(func(a *consumer.Assignment) {
			commit, lose := a.Commit, false
			a.Commit = func(ctx context.Context, offsets map[int]store.Position) error {
				err := commit(ctx, offsets)
				if lose = !lose; lose {
					return errLost
				}
				return err
			}
		}),
	)
	w.send(addTask("bridge", "early"), define("bridge"), garbage("bridge"))
	for i := range 4 {
		w.send(addTask("bridge", strconv.Itoa(i)))
		w.awaitPlanOf("bridge", strconv.Itoa(i))
	}
	w.wantRejections(w.audit(), map[string]project.Code{"early": project.UnknownProject, "": project.Malformed})
}

func TestWritesThatTimedOutMayArriveMuchLater(t *testing.T) {
	w := newWorld(t)
	var first firstTry
	late := make(chan event.Record, 100)
	owner := w.start(aroundAppend(func(ctx context.Context, r event.Record, real appendFunc) (int64, error) {
		if first.is(r) {
			late <- r
			return 0, context.DeadlineExceeded
		}
		return real(ctx, r)
	}))
	w.send(define("bridge"))
	w.awaitCommitted()
	stateOne, planOne := <-late, <-late
	w.send(addTask("bridge", "a"))
	w.awaitCommitted()

	w.append(stateOne)
	w.append(planOne)
	w.audit()

	// Also if they arrive while no replica runs.
	owner.stop()
	w.append(stateOne)
	w.append(planOne)
	w.start()
	w.audit()
}
