package app_test

import (
	"encoding/json"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/twmb/franz-go/pkg/kerr"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/stacktest"
)

// topicPolicy is a vendor's reason to refuse a config, or "".
type topicPolicy func(name, value string) string

// imitate makes three embedded brokers that refuse to create what the policy refuses.
func imitate(t *testing.T, code *kerr.Error, policy topicPolicy) *stacktest.Stack {
	stack := stacktest.Embedded(t, "EVENKEEL_KAFKA_REPLICATION=0")
	_, _, err := stack.Fake().AddNode(-1, 0)
	must(t, err)
	stack.Fake().ControlKey(int16(kmsg.CreateTopics), func(asked kmsg.Request) (kmsg.Response, error, bool) {
		stack.Fake().KeepControl()
		reply := asked.ResponseKind().(*kmsg.CreateTopicsResponse)
		for _, topic := range asked.(*kmsg.CreateTopicsRequest).Topics {
			reason := policy("replication", fmt.Sprint(topic.ReplicationFactor))
			for _, config := range topic.Configs {
				reason += policy(config.Name, *config.Value)
			}
			if reason != "" {
				reply.Topics = append(reply.Topics, kmsg.CreateTopicsResponseTopic{Topic: topic.Topic, ErrorCode: code.Code, ErrorMessage: &reason})
			}
		}
		return reply, nil, len(reply.Topics) > 0
	})
	return stack
}

func sharedCluster(name, value string) string {
	switch number, _ := strconv.Atoi(value); {
	case name == "replication" && number != 3:
		return "Topic replication factor must be 3"
	case name == "max.message.bytes" && number > 8<<20:
		return "Config property 'max.message.bytes' exceeded max limit of 8388608."
	}
	return ""
}

func refusing(names ...string) topicPolicy {
	return func(name, value string) string {
		if slices.Contains(names, name) {
			return "not supported"
		}
		return sharedCluster(name, value)
	}
}

func TestAReplicaFitsToAManagedKafkaAndSaysWhatItGaveUp(t *testing.T) {
	t.Parallel()
	for vendor, want := range map[string]struct {
		code    *kerr.Error
		policy  topicPolicy
		limit   int
		givenUp []string // of the state topic
	}{
		"Confluent Cloud": {kerr.PolicyViolation, sharedCluster, 8 << 20, []string{"max.message.bytes"}},
		"MSK Serverless": {
			kerr.InvalidConfig, refusing("segment.bytes", "min.compaction.lag.ms"), 8 << 20,
			[]string{"max.message.bytes", "min.compaction.lag.ms"}, // the embedded broker's own segments are small enough
		},
		"Event Hubs": {
			kerr.InvalidRequest, refusing("max.message.bytes", "min.insync.replicas"), 1<<20 + 12,
			[]string{"max.message.bytes", "min.insync.replicas"},
		},
		"Redpanda": {kerr.InvalidConfig, refusing("min.compaction.lag.ms"), 8 << 20, []string{"max.message.bytes", "min.compaction.lag.ms"}},
	} {
		t.Run(vendor, func(t *testing.T) {
			t.Parallel()
			stack := imitate(t, want.code, want.policy)
			// The second finds the topics made, and must say the same.
			for version := range int64(2) {
				r := start(t, stack)
				r.plan("shed", version+1, event.ProjectDefined, strings.Replace(shed, "3", fmt.Sprint(3+version), 1))
				report, state := r.reports(""), r.topics.StateTopic
				for _, name := range []string{"cleanup.policy", "max.message.bytes", "min.compaction.lag.ms", "min.insync.replicas", "segment.bytes", "replication.factor"} {
					reported := strings.Contains(report, `topics: warning: "`+state+" has "+name)
					logged := strings.Contains(r.logs.String(), fmt.Sprintf(`"topic":%q,"config":%q`, state, name))
					if givenUp := slices.Contains(want.givenUp, name); reported != givenUp || logged != givenUp {
						t.Errorf("%s: given up %t, logged %t, in the report %t:\n%s", name, givenUp, logged, reported, report)
					}
				}
				if !strings.Contains(report, fmt.Sprint(r.topics.PlansTopic, " has max.message.bytes=", want.limit)) {
					t.Errorf("the limit is not %d:\n%s", want.limit, report)
				}
				must(t, r.stop())
			}
		})
	}
}

func TestWhatCannotBeGivenUpIsNamedInReadiness(t *testing.T) {
	t.Parallel()
	start(t, imitate(t, kerr.PolicyViolation, sharedCluster), "EVENKEEL_KAFKA_REPLICATION=2").reports("replication factor must be 3")
	start(t, imitate(t, kerr.PolicyViolation, func(_, value string) string {
		return map[string]string{"compact": "this tier has no compaction"}[value]
	})).reports("this tier has no compaction")
	r := start(t, stacktest.Embedded(t), "EVENKEEL_KAFKA_CREATE_TOPICS=false")
	r.reports(r.topics.EventsTopic)
}

// generated is a project whose plan is worth compressing, and has a front to thin.
func generated(t *testing.T) string {
	document, err := generate.Recipe{Jobs: 60, Resources: 4, NC: 1, DR: 0.7, DF: 0.8, DP: 0.3, Seed: 1}.Generate()
	must(t, err)
	text, err := json.Marshal(document)
	must(t, err)
	return string(text)
}

func TestABrokerThatRefusesCompressionGetsPlansWithout(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t)
	stack.Fake().ControlKey(int16(kmsg.Produce), func(asked kmsg.Request) (kmsg.Response, error, bool) {
		stack.Fake().KeepControl()
		topic := asked.(*kmsg.ProduceRequest).Topics[0]
		var batch kmsg.RecordBatch
		err := batch.ReadFrom(topic.Partitions[0].Records)
		reply := asked.ResponseKind().(*kmsg.ProduceResponse)
		reply.Topics = []kmsg.ProduceResponseTopic{{Topic: topic.Topic, Partitions: []kmsg.ProduceResponseTopicPartition{
			{Partition: topic.Partitions[0].Partition, ErrorCode: kerr.UnsupportedForMessageFormat.Code},
		}}}
		return reply, err, batch.Attributes&7 != 0 && topic.Topic == stack.Config.Kafka.PlansTopic
	})
	r := start(t, stack)
	r.plan("shed", 1, event.ProjectDefined, generated(t))
	r.warns("refuses snappy")
	if log := r.logs.String(); strings.Count(log, "refuses snappy") != 1 || strings.Contains(log, "tried again") {
		t.Errorf("the log has:\n%s", log)
	}
}

func TestTopicsWithFewerReplicasThanTheClusterCanGiveAreWarnedOf(t *testing.T) {
	t.Parallel()
	stack := stacktest.Embedded(t, "EVENKEEL_KAFKA_REPLICATION=0")
	r := start(t, stack)
	r.warns("topics: ok")
	_, _, err := stack.Fake().AddNode(-1, 0)
	must(t, err)
	r.warns(r.topics.StateTopic + " has replication.factor=2, not 3")
	start(t, stack, "EVENKEEL_KAFKA_REPLICATION=2").warns("topics: ok")
}

func TestPlansAreCutToTheirTopicsLimitBeforeTheBrokerRefusesOne(t *testing.T) {
	t.Parallel()
	planWithin := func(limit int) (bytes int) {
		stack := stacktest.Embedded(t, "EVENKEEL_KAFKA_COMPRESSION=none", "EVENKEEL_DEFAULT_MAX_SCHEDULES=20000", "EVENKEEL_DEFAULT_STRETCH=1", "EVENKEEL_DEFAULT_BUDGET=10s")
		r := start(t, stack.CreateTopics(func(topic *kafka.Topic) { topic.Configs["max.message.bytes"] = fmt.Sprint(limit) }))
		r.plan("shed", 1, event.ProjectDefined, generated(t))
		if strings.Contains(r.logs.String(), "for its size") {
			t.Errorf("with a limit of %d the broker had to refuse a plan", limit)
		}
		plans, err := r.Kafka.ReadAll(t.Context(), r.topics.PlansTopic)
		must(t, err)
		return len(plans[0].Value)
	}
	planWithin(planWithin(8<<20) * 9 / 10)
}
