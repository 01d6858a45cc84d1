package kafka

import (
	"context"
	"errors"
	"strconv"
	"time"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/service/config"
	"evenkeel/internal/service/retry"
)

const (
	// compactionLag keeps the recent history of the state topic, whose order
	// decides between an owner's write and a stale replica's.
	compactionLag = time.Hour
	envelopeBytes = 64 << 10 // a record's key, headers and batch header
)

// The topic configs that the service sets.
const (
	cleanupPolicy    = "cleanup.policy"
	maxMessageBytes  = "max.message.bytes"
	minCompactionLag = "min.compaction.lag.ms"
	minInSync        = "min.insync.replicas"
	segmentBytes     = "segment.bytes"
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
		{s.EventsTopic, partitions, map[string]string{cleanupPolicy: "delete", maxMessageBytes: limit}},
		{s.PlansTopic, partitions, map[string]string{cleanupPolicy: "compact", maxMessageBytes: limit, segmentBytes: segment}},
		{s.RejectionsTopic, partitions, map[string]string{cleanupPolicy: "delete", maxMessageBytes: limit}},
		{s.StateTopic, partitions, map[string]string{
			cleanupPolicy: "compact", segmentBytes: segment,
			minCompactionLag: strconv.FormatInt(compactionLag.Milliseconds(), 10),
			maxMessageBytes:  strconv.FormatInt(2*int64(s.MaxMessageBytes)+envelopeBytes, 10), // a document and a plan
		}},
	}
}

// EnsureTopics returns when the four topics exist, having created the missing
// ones if the settings allow. It waits through outages and refusals, and fails
// only when ctx ends or an existing topic would lose projects.
func (c *Client) EnsureTopics(ctx context.Context) error {
	if c.settings.CreateTopics {
		var last error
		err := c.waitFor(ctx, "Kafka to create the topics", func() error {
			// An attempt that is disallowed outright has cost the controller dozens of requests.
			if !disallowed(last) || retry.Pause(ctx, 15*time.Second) {
				last = c.createMissing(ctx)
			}
			return last
		})
		if err != nil {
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
