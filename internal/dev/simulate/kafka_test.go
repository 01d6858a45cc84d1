package simulate

import (
	"context"
	"errors"
	"log/slog"
	"testing"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/testkit/stacktest"
)

func TestOverKafkaAnEventGetsItsOwnAnswer(t *testing.T) {
	stack := stacktest.New(t).CreateTopics()
	ctx, cancel := context.WithTimeout(t.Context(), stacktest.Patience)
	defer cancel()
	topics, client := stack.Config.Kafka, stack.Kafka()
	broker, err := Connect(ctx, topics, telemetry.Off(), slog.New(slog.DiscardHandler))
	if err != nil {
		t.Fatal(err)
	}
	defer broker.Close()
	planner, stop, err := broker.Planner(ctx, "p")
	if err != nil {
		t.Fatal(err)
	}
	defer stop()
	publish := func(topic, key string, value []byte) {
		if err := client.Send(ctx, topic, event.Record{Key: []byte(key), Value: value}); err != nil {
			t.Fatal(err)
		}
	}
	answer := func(key string, version int64, id string) {
		publish(topics.PlansTopic, key, event.Updated(key, &plan.Plan{Version: version, Events: []plan.EventRef{{Source: Source, ID: id}}}, time.Now()))
	}

	mine := event.Event{Source: Source, ID: "mine", Type: event.ProjectChanged, Project: "p", Data: []byte("{}")}
	answer("other", 1, "mine")
	answer("p", 2, "theirs")
	publish(topics.PlansTopic, "p", []byte("not a message"))
	answer("p", 3, "mine")
	if got, err := planner(ctx, mine); err != nil || got.Version != 3 {
		t.Errorf("got %+v, %v; want version 3", got, err)
	}

	mine.ID = "refused"
	publish(topics.RejectionsTopic, "p", event.Rejected(event.Record{}, mine, project.Faultf(project.Cycle, "a → a"), time.Now(), 0))
	_, err = planner(ctx, mine)
	if fault := (*project.Fault)(nil); !errors.As(err, &fault) || fault.Code != project.Cycle {
		t.Errorf("got %v, want the rejection", err)
	}
}
