package consumer_test

import (
	"context"
	"strconv"
	"sync/atomic"
	"testing"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/testkit/stacktest"
)

func TestAProjectOnTwoPartitionsOfTwoReplicasLosesNoUpdate(t *testing.T) {
	w := newWorld(t)
	// Each replica holds its write of revision 2 back until the other is about to make its own.
	var arrived atomic.Int32
	both := make(chan struct{})
	collide := aroundAppend(func(ctx context.Context, r event.Record, real appendFunc) (int64, error) {
		if r.Header("evenkeel-revision") == "2" {
			if arrived.Add(1) == 2 {
				close(both)
			}
			select {
			case <-both:
			case <-ctx.Done():
			}
		}
		return real(ctx, r)
	})
	w.awaitSharing(w.start(collide), w.start(collide))
	w.sendOn(0, define("bridge"))
	w.awaitCommitted()
	for i := range 20 {
		w.sendOn(i%2, addTask("bridge", "t"+strconv.Itoa(i)))
	}
	w.await("the collision", both)
	w.wantRejections(w.audit(), nil)
}

func TestAPlanOwedByAnotherReplicaGoesOutBeforeItsSuccessor(t *testing.T) {
	w := newWorld(t)
	w.sendOn(0, define("bridge"))
	w.startChild(script{KillAt: beforePlan}).awaitKill()

	// This replica never sees the event behind the plan.
	other := w.start(withoutRepairs, onAssignment(func(a *consumer.Assignment) { delete(a.Offsets, 0) }))
	w.sendOn(1, addTask("bridge", "a"))
	w.awaitPlanOf("bridge", "a")
	other.stop()
	w.start(withoutRepairs)
	w.audit()
}

func (w *world) admin() *kafkago.Client {
	transport := &kafkago.Transport{}
	w.t.Cleanup(transport.CloseIdleConnections)
	return &kafkago.Client{Addr: kafkago.TCP(w.topics.Brokers...), Transport: transport, Timeout: stacktest.Patience}
}

func TestPartitionsMayBeAddedToEveryTopic(t *testing.T) {
	w := newWorld(t)
	first := w.start()
	projects := []string{"a", "b", "c", "d", "e", "f"}
	for _, id := range projects {
		w.send(define(id))
	}
	w.awaitCommitted()

	for _, topic := range []string{w.topics.EventsTopic, w.topics.PlansTopic, w.topics.StateTopic, w.topics.RejectionsTopic} {
		reply, err := w.admin().CreatePartitions(t.Context(), &kafkago.CreatePartitionsRequest{
			Topics: []kafkago.TopicPartitionsConfig{{Name: topic, Count: 5}},
		})
		w.must(err)
		w.must(reply.Errors[topic])
		w.eventually(func() error {
			_, _, err := w.client.Bounds(t.Context(), topic, 4)
			return err
		})
	}
	for i, id := range projects {
		w.sendOn(i%5, addTask(id, "while running"))
	}
	w.awaitCommitted()
	first.stop()

	w.start()
	for _, id := range projects {
		w.send(addTask(id, "after a restart"))
	}
	w.wantRejections(w.audit(), nil)
}
