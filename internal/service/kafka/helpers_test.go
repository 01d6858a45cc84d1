package kafka_test

import (
	"context"
	"fmt"
	"slices"
	"testing"
	"time"

	"github.com/twmb/franz-go/pkg/kgo"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/stacktest"
)

// rig is a stack with its topics, and a client of it.
type rig struct {
	*stacktest.Stack
	t      *testing.T
	client *kafka.Client
	events string
}

func newRig(t *testing.T, stack *stacktest.Stack, changes ...func(*kafka.Topic)) rig {
	stack.CreateTopics(changes...)
	return rig{Stack: stack, t: t, client: stack.Kafka(), events: stack.Config.Kafka.EventsTopic}
}

func (r rig) append(values ...string) {
	r.t.Helper()
	for _, value := range values {
		stacktest.Eventually(r.t, func() error {
			_, err := r.client.Append(r.t.Context(), event.Record{Topic: r.events, Key: []byte(value), Value: []byte(value)})
			return err
		})
	}
}

func (r rig) expect(want ...string) {
	r.t.Helper()
	stacktest.Eventually(r.t, func() error {
		records, err := r.client.ReadAll(r.t.Context(), r.events)
		if got := values(records); err == nil && !slices.Equal(got, want) {
			return fmt.Errorf("the topic holds %.40q, want %.40q", got, want)
		}
		return err
	})
}

// producer is a client from another library, which writes to partition 0 of the events topic.
func (r rig) producer(options ...kgo.Opt) *kgo.Client {
	r.t.Helper()
	client, err := kgo.NewClient(slices.Concat([]kgo.Opt{
		kgo.SeedBrokers(r.Config.Kafka.Brokers...), kgo.DefaultProduceTopic(r.events), kgo.RecordPartitioner(kgo.ManualPartitioner()),
	}, options)...)
	must(r.t, err)
	r.t.Cleanup(client.Close)
	return client
}

func (r rig) produce(producer *kgo.Client, values ...string) {
	r.t.Helper()
	var records []*kgo.Record
	for _, value := range values {
		records = append(records, kgo.StringRecord(value))
	}
	must(r.t, producer.ProduceSync(r.t.Context(), records...).FirstErr())
}

// member is in the group until it leaves or the test ends.
type member struct {
	generations chan consumer.Assignment
	leave       func()
}

func join(t *testing.T, client *kafka.Client, drain func(consumer.Assignment)) member {
	ctx, cancel := context.WithCancel(t.Context())
	generations, left := make(chan consumer.Assignment, 1000), make(chan struct{})
	go func() {
		defer close(left)
		client.Consume(ctx, func(ctx context.Context, assignment consumer.Assignment) {
			generations <- assignment
			if <-ctx.Done(); drain != nil {
				drain(assignment)
			}
		})
	}()
	m := member{generations, func() { cancel(); <-left }}
	t.Cleanup(m.leave)
	return m
}

// holding waits for a generation in which the member has so many partitions.
func (m member) holding(t *testing.T, partitions int) consumer.Assignment {
	t.Helper()
	for {
		if assignment := receive(t, m.generations); len(assignment.Offsets) == partitions {
			return assignment
		}
	}
}

func receive[T any](t *testing.T, from <-chan T) T {
	t.Helper()
	select {
	case value := <-from:
		return value
	case <-time.After(stacktest.Patience):
		t.Fatal("nothing came")
		panic("unreachable")
	}
}

func values(records []event.Record) (texts []string) {
	for _, record := range records {
		texts = append(texts, string(record.Value))
	}
	return texts
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
