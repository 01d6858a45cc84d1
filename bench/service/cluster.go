//go:build linux

package main

import (
	"context"
	"fmt"
	"slices"

	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/format/event"
)

// setQuota limits what each broker does for all replicas together, or lifts the limits.
func (r *rig) setQuota(ctx context.Context, limits map[string]float64, lift bool) error {
	entry := kafkago.AlterClientQuotaEntry{Entities: []kafkago.AlterClientQuotaEntity{{EntityType: "client-id", EntityName: replicaClientID}}}
	for key, value := range limits {
		entry.Ops = append(entry.Ops, kafkago.AlterClientQuotaOps{Key: key, Value: value, Remove: lift})
	}
	return until(ctx, func() error {
		reply, err := r.admin.AlterClientQuotas(ctx, &kafkago.AlterClientQuotasRequest{Entries: []kafkago.AlterClientQuotaEntry{entry}})
		if err != nil {
			return err
		}
		return reply.Entries[0].Error
	})
}

// deleteTopic waits until nothing in the topic is unhandled, and keeps a copy for the audit.
func (r *rig) deleteTopic(ctx context.Context, topic string) (err error) {
	if err := r.drained(ctx); err != nil {
		return err
	}
	if r.deleted[topic], err = r.everWritten(ctx, topic); err != nil {
		return err
	}
	reply, err := r.admin.DeleteTopics(ctx, &kafkago.DeleteTopicsRequest{Topics: []string{topic}})
	if err != nil {
		return err
	}
	return reply.Errors[topic]
}

// everWritten gives a topic's records, after those of its deleted forerunners.
func (r *rig) everWritten(ctx context.Context, topic string) ([]event.Record, error) {
	records, err := r.kafka.ReadAll(ctx, topic)
	return slices.Concat(r.deleted[topic], records), err
}

// replicated waits until every copy of every partition is in sync, so that the next broker may die.
func (r *rig) replicated(ctx context.Context) error {
	return until(ctx, func() error {
		cluster, err := r.admin.Metadata(ctx, &kafkago.MetadataRequest{})
		if err != nil {
			return err
		}
		for _, topic := range cluster.Topics {
			for _, partition := range topic.Partitions {
				if len(partition.Isr) < r.brokers {
					return fmt.Errorf("%s/%d has %d copies in sync", topic.Name, partition.ID, len(partition.Isr))
				}
			}
		}
		return nil
	})
}
