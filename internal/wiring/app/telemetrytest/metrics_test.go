package telemetrytest

import (
	"fmt"
	"net/http"
	"os"
	"regexp"
	"strings"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/testkit/otlptest"
	"evenkeel/internal/testkit/stacktest"
)

// reach waits until each series has its value. A series is a metric's name and labels, parted by spaces.
func reach(t *testing.T, receiver *otlptest.Receiver, want map[string]int64) {
	t.Helper()
	stacktest.Eventually(t, func() error {
		metrics := receiver.Metrics()
		for series, value := range want {
			words := strings.Fields(series)
			points := metrics[words[0]]
			if got := otlptest.Sum(points, words[1:]...); len(points) == 0 || got != value && (value != some || got == 0) {
				return fmt.Errorf("%s is %d, want %d: %v", series, got, value, points)
			}
		}
		return nil
	})
}

const some = -1 // any value but 0

func TestEveryMetricTellsWhatHappened(t *testing.T) {
	for _, protocol := range otlptest.Protocols {
		t.Run(protocol, func(t *testing.T) {
			receiver, w := otlptest.Receive(t, protocol), newWorld(t, "EVENKEEL_WEB_ADDR=127.0.0.1:0", "EVENKEEL_WEB_ACTIONS=true")
			w.start()
			w.send(numbered(1, event.ProjectDefined, document))
			reach(t, receiver, map[string]int64{"evenkeel.plans evenkeel.search.warm=false": 1, "evenkeel.events": 1})
			w.stop()

			// A new replica has to restore the project from Kafka.
			w.send(longerDig(2), longerDig(2), numbered(3, event.ProjectChanged, `{"tasks":{"dig":{"duraton":1}}}`))
			w.start()
			answer, err := http.Post(strings.TrimSuffix(w.replica.PageURL, "/")+"/api/v1/projects/unknown/what-if", "application/json", strings.NewReader("{}"))
			must(t, err)
			must(t, answer.Body.Close())
			reach(t, receiver, map[string]int64{
				"http.server.request.duration":       1,
				"messaging.client.consumed.messages": 3,
				"messaging.client.sent.messages messaging.destination.name=" + w.Config.Kafka.PlansTopic: 1,
				"messaging.client.operation.duration messaging.operation.name=send":                      2,
				"messaging.client.operation.duration messaging.operation.name=commit":                    some,
				"messaging.process.duration": 1,

				"evenkeel.events outcome=applied":                         1,
				"evenkeel.events outcome=duplicate":                       1,
				"evenkeel.rejections code=invalid":                        1,
				"evenkeel.plans evenkeel.search.warm=true":                1,
				"evenkeel.plan.latency":                                   1,
				"evenkeel.plan.moved":                                     1,
				"evenkeel.search.duration evenkeel.search.algorithm=auto": 1,
				"evenkeel.search.schedules":                               some,
				"evenkeel.restores":                                       some,
				"evenkeel.troubles kind=planning":                         0,
				"evenkeel.consumer.lag":                                   0,
				"evenkeel.queue.size":                                     0,
				"evenkeel.ready":                                          4,
				"go.goroutine.count":                                      some,
			})
			page := w.page("/metrics", http.StatusOK, "evenkeel_plan_moved_sum 1\n", "go_memory_used_bytes")
			if strings.Contains(page, "bridge") {
				t.Error("a project id is a label")
			}
			if !regexp.MustCompile(`\nevenkeel_search_budget_granted_seconds_total (0\.|[1-9])`).MatchString(page) {
				t.Error("the search's time on the cores was not counted")
			}
			expectDocumented(t, page)
		})
	}
}

// expectDocumented compares the metrics of a page with the manual's table.
func expectDocumented(t *testing.T, page string) {
	t.Helper()
	manual, err := os.ReadFile("../../../../docs/telemetry.md")
	must(t, err)
	for _, served := range regexp.MustCompile(`(?m)^# TYPE ((?:evenkeel|messaging|http)_\w+)`).FindAllStringSubmatch(page, -1) {
		if !strings.Contains(string(manual), "| `"+served[1]+"` |") {
			t.Errorf("docs/telemetry.md lacks %s", served[1])
		}
	}
	for _, listed := range regexp.MustCompile("\\| `((?:evenkeel|messaging|http)_\\w+)` \\|").FindAllStringSubmatch(string(manual), -1) {
		if !strings.Contains(page, "# TYPE "+listed[1]+" ") {
			t.Errorf("docs/telemetry.md lists %s, which is not served", listed[1])
		}
	}
}

func TestAnOutageShowsInReadinessAndMetricsButNotInLiveness(t *testing.T) {
	w := &world{t: t, Stack: stacktest.Embedded(t, "EVENKEEL_OPS_ADDR=127.0.0.1:0").CreateTopics()}
	w.start()
	w.page("/readyz", http.StatusOK, "consumer: ok")
	w.StopRedis()
	w.page("/readyz", http.StatusOK, `redis: warning: "`, "kafka: ok")
	w.StopBroker()
	w.page("/readyz", http.StatusServiceUnavailable, `kafka: "`, `consumer: "`)
	w.page("/healthz", http.StatusOK, "ok")
	w.page("/metrics", http.StatusOK, `evenkeel_ready{check="kafka"} 0`, `evenkeel_ready{check="redis"} 0`)
	w.StartBroker()
	w.StartRedis()
	w.page("/readyz", http.StatusOK, "consumer: ok")
}

func TestEventsThatWaitShowAsLag(t *testing.T) {
	receiver, w := otlptest.Receive(t, "grpc"), newWorld(t)
	// State that cannot be read holds up its project's events.
	must(t, w.Kafka().Send(t.Context(), w.Config.Kafka.StateTopic, event.Record{Key: []byte("bridge"), Value: []byte("?"), Headers: []event.Header{
		{Key: "evenkeel-format", Value: []byte("999")}, {Key: "evenkeel-revision", Value: []byte("1")},
		{Key: "evenkeel-token", Value: []byte("1")}, {Key: "evenkeel-version", Value: []byte("0")},
	}}))
	w.send(longerDig(1), longerDig(2))
	w.start()
	reach(t, receiver, map[string]int64{
		"evenkeel.consumer.lag messaging.destination.partition.id=0": 2, "evenkeel.queue.size": some,
		"evenkeel.troubles kind=unreadable": some, "evenkeel.ready check=consumer": 0, "evenkeel.ready check=kafka": 1,
	})
}
