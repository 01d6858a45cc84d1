package kafka

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"maps"
	"slices"
	"time"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/service/retry"
)

// describeEvery is how soon a change to a topic's configuration is seen.
const describeEvery = time.Minute

// inspection is what is known of the four topics. It is never changed once stored.
type inspection struct {
	topics     map[string]topicFacts
	brokers    int // the most that were ever up at once
	shortfalls []shortfall
}

// inspectTopics compares the topics, which an operator may have made, with what the service needs.
func (c *Client) inspectTopics(ctx context.Context) error {
	seen := inspection{topics: map[string]topicFacts{}}
	// A broker may not yet know of a new topic. What stays unknown is reported as a shortfall.
	_, _ = persist(ctx, 2*metadataTTL, func() (any, error) { return nil, c.describe(ctx, seen.topics) })
	if state := seen.topics[c.settings.StateTopic]; state.expires() {
		return fmt.Errorf("topic %s (EVENKEEL_KAFKA_STATE_TOPIC) has cleanup.policy=%s, so retention would delete projects; set it to compact",
			c.settings.StateTopic, state.configs[cleanupPolicy])
	}
	c.assess(ctx, seen)
	return ctx.Err()
}

// WatchTopics follows EnsureTopics. It keeps Shortfalls and MessageLimit up to date until ctx ends.
func (c *Client) WatchTopics(ctx context.Context) {
	for described := time.Now(); retry.Pause(ctx, metadataTTL); {
		seen := *c.inspected.Load()
		seen.topics = maps.Clone(seen.topics)
		if time.Since(described) >= describeEvery {
			_ = c.describe(ctx, seen.topics) // in an outage, what was known stands
			described = time.Now()
		}
		c.assess(ctx, seen)
	}
}

// assess adds the replicas, from the library's cache of metadata, and logs each new shortfall.
func (c *Client) assess(ctx context.Context, seen inspection) {
	if ctx.Err() != nil {
		return
	}
	if cluster, err := c.api.Metadata(ctx, &kafkago.MetadataRequest{}); err == nil {
		seen.brokers = max(seen.brokers, len(cluster.Brokers))
		for _, topic := range cluster.Topics {
			if facts, ours := seen.topics[topic.Name]; ours && len(topic.Partitions) > 0 {
				least := slices.MinFunc(topic.Partitions, func(a, b kafkago.Partition) int { return len(a.Replicas) - len(b.Replicas) })
				facts.replicas = len(least.Replicas)
				seen.topics[topic.Name] = facts
			}
		}
	}
	logged := seen.shortfalls
	seen.shortfalls = nil
	replicas := cmp.Or(int(c.settings.Replication), min(fullReplication, seen.brokers))
	for _, topic := range Topics(c.settings) {
		seen.shortfalls = append(seen.shortfalls, seen.topics[topic.Name].shortfalls(topic, replicas)...)
	}
	for _, s := range seen.shortfalls {
		if !slices.Contains(logged, s) {
			c.logger.WarnContext(ctx, "the topic's configuration falls short", "topic", s.topic, "config", s.config, "is", s.is, "want", s.want, "effect", s.effect)
		}
	}
	c.inspected.Store(&seen)
}

// describe brings each topic's configs up to date, and keeps those that it cannot read.
func (c *Client) describe(ctx context.Context, topics map[string]topicFacts) error {
	var failures []error
	for _, topic := range Topics(c.settings) {
		facts := topics[topic.Name]
		configs, err := c.configsOf(ctx, topic.Name)
		if err == nil {
			facts.configs = configs
		}
		facts.unknown = cmp.Or(facts.unknown, err)
		topics[topic.Name], failures = facts, append(failures, err)
	}
	return errors.Join(failures...)
}

func (c *Client) configsOf(ctx context.Context, topic string) (map[string]string, error) {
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

// MessageLimit is the size of the settings, or the topic's own limit if that is known to be lower.
func (c *Client) MessageLimit(topic string) int {
	limit := int64(c.settings.MaxMessageBytes)
	if seen := c.inspected.Load(); seen != nil {
		if own, _ := seen.topics[topic].number(maxMessageBytes); own > 0 {
			limit = min(limit, own)
		}
	}
	return int(limit)
}
