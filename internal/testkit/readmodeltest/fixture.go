// Package readmodeltest gives tests a read model over a broker, and lets them decide what
// is recorded and published when, which a real service would not.
package readmodeltest

import (
	"fmt"
	"log/slog"
	"sync"
	"testing"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
	"evenkeel/internal/web/readmodel"
)

// Fixture is a broker, a store and a running read model.
type Fixture struct {
	Model *readmodel.Model
	Store *Store
	Stack *stacktest.Stack

	t      testing.TB
	client *kafka.Client
	states map[string]replan.State
	events int
}

// New returns a fixture whose read model is live.
func New(t testing.TB) *Fixture {
	t.Helper()
	stack := stacktest.Embedded(t).CreateTopics()
	f := &Fixture{Store: &Store{}, Stack: stack, t: t, client: stack.Kafka(), states: map[string]replan.State{}}
	f.Model = f.Run(f.NewModel())
	return f
}

// NewModel makes the read model of another replica.
func (f *Fixture) NewModel() *readmodel.Model {
	topics := readmodel.Topics{Plans: f.Stack.Config.Kafka.PlansTopic, Rejections: f.Stack.Config.Kafka.RejectionsTopic}
	return readmodel.New(f.Stack.Kafka(), f.Store, topics, slog.New(slog.DiscardHandler))
}

// Run runs a read model until the test ends, and waits until it is live.
func (f *Fixture) Run(b *readmodel.Model) *readmodel.Model {
	f.t.Helper()
	var running sync.WaitGroup
	running.Go(func() { b.Run(f.t.Context()) })
	f.t.Cleanup(running.Wait)
	f.Await("a live feed", func() bool { return b.Feed() == readmodel.Live })
	return b
}

// Plan applies an event and gives the record that a service would store.
func (f *Fixture) Plan(id string, kind event.Type, data string) *store.Record {
	f.t.Helper()
	f.events++
	options := project.DefaultOptions()
	options.MaxSchedules = 60
	batch := replan.Planner{Defaults: options, Threads: 1}.Begin(f.states[id])
	_, err := batch.Apply(event.Event{Source: "erp", ID: fmt.Sprint(f.events), Type: kind, Project: id, Data: []byte(data)})
	f.must(err)
	result, err := batch.Plan(f.t.Context(), nil)
	f.must(err)
	f.states[id] = result.State
	if result.Closed != nil {
		return &store.Record{Project: result.State, Message: event.Closed(id, result.Closed, time.Now())}
	}
	return &store.Record{Project: result.State, Message: event.Updated(id, result.Plan, time.Now())}
}

// Apply plans, records and publishes an event, and waits until the read model shows it.
func (f *Fixture) Apply(id string, kind event.Type, data string) *store.Record {
	f.t.Helper()
	record := f.Plan(id, kind, data)
	f.Store.Put(id, record)
	f.Publish(id, record.Message)
	f.AwaitVersion(id, record.Version())
	return record
}

// Publish writes to the plan topic.
func (f *Fixture) Publish(id string, message []byte) {
	f.t.Helper()
	f.must(f.client.Send(f.t.Context(), f.Stack.Config.Kafka.PlansTopic, event.Record{Key: []byte(id), Value: message}))
}

// Reject publishes the rejection of the event at an offset.
func (f *Fixture) Reject(id string, offset int64, message string) {
	f.t.Helper()
	original := event.Record{Topic: "events", Offset: offset, Key: []byte(id), Value: []byte("{}")}
	e := event.Event{Source: "erp", ID: fmt.Sprint("e", offset), Project: id}
	value := event.Rejected(original, e, project.Faultf(project.Invalid, "%s", message), time.Now(), 0)
	f.must(f.client.Send(f.t.Context(), f.Stack.Config.Kafka.RejectionsTopic, event.Record{Key: []byte(id), Value: value}))
}

// AwaitVersion waits until the read model shows a version of a project.
func (f *Fixture) AwaitVersion(id string, version int64) {
	f.t.Helper()
	f.Await(fmt.Sprintf("version %d of %q", version, id), func() bool {
		summary, _ := f.Model.Summary(id)
		return summary.Version == version
	})
}

// Await waits for a condition.
func (f *Fixture) Await(what string, holds func() bool) {
	f.t.Helper()
	stacktest.Eventually(f.t, func() error {
		if holds() {
			return nil
		}
		return fmt.Errorf("waiting for %s", what)
	})
}

func (f *Fixture) must(err error) {
	f.t.Helper()
	if err != nil {
		f.t.Fatal(err)
	}
}
