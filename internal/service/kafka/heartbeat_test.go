package kafka_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/twmb/franz-go/pkg/kerr"
	"github.com/twmb/franz-go/pkg/kfake"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

const longSession = "EVENKEEL_KAFKA_SESSION_TIMEOUT=5m"

func (r rig) count(key kmsg.Key) *kfake.FaultHandle {
	return r.Fake().Fault(kfake.Fault{Keys: []kmsg.Key{key}, Observe: true, Count: -1})
}

func (r rig) awaitHeartbeats(count int) {
	r.t.Helper()
	heartbeats := r.count(kmsg.Heartbeat)
	stacktest.Eventually(r.t, func() error {
		if heartbeats.Hits() < count {
			return fmt.Errorf("%d heartbeats came", heartbeats.Hits())
		}
		return nil
	})
}

func TestFailedHeartbeatsEndNoGenerationWithinTheSession(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t, longSession))
	only := join(t, r.client, nil)
	only.holding(t, 2)
	r.Fake().ControlKey(kmsg.Heartbeat.Int16(), func(kmsg.Request) (kmsg.Response, error, bool) {
		return nil, errors.New("hanging up"), true
	})
	r.Fake().Fault(kfake.Fault{Keys: []kmsg.Key{kmsg.Heartbeat}, Err: kerr.CoordinatorLoadInProgress})
	r.awaitHeartbeats(3)
	if len(only.generations) > 0 {
		t.Error("the member joined again")
	}
}

func TestAGenerationEndsWhenNoHeartbeatSucceedsForASession(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t, "EVENKEEL_KAFKA_SESSION_TIMEOUT=1s"))
	ended := make(chan bool, 100)
	join(t, r.client, func(consumer.Assignment) { ended <- true }).holding(t, 2)
	r.StopBroker()
	receive(t, ended)
	r.StartBroker()
}

func TestTheCoordinatorIsLookedUpOnlyWhenItHasMoved(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t, longSession))
	lookups := r.count(kmsg.FindCoordinator)
	only := join(t, r.client, nil)
	held := only.holding(t, 2)
	must(t, held.Commit(t.Context(), offsets(5, 5)))
	r.awaitHeartbeats(2)
	if lookups.Hits() != 1 {
		t.Errorf("it was looked up %d times", lookups.Hits())
	}

	for group, first := r.Config.Kafka.Group, r.Fake().CoordinatorFor(r.Config.Kafka.Group); r.Fake().CoordinatorFor(group) == first; {
		r.Fake().RehashCoordinators()
	}
	stacktest.Eventually(t, func() error { return held.Commit(t.Context(), offsets(6, 6)) })
}

func TestTheGroupGoesOnWhileWritesAreThrottled(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t, longSession))
	must(t, r.Fake().MoveTopicPartition(r.events, 0, r.Fake().CoordinatorFor(r.Config.Kafka.Group)))
	r.throttleOnce(kmsg.Produce, 2*stacktest.Patience)
	r.append("over the quota")
	must(t, join(t, r.client, nil).holding(t, 2).Commit(t.Context(), offsets(1)))
	r.awaitHeartbeats(2)
}

func offsets(each ...int64) map[int]store.Position {
	positions := map[int]store.Position{}
	for partition, offset := range each {
		positions[partition] = store.Position{Offset: offset}
	}
	return positions
}
