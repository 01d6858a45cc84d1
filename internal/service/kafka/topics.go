package kafka

import (
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"
	"time"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/service/config"
)

const (
	// compactionLag keeps the recent history of the state topic, whose order
	// decides between an owner's write and a stale replica's.
	compactionLag      = time.Hour
	leastCompactionLag = 10 * time.Minute
	envelopeBytes      = 64 << 10 // a record's key, headers and batch header
)

// Topic is a topic as the service would create it.
type Topic struct {
	Name       string
	Partitions int
	Configs    map[string]string
}

// Topics describes the four topics: events, plans, rejections and state.
func Topics(s config.Kafka) []Topic {
	partitions := int(s.Partitions)
	limit := strconv.FormatInt(int64(s.MaxMessageBytes)+envelopeBytes, 10)
	// Only closed segments are compacted, and what is not must be read at a restore.
	segment := strconv.Itoa(128 << 20)
	return []Topic{
		{s.EventsTopic, partitions, map[string]string{"cleanup.policy": "delete", "max.message.bytes": limit}},
		{s.PlansTopic, partitions, map[string]string{"cleanup.policy": "compact", "max.message.bytes": limit, "segment.bytes": segment}},
		{s.RejectionsTopic, partitions, map[string]string{"cleanup.policy": "delete", "max.message.bytes": limit}},
		{s.StateTopic, partitions, map[string]string{
			"cleanup.policy": "compact", "segment.bytes": segment,
			"min.compaction.lag.ms": strconv.FormatInt(compactionLag.Milliseconds(), 10),
			"max.message.bytes":     strconv.FormatInt(2*int64(s.MaxMessageBytes)+envelopeBytes, 10), // a document and a plan
		}},
	}
}

// EnsureTopics returns when the four topics exist, having created the missing
// ones if the settings allow. It waits through outages and refusals, and fails
// only when ctx ends or an existing topic would lose projects.
func (c *Client) EnsureTopics(ctx context.Context) error {
	if c.settings.CreateTopics {
		if err := c.waitFor(ctx, "Kafka to create the topics", func() error { return c.createMissing(ctx) }); err != nil {
			return err
		}
	}
	for _, topic := range Topics(c.settings) {
		if err := c.awaitTopic(ctx, topic.Name); err != nil {
			return err
		}
	}
	return c.inspectTopics(ctx)
}

func (c *Client) awaitTopic(ctx context.Context, topic string) error {
	return c.waitFor(ctx, "topic "+topic, func() error {
		_, err := c.Partitions(ctx, topic)
		return err
	})
}

// createMissing asks only for what is missing, as asking at all takes a permission.
func (c *Client) createMissing(ctx context.Context) error {
	var missing []Topic
	for _, topic := range Topics(c.settings) {
		if _, err := c.Partitions(ctx, topic.Name); errors.Is(err, kafkago.UnknownTopicOrPartition) {
			missing = append(missing, topic)
		} else if err != nil {
			return err
		}
	}
	return c.CreateTopics(ctx, missing...)
}

// CreateTopics creates some of the client's topics, in one attempt. One that exists is left as it is.
func (c *Client) CreateTopics(ctx context.Context, topics ...Topic) error {
	if len(topics) == 0 {
		return nil
	}
	replicas, err := c.replication(ctx)
	if err != nil {
		return err
	}
	request := &kafkago.CreateTopicsRequest{}
	for _, topic := range topics {
		entries := []kafkago.ConfigEntry{{ConfigName: "min.insync.replicas", ConfigValue: strconv.Itoa(min(2, (replicas+1)/2))}}
		for name, value := range topic.Configs {
			entries = append(entries, kafkago.ConfigEntry{ConfigName: name, ConfigValue: value})
		}
		request.Topics = append(request.Topics, kafkago.TopicConfig{
			Topic: topic.Name, NumPartitions: topic.Partitions, ReplicationFactor: replicas, ConfigEntries: entries,
		})
	}
	reply, err := c.api.CreateTopics(ctx, request)
	if err != nil {
		return c.failed(err, "creating topics")
	}
	for _, topic := range topics {
		if err := reply.Errors[topic.Name]; err == nil {
			c.logger.InfoContext(ctx, "created topic", "topic", topic.Name, "partitions", topic.Partitions, "replicas", replicas)
		} else if !errors.Is(err, kafkago.TopicAlreadyExists) {
			return c.failed(err, "creating topic %s", topic.Name)
		}
	}
	return nil
}

func (c *Client) replication(ctx context.Context) (int, error) {
	if c.settings.Replication > 0 {
		return int(c.settings.Replication), nil
	}
	reply, err := c.api.Metadata(ctx, &kafkago.MetadataRequest{})
	if err != nil {
		return 0, c.failed(err, "counting the brokers")
	}
	return min(3, len(reply.Brokers)), nil
}

// inspectTopics compares the topics, which an operator may have made, with what the service needs.
func (c *Client) inspectTopics(ctx context.Context) error {
	for _, topic := range Topics(c.settings) {
		actual, err := persist(ctx, 2*metadataTTL, func() (map[string]string, error) { return c.describe(ctx, topic.Name) })
		if err != nil {
			c.logger.WarnContext(ctx, "cannot check the topic's configuration", "topic", topic.Name, "error", err)
			continue
		}
		policy := actual["cleanup.policy"]
		expires := strings.Contains(policy, "delete") && (actual["retention.ms"] != "-1" || actual["retention.bytes"] != "-1")
		if topic.Name == c.settings.StateTopic && expires {
			return fmt.Errorf("topic %s (EVENKEEL_KAFKA_STATE_TOPIC) has cleanup.policy=%s, so retention would delete projects; set it to compact", topic.Name, policy)
		}
		for _, name := range c.unfit(topic, actual) {
			c.logger.WarnContext(ctx, "the topic's configuration is unsafe for this service",
				"topic", topic.Name, "config", name, "is", actual[name], "want", topic.Configs[name])
		}
	}
	return ctx.Err()
}

func (c *Client) unfit(topic Topic, actual map[string]string) (names []string) {
	below := func(name string, least int64) bool {
		value, err := strconv.ParseInt(actual[name], 10, 64)
		return err == nil && value < least
	}
	if below("max.message.bytes", int64(c.settings.MaxMessageBytes)) {
		names = append(names, "max.message.bytes")
	}
	if topic.Name == c.settings.StateTopic && below("min.compaction.lag.ms", leastCompactionLag.Milliseconds()) {
		names = append(names, "min.compaction.lag.ms")
	}
	if policy := actual["cleanup.policy"]; policy != "" && policy != topic.Configs["cleanup.policy"] {
		names = append(names, "cleanup.policy")
	}
	return names
}

func (c *Client) describe(ctx context.Context, topic string) (map[string]string, error) {
	reply, err := c.api.DescribeConfigs(ctx, &kafkago.DescribeConfigsRequest{
		Resources: []kafkago.DescribeConfigRequestResource{{ResourceType: kafkago.ResourceTypeTopic, ResourceName: topic}},
	})
	if err != nil {
		return nil, c.failed(err, "describing topic %s", topic)
	}
	configs := map[string]string{}
	for _, resource := range reply.Resources {
		if resource.Error != nil {
			return nil, c.failed(resource.Error, "describing topic %s", topic)
		}
		for _, entry := range resource.ConfigEntries {
			configs[entry.ConfigName] = entry.ConfigValue
		}
	}
	return configs, nil
}
