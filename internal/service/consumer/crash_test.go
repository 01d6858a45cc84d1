package consumer_test

import (
	"bytes"
	"syscall"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/store"
)

func TestNothingIsLostOrDoubledByAKillAtAnyStep(t *testing.T) {
	t.Parallel()
	for _, at := range []step{
		afterFetch, beforeSearch, afterSearch, beforeRecord, afterRecord, beforePlan, afterPlan,
		beforeRejection, afterRejection, beforeCommit, afterCommit,
	} {
		t.Run(string(at), func(t *testing.T) {
			w := newWorld(t)
			// Judged a second time, after the definition, the early change would apply.
			w.send(addTask("bridge", "early"), define("bridge"), addTask("bridge", "a"), addTask("bridge", "a"))
			w.startChild(script{KillAt: at}).awaitKill()

			w.send(addTask("bridge", "b"))
			w.start(withoutRepairs)
			w.wantRejections(w.audit(), map[string]project.Code{"early": project.UnknownProject})
		})
	}
}

func TestARecordedPlanIsPublishedAsRecordedThoughNoOtherEventComes(t *testing.T) {
	w := newWorld(t)
	w.send(define("bridge"))
	w.startChild(script{KillAt: beforePlan}).awaitKill()
	recorded, err := store.Decode(w.lastRecords(w.topics.StateTopic)["bridge"])
	w.must(err)

	w.start(withoutRepairs)
	w.audit()
	if published := w.lastRecords(w.topics.PlansTopic)["bridge"]; !bytes.Equal(published.Value, recorded.Message) {
		t.Errorf("published %s\nrecorded %s", published.Value, recorded.Message)
	}
}

func TestAPausedReplicaThatWakesWithoutItsPartitionDoesNoHarm(t *testing.T) {
	t.Parallel()
	for name, s := range map[string]script{
		"it records a rival version and lives": {StopAt: beforeRecord},
		"it records a rival version and dies":  {StopAt: beforeRecord, KillAt: afterRecord},
		"it publishes an old version and dies": {StopAt: beforePlan, KillAt: afterPlan},
	} {
		t.Run(name, func(t *testing.T) {
			w := newWorld(t)
			w.send(define("bridge"))
			sleeper := w.startChild(s)
			sleeper.awaitStep(s.StopAt)

			w.send(addTask("bridge", "a"))
			owner := w.start()
			w.awaitPlanOf("bridge", "a")
			w.restoreCache(nil) // nothing in Redis may be needed to fence it
			w.must(sleeper.process.Signal(syscall.SIGCONT))
			if s.KillAt != "" {
				sleeper.awaitKill()
			} else {
				sleeper.awaitStep(afterRecord)
				// It can only have rejoined after it has finished its old batch.
				w.awaitSharing(owner)
			}
			w.audit()
		})
	}
}

func TestRedeliveryInOtherBatchesChangesNothing(t *testing.T) {
	w := newWorld(t)
	first := w.start(neverCommitting)
	for _, batch := range [][]event.Record{
		{addTask("bridge", "early"), garbage("bridge"), define("bridge")},
		{newEvent(event.ProjectChanged, "bridge", "premature", `{"tasks":{"dig":{"after":["a"]}}}`), addTask("bridge", "a")},
		{closeProject("bridge", "close")},
		{newEvent(event.ProjectDefined, "bridge", "again", smallProject)},
	} {
		w.send(batch...)
		last, err := event.Decode(batch[len(batch)-1])
		w.must(err)
		w.awaitPlanOf("bridge", last.ID)
	}
	first.stop()
	before := len(w.read(w.topics.PlansTopic))

	w.start()
	w.wantRejections(w.audit(), map[string]project.Code{
		"early": project.UnknownProject, "premature": project.UnknownReference, "": project.Malformed,
	})
	if after := len(w.read(w.topics.PlansTopic)); after != before {
		t.Errorf("redelivery published %d more plans", after-before)
	}
}
