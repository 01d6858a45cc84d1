package kafka_test

import (
	"context"
	"errors"
	"maps"
	"testing"

	"github.com/twmb/franz-go/pkg/kerr"
	"github.com/twmb/franz-go/pkg/kfake"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/store"
	"evenkeel/internal/testkit/stacktest"
)

func (r rig) addPartitions(count int32) {
	request := kmsg.NewPtrCreatePartitionsRequest()
	request.Topics = []kmsg.CreatePartitionsRequestTopic{{Topic: r.events, Count: count}}
	_, err := request.RequestWith(r.t.Context(), r.producer())
	must(r.t, err)
}

func TestAMemberStartedBeforeItsTopicGetsThePartitions(t *testing.T) {
	t.Parallel()
	stack := stacktest.New(t)
	client := stack.Kafka()
	if _, err := client.Partitions(t.Context(), stack.Config.Kafka.EventsTopic); err == nil {
		t.Fatal("asking for the topic created it")
	}
	early := join(t, client, nil)
	stack.CreateTopics()
	if first := receive(t, early.generations); len(first.Offsets) != 2 || first.Offsets[0].Offset >= 0 {
		t.Errorf("the first assignment is %v", first.Offsets)
	}
}

func TestACommitFromAnEarlierGenerationIsRefused(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t))
	first := join(t, r.client, nil)
	stale := first.holding(t, 2)
	stacktest.Eventually(t, func() error { return stale.Commit(t.Context(), offsets(5, 5)) })
	join(t, r.Kafka(), nil).holding(t, 1)
	if err := stale.Commit(t.Context(), offsets(1, 1)); err == nil {
		t.Error("the late commit went through")
	}
	if got, err := r.client.Committed(t.Context()); err != nil || !maps.Equal(got, map[int]int64{0: 5, 1: 5}) {
		t.Errorf("the group is at %v, %v", got, err)
	}
}

func TestWhatIsCommittedWhileDrainingReachesTheNextOwner(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t, "EVENKEEL_KAFKA_SESSION_TIMEOUT=5m")) // so only a real departure frees partitions
	first := join(t, r.client, func(held consumer.Assignment) {
		next := map[int]store.Position{}
		for partition, offset := range held.Offsets {
			next[partition] = store.Position{Offset: max(offset.Offset, 0) + 1}
		}
		if err := held.Commit(context.Background(), next); err != nil {
			t.Error(err)
		}
	})
	first.holding(t, 2)
	second := join(t, r.Kafka(), nil)
	for _, offset := range second.holding(t, 1).Offsets {
		if offset.Offset != 1 {
			t.Errorf("after a rebalance the offset is %v", offset)
		}
	}
	first.holding(t, 1)
	first.leave()
	if got := second.holding(t, 2).Offsets; got[0].Offset+got[1].Offset != 3 {
		t.Errorf("after a departure the offsets are %v", got)
	}
}

func TestAddedPartitionsAreAssignedAndTailed(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.New(t))
	only := join(t, r.client, nil)
	only.holding(t, 2)
	records, _ := r.tail(0)
	r.addPartitions(3)
	only.holding(t, 3)
	stacktest.Eventually(t, func() error {
		_, err := r.client.Append(t.Context(), event.Record{Topic: r.events, Partition: 2, Value: []byte("new")})
		return err
	})
	if got := receive(t, records); got != "new" {
		t.Errorf("got %q", got)
	}
}

func TestReadingWritingAndTheGroupOutliveARestartAndALeaderMove(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Exclusive(t, "EVENKEEL_KAFKA_SESSION_TIMEOUT=5m")) // so a forgotten member id would block the group
	first := join(t, r.client, nil)
	before := first.holding(t, 2)
	stacktest.Eventually(t, func() error { return before.Commit(t.Context(), offsets(7)) })
	records, _ := r.tail(0)
	expect := func(value string) {
		r.append(value)
		for receive(t, records) != value { // a retried write may come twice
		}
	}
	expect("before")
	r.RestartBroker()
	expect("restarted")
	// A short restart may fall between two heartbeats, so another member forces a rebalance.
	after := join(t, r.Kafka(), nil).holding(t, 1).Offsets
	if maps.Copy(after, first.holding(t, 1).Offsets); len(after) != 2 || after[0].Offset != 7 {
		t.Errorf("the group resumes at %v", after)
	}
	r.MoveLeaders()
	expect("moved")
}

// The session outlasts the test, so a member id left behind would block the group.
func TestAMemberKeepsItsPlaceWhicheverCallOfARebalanceFails(t *testing.T) {
	t.Parallel()
	for _, failing := range []kmsg.Key{kmsg.FindCoordinator, kmsg.JoinGroup, kmsg.SyncGroup, kmsg.OffsetFetch} {
		t.Run(failing.Name(), func(t *testing.T) {
			t.Parallel()
			r := newRig(t, stacktest.Embedded(t, "EVENKEEL_KAFKA_SESSION_TIMEOUT=5m"))
			only := join(t, r.client, nil)
			only.holding(t, 2)
			hangUp := func(key kmsg.Key, times int) {
				for range times {
					r.Fake().ControlKey(key.Int16(), func(kmsg.Request) (kmsg.Response, error, bool) {
						return nil, errors.New("hanging up"), true
					})
				}
			}
			hangUp(kmsg.LeaveGroup, 10)
			hangUp(failing, 2)
			hangUp(kmsg.Heartbeat, 1) // has the coordinator looked up again
			r.Fake().Fault(kfake.Fault{Keys: []kmsg.Key{kmsg.Heartbeat}, Err: kerr.RebalanceInProgress})
			only.holding(t, 2)
		})
	}
}

func TestHeartbeatsGoToTheCoordinator(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t))
	coordinator := r.Fake().CoordinatorFor(r.Config.Kafka.Group)
	r.Config.Kafka.Brokers = []string{r.Fake().ListenAddrs()[1-coordinator]}
	reached := make(chan int32, 1000)
	r.Fake().ControlKey(kmsg.Heartbeat.Int16(), func(kmsg.Request) (kmsg.Response, error, bool) {
		reached <- r.Fake().CurrentNode()
		return nil, nil, false
	})
	join(t, r.Kafka(), nil)
	if got := receive(t, reached); got != coordinator {
		t.Errorf("broker %d got the heartbeat, but %d is the coordinator", got, coordinator)
	}
}

func TestADepartureThatTheBrokerPutsOffIsTriedAgain(t *testing.T) {
	t.Parallel()
	r := newRig(t, stacktest.Embedded(t, "EVENKEEL_KAFKA_SESSION_TIMEOUT=5m"))
	first := join(t, r.client, nil)
	first.holding(t, 2)
	r.Fake().ControlKey(kmsg.LeaveGroup.Int16(), func(request kmsg.Request) (kmsg.Response, error, bool) {
		reply := request.ResponseKind().(*kmsg.LeaveGroupResponse)
		reply.ErrorCode = kerr.CoordinatorLoadInProgress.Code
		return reply, nil, true
	})
	first.leave()
	join(t, r.Kafka(), nil).holding(t, 2)
}
