package consumer_test

import (
	"cmp"
	"context"
	"flag"
	"fmt"
	"os"
	"strconv"
	"testing"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/stacktest"
)

func TestMain(m *testing.M) {
	if script := os.Getenv(childVariable); script != "" {
		runChild(script)
	}
	// These tests mostly wait for the consumer group, so more than one a core may run.
	if err := flag.Set("test.parallel", "8"); err != nil {
		panic(err)
	}
	os.Exit(m.Run())
}

// world is a stack with its topics, seen as a sender and a consumer see it.
type world struct {
	*stacktest.Stack
	t      *testing.T
	client *kafka.Client
	topics config.Kafka
}

func newWorld(t *testing.T) *world {
	t.Helper()
	t.Parallel()
	return worldOn(t, stacktest.New(t))
}

func worldOn(t *testing.T, stack *stacktest.Stack, changes ...func(*kafka.Topic)) *world {
	t.Helper()
	stack.CreateTopics(changes...)
	return &world{Stack: stack, t: t, client: stack.Kafka(), topics: stack.Config.Kafka}
}

func (w *world) must(err error) {
	w.t.Helper()
	if err != nil {
		w.t.Fatal(err)
	}
}

func (w *world) eventually(attempt func() error) {
	w.t.Helper()
	stacktest.Eventually(w.t, attempt)
}

func (w *world) await(what string, happened <-chan struct{}) {
	w.t.Helper()
	select {
	case <-happened:
	case <-time.After(stacktest.Patience):
		w.t.Fatalf("still waiting for %s", what)
	}
}

func newEvent(kind event.Type, project, id, data string) event.Record {
	return event.Record{Key: []byte(project), Value: event.Encode(event.Event{
		Source: "test", ID: id, Type: kind, Project: project, Data: []byte(data),
	})}
}

const smallProject = `{"resources":{"crew":{"capacity":2}},"tasks":{
	"dig":{"duration":3,"demand":{"crew":1}},
	"form":{"duration":2,"demand":{"crew":2},"due":4},
	"pour":{"duration":4,"demand":{"crew":1},"after":["dig"],"due":8}}}`

func define(project string) event.Record {
	return newEvent(event.ProjectDefined, project, "define", smallProject)
}

// addTask adds a task that is named like its event, so that a lost update shows in every later plan.
func addTask(project, id string) event.Record {
	return newEvent(event.ProjectChanged, project, id, `{"tasks":{"`+id+`":{"duration":1,"demand":{"crew":1}}}}`)
}

func addTasks(prefix string, count int) (records []event.Record) {
	for i := range count {
		records = append(records, addTask("bridge", prefix+strconv.Itoa(i)))
	}
	return records
}

func closeProject(project, id string) event.Record {
	return event.Record{Key: []byte(project), Value: event.Encode(event.Event{Source: "test", ID: id, Type: event.ProjectClosed, Project: project})}
}

func garbage(key string) event.Record {
	return event.Record{Key: []byte(key), Value: []byte("{not an event")}
}

// send puts records in the partitions of their keys.
func (w *world) send(records ...event.Record) {
	w.t.Helper()
	w.eventually(func() error { return w.client.Send(w.t.Context(), w.topics.EventsTopic, records...) })
}

func (w *world) sendOn(partition int, records ...event.Record) {
	w.t.Helper()
	for _, r := range records {
		r.Topic, r.Partition = w.topics.EventsTopic, partition
		w.append(r)
	}
}

func (w *world) append(r event.Record) {
	w.t.Helper()
	r.Time = cmp.Or(r.Time, time.Now())
	w.eventually(func() error {
		_, err := w.client.Append(w.t.Context(), r)
		return err
	})
}

func (w *world) read(topic string) (records []event.Record) {
	w.t.Helper()
	w.eventually(func() (err error) {
		ctx, cancel := context.WithTimeout(w.t.Context(), stacktest.Patience)
		defer cancel()
		records, err = w.client.ReadAll(ctx, topic)
		return err
	})
	return records
}

func (w *world) committed(partition int) (offset int64) {
	w.t.Helper()
	w.eventually(func() error {
		offsets, err := w.client.Committed(w.t.Context())
		offset = offsets[partition]
		return err
	})
	return offset
}

// awaitCommitted waits until the group has committed all that was sent.
func (w *world) awaitCommitted() {
	w.t.Helper()
	w.eventually(w.uncommitted)
}

func (w *world) uncommitted() error {
	count, err := w.client.Partitions(w.t.Context(), w.topics.EventsTopic)
	for partition := 0; err == nil && partition < count; partition++ {
		var end int64
		if _, end, err = w.client.Bounds(w.t.Context(), w.topics.EventsTopic, partition); err == nil {
			if committed := w.committed(partition); committed < end {
				err = fmt.Errorf("partition %d is committed to %d of %d", partition, committed, end)
			}
		}
	}
	return err
}

// awaitPlanOf waits for a plan that names the event.
func (w *world) awaitPlanOf(project, id string) (found event.Message) {
	w.t.Helper()
	w.eventually(func() error {
		for _, r := range w.read(w.topics.PlansTopic) {
			if found = w.message(r); found.Project == project {
				for _, named := range namedIn(found) {
					if named.ID == id {
						return nil
					}
				}
			}
		}
		return fmt.Errorf("no plan of %s names %s", project, id)
	})
	return found
}

func (w *world) message(r event.Record) event.Message {
	w.t.Helper()
	message, err := event.ReadMessage(r.Value)
	w.must(err)
	return message
}
