package telemetrytest

import (
	"context"
	"fmt"
	"io"
	"net/http"
	"os"
	"strings"
	"sync"
	"testing"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/otlptest"
	"evenkeel/internal/testkit/stacktest"
	"evenkeel/internal/wiring/app"
)

const (
	document   = `{"resources":{"crew":{"capacity":1}},"tasks":{"dig":{"duration":3,"demand":{"crew":1}},"pour":{"duration":2,"after":["dig"],"due":4}}}`
	senderSpan = "00f067aa0ba902b7"
)

func TestMain(m *testing.M) {
	otlptest.ClearEnvironment()
	os.Exit(m.Run())
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

// world is a stack with its topics, and at most one replica.
type world struct {
	*stacktest.Stack
	t       *testing.T
	replica *app.App
	stop    func()
}

func newWorld(t *testing.T, settings ...string) *world {
	t.Helper()
	stack := stacktest.New(t, append(settings, "EVENKEEL_KAFKA_PARTITIONS=1", "EVENKEEL_OPS_ADDR=127.0.0.1:0")...)
	return &world{Stack: stack.CreateTopics(), t: t}
}

func (w *world) start() {
	w.t.Helper()
	ctx, cancel := context.WithCancel(context.Background())
	replica, err := app.Open(ctx, w.Config, io.Discard)
	must(w.t, err)
	done := make(chan error, 1)
	go func() {
		err := replica.Run(ctx)
		replica.Close()
		done <- err
	}()
	w.replica, w.stop = replica, sync.OnceFunc(func() {
		cancel()
		select {
		case err := <-done:
			must(w.t, err)
		case <-time.After(stacktest.Patience):
			w.t.Fatal("the replica does not stop")
		}
	})
	w.t.Cleanup(w.stop)
}

func traceID(n int) string { return fmt.Sprintf("%032x", n) }

func traceParent(n int) string { return "00-" + traceID(n) + "-" + senderSpan + "-01" }

// numbered is event n of the project bridge, with trace n in a Kafka header.
func numbered(n int, kind event.Type, data string) event.Record {
	return event.Record{
		Key:     []byte("bridge"),
		Value:   event.Encode(event.Event{Source: "erp", ID: fmt.Sprint(n), Type: kind, Project: "bridge", Data: []byte(data)}),
		Headers: []event.Header{{Key: "traceparent", Value: []byte(traceParent(n))}},
	}
}

func longerDig(n int) event.Record {
	return numbered(n, event.ProjectChanged, fmt.Sprintf(`{"tasks":{"dig":{"duration":%d}}}`, n+3))
}

func (w *world) send(records ...event.Record) {
	w.t.Helper()
	must(w.t, w.Kafka().Send(w.t.Context(), w.Config.Kafka.EventsTopic, records...))
}

// published waits for a record of the topic in trace n, and gives the span that its header names.
func (w *world) published(topic string, n int) (span string) {
	w.t.Helper()
	client := w.Kafka()
	stacktest.Eventually(w.t, func() error {
		records, err := client.ReadAll(w.t.Context(), topic)
		for _, record := range records {
			if rest, ok := strings.CutPrefix(record.Header("traceparent"), "00-"+traceID(n)+"-"); ok {
				span, _, _ = strings.Cut(rest, "-")
				return nil
			}
		}
		return fmt.Errorf("none of the %d records of %s is in trace %d (%w)", len(records), topic, n, err)
	})
	return span
}

func (w *world) planned(n int) string {
	w.t.Helper()
	return w.published(w.Config.Kafka.PlansTopic, n)
}

func (w *world) rejected(n int) string {
	w.t.Helper()
	return w.published(w.Config.Kafka.RejectionsTopic, n)
}

// page waits until a path of the ops port gives the status and all the texts.
func (w *world) page(path string, status int, texts ...string) (page string) {
	w.t.Helper()
	stacktest.Eventually(w.t, func() error {
		response, err := http.Get("http://" + w.replica.OpsAddr + path)
		if err != nil {
			return err
		}
		defer response.Body.Close()
		body, err := io.ReadAll(response.Body)
		page = string(body)
		for _, text := range texts {
			if response.StatusCode != status || !strings.Contains(page, text) {
				return fmt.Errorf("%s gives %s without %q:\n%.3000s", path, response.Status, text, page)
			}
		}
		return err
	})
	return page
}
