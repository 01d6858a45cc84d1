package kafka

import (
	"cmp"
	"context"
	"maps"

	kafkago "github.com/segmentio/kafka-go"
)

// commit names the generation, so the broker refuses it once a later one has begun.
func (c *Client) commit(ctx context.Context, joined generation, offsets map[int]int64) error {
	if len(offsets) == 0 {
		return nil
	}
	var commits []kafkago.OffsetCommit
	for partition, offset := range offsets {
		commits = append(commits, kafkago.OffsetCommit{Partition: partition, Offset: offset})
	}
	reply, err := c.api.OffsetCommit(ctx, &kafkago.OffsetCommitRequest{
		GroupID: c.settings.Group, GenerationID: joined.id, MemberID: joined.member,
		Topics: map[string][]kafkago.OffsetCommit{c.settings.EventsTopic: commits},
	})
	if err == nil {
		for _, partition := range reply.Topics[c.settings.EventsTopic] {
			if partition.Error != nil {
				err = partition.Error
			}
		}
	}
	return c.failed(err, "committing for group %s", c.settings.Group)
}

// Committed returns the group's offset in each partition of the events topic that has one.
func (c *Client) Committed(ctx context.Context) (map[int]int64, error) {
	count, err := c.Partitions(ctx, c.settings.EventsTopic)
	if err != nil {
		return nil, err
	}
	partitions := make([]int, count)
	for i := range partitions {
		partitions[i] = i
	}
	offsets, err := c.offsets(ctx, partitions)
	maps.DeleteFunc(offsets, func(_ int, offset int64) bool { return offset < 0 })
	return offsets, err
}

// offsets returns the group's offset in each of the partitions, negative where it has none.
func (c *Client) offsets(ctx context.Context, partitions []int) (map[int]int64, error) {
	offsets := map[int]int64{}
	if len(partitions) == 0 {
		return offsets, nil
	}
	reply, err := c.api.OffsetFetch(ctx, &kafkago.OffsetFetchRequest{
		GroupID: c.settings.Group, Topics: map[string][]int{c.settings.EventsTopic: partitions},
	})
	if err == nil {
		err = reply.Error
		for _, partition := range reply.Topics[c.settings.EventsTopic] {
			offsets[partition.Partition] = partition.CommittedOffset
			err = cmp.Or(err, partition.Error)
		}
	}
	return offsets, c.failed(err, "reading the offsets of group %s", c.settings.Group)
}

// Bounds gives the first offset that a partition holds, and its high watermark.
func (c *Client) Bounds(ctx context.Context, topic string, partition int) (start, end int64, err error) {
	// Asked apart: of two questions in one request, the library loses the cause of one's failure.
	first, err := c.listOffset(ctx, topic, kafkago.FirstOffsetOf(partition))
	if err != nil {
		return 0, 0, err
	}
	last, err := c.listOffset(ctx, topic, kafkago.LastOffsetOf(partition))
	return first.FirstOffset, last.LastOffset, err
}

func (c *Client) listOffset(ctx context.Context, topic string, which kafkago.OffsetRequest) (kafkago.PartitionOffsets, error) {
	var found kafkago.PartitionOffsets
	reply, err := c.api.ListOffsets(ctx, &kafkago.ListOffsetsRequest{Topics: map[string][]kafkago.OffsetRequest{topic: {which}}})
	if err == nil {
		found = reply.Topics[topic][0]
		err = found.Error
	}
	return found, c.failed(err, "listing the offsets of %s/%d", topic, which.Partition)
}
