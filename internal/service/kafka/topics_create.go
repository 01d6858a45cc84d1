package kafka

import (
	"context"
	"errors"
	"maps"
	"slices"
	"strconv"

	kafkago "github.com/segmentio/kafka-go"
)

// CreateTopics creates some of the client's topics, each with as much of its
// configuration as the broker allows. One that exists is left as it is.
func (c *Client) CreateTopics(ctx context.Context, topics ...Topic) error {
	for _, topic := range topics {
		if err := c.createReplicated(ctx, topic); err != nil && !errors.Is(err, kafkago.TopicAlreadyExists) {
			return c.failed(err, "creating topic %s", topic.Name)
		}
	}
	return nil
}

// createFitted asks for less and less until the broker agrees. Vendors word their
// refusals as they like, and not all honour a dry run, so it relies on neither.
func (c *Client) createFitted(ctx context.Context, topic Topic, replicas int) (err error) {
	wanted := map[string]string{minInSync: strconv.Itoa(inSyncOf(replicas))}
	maps.Copy(wanted, topic.Configs)
	var firstRefusal error
	for _, configs := range fallbacks(wanted) {
		err = c.create(ctx, topic, replicas, configs)
		if err == nil {
			c.logger.InfoContext(ctx, "created topic", "topic", topic.Name, "partitions", topic.Partitions, "replicas", replicas, "configs", configs)
			if firstRefusal != nil {
				c.logger.WarnContext(ctx, "the broker allowed the topic only with less than was asked", "topic", topic.Name, "refusal", firstRefusal)
			}
		}
		if !disallowed(err) {
			return err
		}
		if firstRefusal == nil {
			firstRefusal = err
		}
	}
	return err // of the barest request, so it names what cannot be given up
}

// disallowed reports whether a broker refused a topic for how it was to be set up.
func disallowed(err error) bool {
	return errors.Is(err, kafkago.PolicyViolation) || errors.Is(err, kafkago.InvalidConfiguration) || errors.Is(err, kafkago.InvalidRequest)
}

// fallbacks lists the configurations to try, best first. The cleanup policy is in all.
func fallbacks(wanted map[string]string) []map[string]string {
	all := []map[string]string{wanted}
	for _, name := range []string{segmentBytes, maxMessageBytes, minCompactionLag, minInSync} { // the least missed first
		if wanted[name] == "" {
			continue
		}
		better := slices.Clone(all)
		for _, value := range lesserValues(name, wanted[name]) {
			for _, configs := range better {
				configs = maps.Clone(configs)
				if configs[name] = value; value == "" {
					delete(configs, name)
				}
				all = append(all, configs)
			}
		}
	}
	return all
}

// lesserValues ends with "", which leaves the config to the broker.
func lesserValues(name, wanted string) (values []string) {
	if name == maxMessageBytes {
		limit, _ := strconv.Atoi(wanted)
		for size := 64 << 20; size > 1<<20; size /= 2 { // a broker's default is 1 MiB or more
			if size < limit {
				values = append(values, strconv.Itoa(size))
			}
		}
	}
	return append(values, "")
}

func (c *Client) create(ctx context.Context, topic Topic, replicas int, configs map[string]string) error {
	asked := kafkago.TopicConfig{Topic: topic.Name, NumPartitions: topic.Partitions, ReplicationFactor: replicas}
	for name, value := range configs {
		asked.ConfigEntries = append(asked.ConfigEntries, kafkago.ConfigEntry{ConfigName: name, ConfigValue: value})
	}
	reply, err := c.api.CreateTopics(ctx, &kafkago.CreateTopicsRequest{Topics: []kafkago.TopicConfig{asked}})
	if err != nil {
		return err
	}
	return reply.Errors[topic.Name]
}
