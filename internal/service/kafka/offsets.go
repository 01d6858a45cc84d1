package kafka

import (
	"cmp"
	"context"
	"encoding/json"

	"evenkeel/internal/service/store"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/segmentio/kafka-go/protocol/listoffsets"
)

// commit names the generation, so the broker refuses it once a later one has begun.
func (c *Client) commit(ctx context.Context, joined generation, offsets map[int]store.Position) error {
	if len(offsets) == 0 {
		return nil
	}
	var commits []kafkago.OffsetCommit
	for partition, position := range offsets {
		metadata, err := json.Marshal(position)
		if err != nil {
			return err
		}
		commits = append(commits, kafkago.OffsetCommit{Partition: partition, Offset: position.Offset, Metadata: string(metadata)})
	}
	reply, err := c.groupCalls(c.commits, c.settings.Timeout).OffsetCommit(ctx, &kafkago.OffsetCommitRequest{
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
	return c.groupFailed(err, "committing for")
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
	positions, err := c.offsets(ctx, partitions)
	offsets := map[int]int64{}
	for partition, position := range positions {
		if position.Offset >= 0 {
			offsets[partition] = position.Offset
		}
	}
	return offsets, err
}

// offsets returns the group's position in each of the partitions, with a negative offset where it has none.
func (c *Client) offsets(ctx context.Context, partitions []int) (map[int]store.Position, error) {
	offsets := map[int]store.Position{}
	if len(partitions) == 0 {
		return offsets, nil
	}
	reply, err := c.groupCalls(c.membership, c.settings.Timeout).OffsetFetch(ctx, &kafkago.OffsetFetchRequest{
		GroupID: c.settings.Group, Topics: map[string][]int{c.settings.EventsTopic: partitions},
	})
	if err == nil {
		err = reply.Error
		for _, partition := range reply.Topics[c.settings.EventsTopic] {
			offsets[partition.Partition] = committedPosition(partition)
			err = cmp.Or(err, partition.Error)
		}
	}
	if err != nil {
		offsets = nil
	}
	return offsets, c.groupFailed(err, "reading the offsets of")
}

// committedPosition takes an offset that an operator or the first release has set at its word.
func committedPosition(commit kafkago.OffsetFetchPartition) (position store.Position) {
	if json.Unmarshal([]byte(commit.Metadata), &position) != nil || position.Offset != commit.CommittedOffset {
		return store.Position{Offset: commit.CommittedOffset}
	}
	return position
}

// Bounds gives the first offset that a partition holds, and its high watermark.
func (c *Client) Bounds(ctx context.Context, topic string, partition int) (start, end int64, err error) {
	if start, err = c.listOffset(ctx, topic, partition, kafkago.FirstOffset); err == nil {
		end, err = c.listOffset(ctx, topic, partition, kafkago.LastOffset)
	}
	return start, end, c.failed(err, "listing the offsets of %s/%d", topic, partition)
}

func (c *Client) listOffset(ctx context.Context, topic string, partition int, which int64) (int64, error) {
	reply, err := call[*listoffsets.Response](ctx, c.data, c.toLeader(topic, partition), &listoffsets.Request{
		ReplicaID: -1, Topics: []listoffsets.RequestTopic{{Topic: topic, Partitions: []listoffsets.RequestPartition{{
			Partition: int32(partition), CurrentLeaderEpoch: -1, Timestamp: which,
		}}}},
	})
	if err != nil {
		return 0, err
	}
	if len(reply.Topics) != 1 || len(reply.Topics[0].Partitions) != 1 {
		return 0, errLeftOut
	}
	found := reply.Topics[0].Partitions[0]
	return found.Offset, refusal(found.ErrorCode)
}
