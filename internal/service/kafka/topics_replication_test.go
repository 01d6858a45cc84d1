package kafka_test

import (
	"strings"
	"sync/atomic"
	"testing"

	"github.com/twmb/franz-go/pkg/kerr"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/stacktest"
)

// declare gives the brokers static settings, as name and value in turn.
func declare(stack *stacktest.Stack, settings ...string) {
	stack.Fake().ControlKey(int16(kmsg.DescribeConfigs), func(asked kmsg.Request) (kmsg.Response, error, bool) {
		stack.Fake().KeepControl()
		about := asked.(*kmsg.DescribeConfigsRequest).Resources[0]
		broker := kmsg.DescribeConfigsResponseResource{ResourceType: about.ResourceType, ResourceName: about.ResourceName}
		for i := 0; i < len(settings); i += 2 {
			broker.Configs = append(broker.Configs, kmsg.DescribeConfigsResponseResourceConfig{
				Name: settings[i], Value: &settings[i+1], Source: kmsg.ConfigSourceStaticBrokerConfig,
			})
		}
		reply := asked.ResponseKind().(*kmsg.DescribeConfigsResponse)
		reply.Resources = append(reply.Resources, broker)
		return reply, nil, about.ResourceType == kmsg.ConfigResourceTypeBroker
	})
}

func replicasOf(t *testing.T, stack *stacktest.Stack) int {
	t.Helper()
	return stack.Fake().TopicInfo(stack.Config.Kafka.StateTopic).NumReplicas
}

func TestTopicsWaitForTheBrokersThatAClusterIsSetUpFor(t *testing.T) {
	t.Parallel()
	for sign, show := range map[string]func(*stacktest.Stack, *atomic.Bool){
		"default.replication.factor": func(stack *stacktest.Stack, _ *atomic.Bool) { declare(stack, "default.replication.factor", "3") },
		"controller.quorum.voters": func(stack *stacktest.Stack, _ *atomic.Bool) {
			declare(stack, "process.roles", "broker,controller", "controller.quorum.voters", "1@a:1,2@b:1,3@c:1")
		},
		"coordinator": func(stack *stacktest.Stack, whole *atomic.Bool) {
			stack.Fake().ControlKey(int16(kmsg.FindCoordinator), func(asked kmsg.Request) (kmsg.Response, error, bool) {
				stack.Fake().KeepControl()
				reply := asked.ResponseKind().(*kmsg.FindCoordinatorResponse)
				reply.ErrorCode = kerr.CoordinatorNotAvailable.Code
				return reply, nil, !whole.Load()
			})
		},
	} {
		t.Run(sign, func(t *testing.T) {
			t.Parallel()
			stack := stacktest.Embedded(t, "EVENKEEL_KAFKA_REPLICATION=0")
			var whole atomic.Bool
			show(stack, &whole)
			err := stack.Kafka().CreateTopics(t.Context(), kafka.Topics(stack.Config.Kafka)...)
			if err == nil || !strings.Contains(err.Error(), sign) || !strings.Contains(err.Error(), "EVENKEEL_KAFKA_REPLICATION") {
				t.Fatalf("with two of three brokers, got %v", err)
			}
			_, _, err = stack.Fake().AddNode(-1, 0)
			must(t, err)
			whole.Store(true)
			if warnings, err := ensureTopics(t.Context(), stack); err != nil || warnings != "" || replicasOf(t, stack) != 3 {
				t.Errorf("got %d replicas, %v and %s", replicasOf(t, stack), err, warnings)
			}
		})
	}
}

func TestASmallClusterGetsAReplicaOnEachBrokerAndAWarning(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t, "EVENKEEL_KAFKA_REPLICATION=0")
	declare(stack, "process.roles", "broker", "controller.quorum.voters", "1@a:1,2@b:1,3@c:1")
	warnings, err := ensureTopics(t.Context(), stack)
	if err != nil || replicasOf(t, stack) != 2 || !strings.Contains(warnings, "replicas=2") {
		t.Errorf("got %d replicas, %v and %s", replicasOf(t, stack), err, warnings)
	}
}
