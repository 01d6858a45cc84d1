package app_test

import (
	"bytes"
	"context"
	"fmt"
	"slices"
	"strings"
	"sync"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/health"
	"evenkeel/internal/testkit/stacktest"
	"evenkeel/internal/wiring/app"
)

const shed = `{"resources":{"crew":{"capacity":1}},"tasks":{"base":{"duration":2,"demand":{"crew":1}},"walls":{"duration":3,"demand":{"crew":1}}}}`

// replica is an App that runs until stop or the end of the test.
type replica struct {
	*app.App
	t      *testing.T
	topics config.Kafka
	logs   *logs
	stop   func() error
}

type logs struct {
	mu   sync.Mutex
	text bytes.Buffer
}

func (l *logs) Write(line []byte) (int, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.Write(line)
}

func (l *logs) String() string {
	l.mu.Lock()
	defer l.mu.Unlock()
	return l.text.String()
}

func start(t *testing.T, stack *stacktest.Stack, settings ...string) replica {
	t.Helper()
	loaded, err := config.Load(slices.Concat(stack.Environ, []string{"EVENKEEL_OPS_ADDR=127.0.0.1:0"}, settings))
	must(t, err)
	r := replica{t: t, topics: loaded.Kafka, logs: &logs{}}
	r.App, err = app.Open(t.Context(), loaded, r.logs)
	must(t, err)
	ctx, cancel := context.WithCancel(t.Context())
	done := make(chan error, 1)
	go func() { done <- r.Run(ctx) }()
	r.stop = sync.OnceValue(func() error {
		defer r.Close()
		cancel()
		return <-done
	})
	t.Cleanup(func() {
		if err := r.stop(); err != nil || t.Failed() {
			t.Errorf("the replica ended with %v and logged:\n%s", err, r.logs)
		}
	})
	return r
}

// reports waits until /readyz holds the text, or for "", until the replica is ready.
func (r replica) reports(text string) (report string) {
	r.t.Helper()
	stacktest.Eventually(r.t, func() (err error) {
		report, err = health.Probe(r.t.Context(), r.OpsAddr)
		if report += fmt.Sprint(err); text == "" {
			return err
		}
		if err == nil || !strings.Contains(report, text) {
			return fmt.Errorf("no failure with %q in %s", text, report)
		}
		return nil
	})
	return report
}

// warns waits until the replica is ready, with the text in /readyz.
func (r replica) warns(text string) {
	r.t.Helper()
	stacktest.Eventually(r.t, func() error {
		report, err := health.Probe(r.t.Context(), r.OpsAddr)
		if err == nil && !strings.Contains(report, text) {
			return fmt.Errorf("no %q in %s", text, report)
		}
		return err
	})
}

// plan sends an event and waits for the plan of that version.
func (r replica) plan(project string, version int64, kind event.Type, data string) *plan.Plan {
	r.t.Helper()
	r.reports("")
	sent := event.Event{Source: "test", ID: fmt.Sprint(version), Type: kind, Project: project, Data: []byte(data)}
	must(r.t, r.Kafka.Send(r.t.Context(), r.topics.EventsTopic, event.Record{Key: []byte(project), Value: event.Encode(sent)}))
	var found *plan.Plan
	stacktest.Eventually(r.t, func() error {
		records, err := r.Kafka.ReadAll(r.t.Context(), r.topics.PlansTopic)
		for _, record := range records {
			if message, _ := event.ReadMessage(record.Value); message.Project == project && message.Version() == version {
				found = message.Plan
				return nil
			}
		}
		return fmt.Errorf("no version %d of %s: %w", version, project, err)
	})
	return found
}

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
