package simulate

import (
	"context"
	"log/slog"
	"slices"
	"sync"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/telemetry"
)

// reminder is how often a wait for a plan is logged.
const reminder = 15 * time.Second

// Broker is the ERP's side of Kafka.
type Broker struct {
	settings  config.Kafka
	client    *kafka.Client
	telemetry *telemetry.Telemetry
	log       *slog.Logger
}

// Connect waits until the events topic exists, which is the service's to create.
func Connect(ctx context.Context, settings config.Kafka, t *telemetry.Telemetry, log *slog.Logger) (*Broker, error) {
	client, err := kafka.New(settings, log)
	if err != nil {
		return nil, err
	}
	if _, err := client.Tail(ctx, settings.EventsTopic, 0); err != nil {
		client.Close()
		return nil, err
	}
	return &Broker{settings, client, t, log}, nil
}

// Close releases the connections.
func (b *Broker) Close() { b.client.Close() }

// Send publishes events in order, each as the start of a trace.
func (b *Broker) Send(ctx context.Context, events ...event.Event) error {
	topic := b.settings.EventsTopic
	records, spans := make([]event.Record, len(events)), make([]*telemetry.Sending, len(events))
	for i, e := range events {
		key := []byte(e.Project)
		spans[i] = b.telemetry.Send(ctx, topic, key)
		headers := append(spans[i].Headers, event.Header{Key: "content-type", Value: []byte(event.ContentType)})
		records[i] = event.Record{Key: key, Value: event.Encode(e), Headers: headers, Time: time.Now()}
	}
	err := b.client.Send(ctx, topic, records...)
	for _, span := range spans {
		span.End(err)
	}
	return err
}

// Planner has the service plan one project, for one goroutine. It reads the plans
// and rejections from their present end, until stop is called.
func (b *Broker) Planner(ctx context.Context, id string) (planner Planner, stop func(), err error) {
	ctx, cancel := context.WithCancel(ctx)
	var readers sync.WaitGroup
	stop = func() {
		cancel()
		readers.Wait()
	}
	messages := make(chan event.Message)
	for _, topic := range []string{b.settings.PlansTopic, b.settings.RejectionsTopic} {
		tail, err := b.client.Tail(ctx, topic, 0)
		if err != nil {
			stop()
			return nil, nil, err
		}
		readers.Go(func() { tail.Run(ctx, func(record event.Record) { b.forward(ctx, id, record, messages) }, nil) })
	}
	return func(ctx context.Context, e event.Event) (*plan.Plan, error) {
		if err := b.Send(ctx, e); err != nil {
			return nil, err
		}
		return b.await(ctx, e, messages)
	}, stop, nil
}

func (b *Broker) forward(ctx context.Context, id string, record event.Record, messages chan<- event.Message) {
	if string(record.Key) != id {
		return
	}
	message, err := event.ReadMessage(record.Value)
	if err != nil {
		b.log.WarnContext(ctx, "skipping a message", "topic", record.Topic, "offset", record.Offset, "error", err)
		return
	}
	select {
	case messages <- message:
	case <-ctx.Done():
	}
}

// await passes over the answers to other senders, and those delivered twice.
func (b *Broker) await(ctx context.Context, e event.Event, messages <-chan event.Message) (*plan.Plan, error) {
	sent, reminders := plan.EventRef{Source: e.Source, ID: e.ID}, time.NewTicker(reminder)
	defer reminders.Stop()
	for {
		select {
		case <-ctx.Done():
			return nil, ctx.Err()
		case <-reminders.C:
			b.log.WarnContext(ctx, "still waiting for a plan; is a scheduler running?", "project", e.Project, "topic", b.settings.PlansTopic)
		case m := <-messages:
			switch {
			case m.Plan != nil && slices.Contains(m.Plan.Events, sent), m.Closed != nil && slices.Contains(m.Closed.Events, sent):
				return m.Plan, nil
			case m.Rejection != nil && m.Rejection.Event != nil && plan.EventRef(*m.Rejection.Event) == sent:
				return nil, project.Faultf(m.Rejection.Code, "%s", m.Rejection.Message)
			}
		}
	}
}
