package telemetrytest

import (
	"fmt"
	"net"
	"net/http"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/otlptest"
	"evenkeel/internal/testkit/stacktest"
)

// trace waits until trace n has ended, and gives its spans by name, with the topics' roles for their names.
func (w *world) trace(receiver *otlptest.Receiver, n int) map[string]otlptest.Span {
	w.t.Helper()
	topics := w.Config.Kafka
	roles := strings.NewReplacer(topics.EventsTopic, "events", topics.PlansTopic, "plans", topics.RejectionsTopic, "rejections")
	spans := map[string]otlptest.Span{}
	stacktest.Eventually(w.t, func() error {
		for _, span := range receiver.Spans() {
			if span.Trace == traceID(n) {
				spans[roles.Replace(span.Name)] = span
			}
		}
		if _, ended := spans["process events"]; !ended {
			return fmt.Errorf("trace %d has only %v", n, spans)
		}
		return nil
	})
	return spans
}

// parents names the parent of each span.
func parents(spans map[string]otlptest.Span) map[string]string {
	names := map[string]string{senderSpan: "sender"}
	for name, span := range spans {
		names[span.ID] = name
	}
	parents := map[string]string{}
	for name, span := range spans {
		parents[name] = names[span.Parent]
	}
	return parents
}

func expectAttributes(t *testing.T, span otlptest.Span, want map[string]string) {
	t.Helper()
	for name, value := range want {
		if got := span.Attributes[name]; got != value && (value != "any" || got == "") {
			t.Errorf("%s has %s=%q, want %q", span.Name, name, got, value)
		}
	}
}

func TestASendersTraceRunsThroughEveryStageAndIntoTheHeader(t *testing.T) {
	for _, protocol := range otlptest.Protocols {
		t.Run(protocol, func(t *testing.T) {
			receiver, w := otlptest.Receive(t, protocol), newWorld(t)
			w.start()
			w.send(numbered(1, event.ProjectDefined, document))
			w.trace(receiver, 1)
			w.send(longerDig(2))
			inHeader, spans := w.planned(2), w.trace(receiver, 2)

			delete(spans, "restore") // only if the state has left memory
			const process = "process events"
			if diff := cmp.Diff(map[string]string{
				process: "sender", "load": process, "apply": process, "warm start": process,
				"search": process, "record": process, "send plans": process,
			}, parents(spans)); diff != "" {
				t.Error(diff)
			}
			if send := spans["send plans"]; send.ID != inHeader || send.Kind != "PRODUCER" || spans[process].Kind != "CONSUMER" {
				t.Errorf("the header names %s; the spans are %+v and %+v", inHeader, send, spans[process])
			}
			expectAttributes(t, spans[process], map[string]string{
				"messaging.system.name": "kafka", "messaging.operation.type": "process", "kafka.offset": "1",
				"messaging.consumer.group.name": w.Config.Kafka.Group, "cloudevents.event_id": "2", "cloudevents.event_subject": "bridge",
			})
			expectAttributes(t, spans["search"], map[string]string{
				"evenkeel.search.algorithm": "auto", "evenkeel.search.warm": "true", "evenkeel.search.schedules": "any",
				"evenkeel.search.stopped": "any", "evenkeel.plan.makespan": "7", "evenkeel.plan.tardiness": "3", "evenkeel.plan.imbalance": "1",
			})
		})
	}
}

func TestASharedSearchLinksToEachEventAndARejectionKeepsItsOwnTrace(t *testing.T) {
	receiver, w := otlptest.Receive(t, "grpc"), newWorld(t)
	w.send(numbered(1, event.ProjectDefined, document), numbered(2, event.ProjectChanged, `{"tasks":{"dig":{"after":["pour"]}}}`), longerDig(3))
	w.start()
	w.planned(3)
	if links := w.trace(receiver, 3)["search"].Links; !slices.Equal(links, []string{traceID(1), traceID(2), traceID(3)}) {
		t.Errorf("the search links to %v", links)
	}
	inHeader, spans := w.rejected(2), w.trace(receiver, 2)
	if spans["send rejections"].ID != inHeader || !spans["process events"].Failed {
		t.Errorf("the header names %s; the spans are %+v", inHeader, spans)
	}
	expectAttributes(t, spans["process events"], map[string]string{"error.type": "cycle", "evenkeel.event.outcome": "rejected"})
	expectAttributes(t, w.trace(receiver, 1)["process events"], map[string]string{"evenkeel.event.outcome": "applied"})
}

func TestTraceContextFlowsWithNoExporter(t *testing.T) {
	w := newWorld(t)
	w.start()
	inAttribute := event.Event{Source: "erp", ID: "1", Type: event.ProjectDefined, Project: "bridge", Data: []byte(document), TraceParent: traceParent(1)}
	w.send(event.Record{Key: []byte("bridge"), Value: event.Encode(inAttribute)})
	w.planned(1)
	unreadable := longerDig(2)
	unreadable.Value = []byte("{")
	w.send(unreadable, numbered(3, event.ProjectClosed, "null"))
	w.rejected(2)
	w.planned(3)
}

// An export may take an hour here and the queue holds two spans, so a plan or a
// shutdown that waited for the collector would outlast the test's patience.
func TestADeadCollectorHoldsUpNeitherPlansNorShutdown(t *testing.T) {
	for _, protocol := range otlptest.Protocols {
		for _, fault := range []string{"hangs", "hangs up"} {
			t.Run(protocol+" "+fault, func(t *testing.T) {
				otlptest.PointAt(t, "http://"+brokenCollector(t, fault == "hangs"), protocol)
				for _, name := range []string{"OTEL_EXPORTER_OTLP_TIMEOUT", "OTEL_BSP_EXPORT_TIMEOUT", "OTEL_METRIC_EXPORT_TIMEOUT"} {
					t.Setenv(name, "3600000")
				}
				t.Setenv("OTEL_BSP_MAX_QUEUE_SIZE", "2")
				t.Setenv("OTEL_BSP_MAX_EXPORT_BATCH_SIZE", "1")
				w := newWorld(t)
				w.start()
				w.send(numbered(1, event.ProjectDefined, document))
				w.planned(1)
				w.send(longerDig(2))
				w.planned(2)
				w.page("/metrics", http.StatusOK, "evenkeel_plan_latency_seconds_count 2")
				w.stop()
			})
		}
	}
}

// brokenCollector takes connections, and either never answers or closes them at once.
func brokenCollector(t *testing.T, hangs bool) string {
	t.Helper()
	listener, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	called := make(chan int)
	go func() {
		calls := 0
		for caller, err := listener.Accept(); err == nil; caller, err = listener.Accept() {
			calls++
			defer caller.Close()
			if !hangs {
				_ = caller.Close()
			}
		}
		called <- calls
	}()
	t.Cleanup(func() {
		_ = listener.Close()
		if <-called == 0 {
			t.Error("nothing called the collector")
		}
	})
	return listener.Addr().String()
}

func TestARefinementHasATraceAndMetricsOfItsOwn(t *testing.T) {
	receiver, w := otlptest.Receive(t, "grpc"), newWorld(t)
	w.start()
	// One schedule puts the long task first.
	w.send(numbered(1, event.ProjectDefined, `{"options":{"max_schedules":1,"refine_ms":60000},"resources":{"crew":{"capacity":1}},"tasks":{
		"long":{"duration":9,"demand":{"crew":1},"due":9},"short":{"duration":5,"demand":{"crew":1},"due":10,"weight":100}}}`))
	reach(t, receiver, map[string]int64{
		"evenkeel.refinement.slices outcome=published": 1, "evenkeel.refinement.slices outcome=failed": 0, "evenkeel.refinement.waiting": 0,
		"evenkeel.plans": 1, "evenkeel.search.duration": 1, "evenkeel.plan.latency": 1,
	})
	spans := map[string]otlptest.Span{}
	stacktest.Eventually(t, func() error {
		for _, span := range receiver.Spans() {
			if span.Trace != traceID(1) {
				spans[strings.Fields(span.Name)[0]] = span
			}
		}
		if _, ended := spans["refine"]; !ended {
			return fmt.Errorf("the other traces have only %v", spans)
		}
		return nil
	})
	if diff := cmp.Diff(map[string]string{"refine": "", "search": "refine", "record": "refine", "send": "refine"}, parents(spans)); diff != "" {
		t.Error(diff)
	}
	if links := spans["refine"].Links; !slices.Equal(links, []string{traceID(1)}) {
		t.Errorf("it links to %v", links)
	}
	expectAttributes(t, spans["refine"], map[string]string{"cloudevents.event_subject": "bridge", "evenkeel.refinement.outcome": "published"})
	if page := w.page("/metrics", http.StatusOK, "evenkeel_refinement_time_seconds_total "); strings.Contains(page, "evenkeel_refinement_time_seconds_total 0\n") {
		t.Error("its time on the cores was not counted")
	}
}
