package app_test

import (
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"strings"
	"testing"

	"github.com/twmb/franz-go/pkg/kerr"
	"github.com/twmb/franz-go/pkg/kfake"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

var acting = []string{"EVENKEEL_WEB_ADDR=127.0.0.1:0", "EVENKEEL_WEB_ACTIONS=true", "EVENKEEL_KAFKA_PARTITIONS=3"}

// call repeats a request to the shed until it has the status. Without a body it is a GET.
func (r replica) call(route, body string, status int) (answer []byte) {
	r.t.Helper()
	method := http.MethodPost
	if body == "" {
		method = http.MethodGet
	}
	stacktest.Eventually(r.t, func() error {
		request, err := http.NewRequestWithContext(r.t.Context(), method, r.PageURL+"api/v1/projects/shed/"+route, strings.NewReader(body))
		must(r.t, err)
		request.Header.Set("Content-Type", "application/json")
		response, err := http.DefaultClient.Do(request)
		must(r.t, err)
		defer response.Body.Close()
		if answer, err = io.ReadAll(response.Body); err == nil && response.StatusCode != status {
			return fmt.Errorf("status %d: %s", response.StatusCode, answer)
		}
		return err
	})
	return answer
}

func TestEveryReplicaTriesChangesWarmAndAdoptsOnThePartitionOfTheLatestEvent(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t, acting...)
	replicas := []replica{start(t, stack), start(t, stack)}
	first := replicas[0]
	first.reports("")
	elsewhere := (store.PartitionOf([]byte("shed"), 3) + 1) % 3
	defined := event.Event{Source: "test", ID: "1", Type: event.ProjectDefined, Project: "shed", Data: []byte(shed)}
	_, err := first.Kafka.Append(t.Context(), event.Record{Topic: first.topics.EventsTopic, Partition: elsewhere, Key: []byte("shed"), Value: event.Encode(defined)})
	must(t, err)

	for i, r := range replicas {
		version := int64(i + 1)
		stacktest.Eventually(t, func() error {
			var tried plan.Plan
			must(t, json.Unmarshal(r.call("what-if", `{"resources":{"crew":{"capacity":2}}}`, http.StatusOK), &tried))
			if tried.Version != version || !tried.Search.Warm || tried.Front.Plans[0].Objectives.End() != 3 {
				return fmt.Errorf("replica %d tries version %d with %+v and finds %+v", i, tried.Version, tried.Search, tried.Front)
			}
			return nil
		})
		r.call("adopt", fmt.Sprintf(`{"version":%d,"plan":0}`, version), http.StatusAccepted)
	}
	stacktest.Eventually(t, func() error {
		if published := string(first.call("plan", "", http.StatusOK)); !strings.Contains(published, `"adopted":{"version":2,"plan":0`) {
			return fmt.Errorf("not adopted: %s", published)
		}
		return nil
	})
	records, err := first.Kafka.ReadAll(t.Context(), first.topics.EventsTopic)
	must(t, err)
	for _, record := range records {
		if record.Partition != elsewhere || len(records) != 3 {
			t.Errorf("of %d events, one is on partition %d, not %d: %s", len(records), record.Partition, elsewhere, record.Value)
		}
	}
}

func TestAdoptNamesTheMissingACLAndLeavesTheReplicaReady(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t, acting...)
	r := start(t, stack)
	r.plan("shed", 1, event.ProjectDefined, shed)
	r.call("plan", "", http.StatusOK)
	stack.Fake().Fault(kfake.Fault{Keys: []kmsg.Key{kmsg.Produce}, Topic: r.topics.EventsTopic, Err: kerr.TopicAuthorizationFailed, Count: -1})
	if answer := string(r.call("adopt", `{"plan":null}`, http.StatusServiceUnavailable)); !strings.Contains(answer, "ACL that allows Write") {
		t.Errorf("the answer is %s", answer)
	}
	r.reports("")
}
