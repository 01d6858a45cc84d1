package app_test

import (
	"fmt"
	"io"
	"net"
	"net/http"
	"strings"
	"testing"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/stacktest"
	"evenkeel/internal/wiring/app"
)

func status(t *testing.T, url string) int {
	t.Helper()
	response, err := http.Get(url)
	must(t, err)
	defer response.Body.Close()
	return response.StatusCode
}

func TestASuccessorGoesOnWarmWithTheOperatorsDefaults(t *testing.T) {
	t.Parallel()
	stack := stacktest.New(t, "EVENKEEL_DEFAULT_ALGORITHM=nsga2", "EVENKEEL_DEFAULT_STRETCH=0.5")
	first := start(t, stack)
	if got := first.plan("shed", 1, event.ProjectDefined, shed); got.Objectives.Makespan != "5" || got.Options.Algorithm != "nsga2" || got.Options.Stretch != 0.5 {
		t.Errorf("got %+v with %+v", got.Objectives, got.Options)
	}
	if first.PageURL != "" || status(t, "http://"+first.OpsAddr+"/debug/pprof/") != http.StatusNotFound {
		t.Error("the page or the profiles are on unasked")
	}
	must(t, first.stop())
	got := start(t, stack).plan("shed", 2, event.ProjectChanged, `{"tasks":{"walls":{"duration":4}}}`)
	if got.Objectives.Makespan != "6" || !got.Search.Warm {
		t.Errorf("got %+v after %+v", got.Objectives, got.Search)
	}
}

func TestAReplicaStartedDuringAnOutageIsAliveAndWaits(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t)
	stack.StopBroker()
	stack.StopRedis()
	impatient, patient := start(t, stack), start(t, stack)
	patient.reports("kafka: reaching a broker")
	patient.reports("redis: reading")
	if got := status(t, "http://"+patient.OpsAddr+"/healthz"); got != http.StatusOK {
		t.Errorf("/healthz gives %d", got)
	}
	must(t, impatient.stop())
	stack.StartBroker()
	stack.StartRedis()
	patient.plan("shed", 1, event.ProjectDefined, shed)
}

func TestWithoutRedisAReplicaIsReadyAndSaysSo(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t)
	stack.StopRedis()
	r := start(t, stack)
	r.warns(`redis: warning: "redis: reading`)
	r.plan("shed", 1, event.ProjectDefined, shed)
	stack.StartRedis()
	r.warns("redis: ok")
}

func TestEventTypesTakeTheOperatorsPrefixes(t *testing.T) {
	t.Parallel()
	r := start(t, stacktest.Embedded(t), "EVENKEEL_EVENT_TYPE_PREFIX=com.acme.", "EVENKEEL_OUTPUT_TYPE_PREFIX=org.plans.")
	r.plan("shed", 1, "com.acme."+event.ProjectDefined, shed)
	plans, err := r.Kafka.ReadAll(t.Context(), r.topics.PlansTopic)
	if err != nil || !strings.Contains(string(plans[0].Value), `"type":"org.plans.schedule.updated"`) {
		t.Errorf("got %.300s, %v", plans[0].Value, err)
	}
}

func TestThePageTakesItsTokenFromTheSettings(t *testing.T) {
	t.Parallel()
	r := start(t, stacktest.Embedded(t), "EVENKEEL_WEB_ADDR=127.0.0.1:0", "EVENKEEL_WEB_TOKEN=0123456789abcdef")
	if got := status(t, r.PageURL+"api/v1/projects"); got != http.StatusUnauthorized {
		t.Errorf("without the token the API gives %d", got)
	}
}

func TestATakenPortIsBlamedOnItsVariable(t *testing.T) {
	t.Parallel()
	taken, err := net.Listen("tcp", "127.0.0.1:0")
	must(t, err)
	defer taken.Close()
	stack := stacktest.Embedded(t)
	for _, name := range []string{"EVENKEEL_OPS_ADDR", "EVENKEEL_WEB_ADDR"} {
		settings, err := config.Load(append(stack.Environ, fmt.Sprintf("%s=%s", name, taken.Addr())))
		must(t, err)
		if _, err := app.Open(t.Context(), settings, io.Discard); err == nil || !strings.Contains(err.Error(), name) {
			t.Errorf("got %v", err)
		}
	}
}

func TestAnUnfitStateTopicEndsTheRun(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t).CreateTopics(func(topic *kafka.Topic) { topic.Configs = nil })
	replica, err := app.Open(t.Context(), stack.Config, io.Discard)
	must(t, err)
	defer replica.Close()
	if err := replica.Run(t.Context()); err == nil || !strings.Contains(err.Error(), "EVENKEEL_KAFKA_STATE_TOPIC") {
		t.Errorf("got %v", err)
	}
}
