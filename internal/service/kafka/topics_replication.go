package kafka

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"strconv"
	"strings"

	kafkago "github.com/segmentio/kafka-go"
)

// fullReplication outlives one broker's death with every write still on two.
const fullReplication = 3

func inSyncOf(replicas int) int { return min(2, (replicas+1)/2) }

// createReplicated gives a topic the replicas of the settings, or else three. It
// takes fewer only from a cluster that shows no sign of brokers still to come.
func (c *Client) createReplicated(ctx context.Context, topic Topic) error {
	err := c.createFitted(ctx, topic, cmp.Or(int(c.settings.Replication), fullReplication))
	if c.settings.Replication > 0 || !errors.Is(err, kafkago.InvalidReplicationFactor) {
		return err
	}
	const remedy = "start the other brokers, or set EVENKEEL_KAFKA_REPLICATION"
	// Kafka names no coordinator until it has offsets.topic.replication.factor brokers. Asking takes no further ACL.
	found, err := c.api.FindCoordinator(ctx, &kafkago.FindCoordinatorRequest{Key: c.settings.Group, KeyType: kafkago.CoordinatorKeyTypeConsumer})
	if err == nil {
		err = found.Error
	}
	if err != nil {
		return fmt.Errorf("there are too few brokers for %d replicas, and no group coordinator yet; %s: %w", fullReplication, remedy, err)
	}
	least, sign, err := c.expectedBrokers(ctx)
	if err != nil {
		return err
	}
	// From the top again, as a broker may have come meanwhile.
	for replicas := fullReplication; replicas >= min(least, fullReplication); replicas-- {
		err = c.createFitted(ctx, topic, replicas)
		if err == nil && replicas < fullReplication {
			c.logger.WarnContext(ctx, "the cluster has too few brokers for full replication", "topic", topic.Name, "replicas", replicas, "want", fullReplication)
		}
		if !errors.Is(err, kafkago.InvalidReplicationFactor) {
			return err
		}
	}
	return fmt.Errorf("%s calls for %d brokers; %s: %w", sign, least, remedy, err)
}

// expectedBrokers says how many brokers the cluster is set up for, at least one, and what shows it.
func (c *Client) expectedBrokers(ctx context.Context) (count int, sign string, err error) {
	cluster, err := c.api.Metadata(ctx, &kafkago.MetadataRequest{})
	if err != nil || len(cluster.Brokers) == 0 {
		return 0, "", cmp.Or[error](err, kafkago.BrokerNotAvailable)
	}
	reply, err := persist(ctx, 2*metadataTTL, func() (*kafkago.DescribeConfigsResponse, error) {
		return c.api.DescribeConfigs(ctx, &kafkago.DescribeConfigsRequest{Resources: []kafkago.DescribeConfigRequestResource{
			{ResourceType: kafkago.ResourceTypeBroker, ResourceName: strconv.Itoa(cluster.Brokers[0].ID)},
		}})
	})
	count, sign = len(cluster.Brokers), "the cluster's metadata"
	if err != nil {
		// A managed service may hang up on the question, which would then never be answered.
		c.logger.DebugContext(ctx, "cannot read the broker's configuration", "error", err)
		return count, sign, ctx.Err()
	}
	const builtIn = 5 // the source of a value that nobody chose
	chosen := map[string]string{}
	for _, broker := range reply.Resources { // empty without an ACL on the cluster
		for _, entry := range broker.ConfigEntries {
			if entry.ConfigSource != builtIn {
				chosen[entry.ConfigName] = entry.ConfigValue
			}
		}
	}
	for _, name := range []string{"default.replication.factor", minInSync} {
		if replicas, _ := strconv.Atoi(chosen[name]); replicas > count {
			count, sign = replicas, name
		}
	}
	const quorum = "controller.quorum.voters"
	if voters := strings.Count(chosen[quorum], "@"); voters > count && strings.Contains(chosen["process.roles"], "controller") {
		count, sign = voters, quorum
	}
	return count, sign, nil
}
