package kafka

import (
	"context"
	"errors"
	"fmt"
	"math"
	"time"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/twmb/franz-go/pkg/kmsg"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/store"
)

const (
	fetchBytes = 1 << 20 // a broker sends a larger first batch all the same
	// maxEventBytes is above the limit on an event, and on what a rejection
	// carries. A longer event is cut there, and so refused as too large.
	maxEventBytes = event.MaxRecordBytes + 1<<20
)

var errLeftOut = errors.New("the broker left the partition out of its reply")

type partitionReply = kmsg.FetchResponseTopicPartition

// Fetch reads committed records from a position on, and waits up to wait for the first. An
// offset that the log does not hold gives store.ErrOutOfRange. If the position has a topic
// id, the broker checks that and the leader epoch, which may give a *store.DivergedError.
func (c *Client) Fetch(ctx context.Context, topic string, partition int, from store.Position, wait time.Duration) (store.Fetched, error) {
	return c.fetch(ctx, topic, partition, from, wait, fetchBytes)
}

// Read is Fetch for the one batch at offset, or the next if compaction has taken it.
func (c *Client) Read(ctx context.Context, topic string, partition int, offset int64) (store.Fetched, error) {
	return c.fetch(ctx, topic, partition, store.Position{Offset: offset}, 0, 1)
}

func (c *Client) fetch(ctx context.Context, topic string, partition int, from store.Position, wait time.Duration, maxBytes int32) (store.Fetched, error) {
	reply, err := c.fetchPartition(ctx, topic, partition, from, wait, maxBytes)
	if err != nil {
		return store.Fetched{}, c.failed(err, "reading %s/%d at offset %d", topic, partition, from.Offset)
	}
	reader := batchReader{
		topic: topic, partition: partition, aborted: reply.AbortedTransactions, recordLimit: math.MaxInt32,
		fetched: store.Fetched{Next: from, End: reply.LastStableOffset},
	}
	if topic == c.settings.EventsTopic {
		reader.recordLimit = maxEventBytes
	}
	if err := reader.read(reply.RecordBatches); err != nil && reader.fetched.Next == from {
		// With any progress, the next fetch starts at the bad batch and reports it.
		return store.Fetched{}, fmt.Errorf("kafka: decoding %s/%d at offset %d: %w", topic, partition, from.Offset, err)
	}
	return reader.fetched, nil
}

func (c *Client) fetchPartition(ctx context.Context, topic string, partition int, from store.Position, wait time.Duration, maxBytes int32) (*partitionReply, error) {
	wanted := kmsg.NewFetchRequestTopicPartition()
	wanted.Partition, wanted.FetchOffset, wanted.PartitionMaxBytes = int32(partition), from.Offset, maxBytes
	// MaxBytes stays at its maximum: at that limit, the embedded broker forgets to name aborted transactions.
	request := kmsg.NewPtrFetchRequest()
	request.IsolationLevel, request.MaxWaitMillis, request.MinBytes = int8(kafkago.ReadCommitted), int32(wait.Milliseconds()), 1
	id := parseTopicID(from.TopicID)
	if from.TopicID != "" {
		request.Version, wanted.LastFetchedEpoch = fetchByID, from.Epoch-1
	}
	request.Topics = []kmsg.FetchRequestTopic{{Topic: topic, TopicID: id, Partitions: []kmsg.FetchRequestTopicPartition{wanted}}}
	to := c.toLeader(topic, partition)
	to.timeout += wait
	for {
		reply, err := ask[*kmsg.FetchResponse](ctx, c.data, to, request)
		switch {
		case err != nil:
			return nil, err
		case reply.Version < 4:
			return nil, errors.New("the broker is too old to read committed records from")
		case reply.ErrorCode != 0:
			return nil, refusal(reply.ErrorCode)
		case len(reply.Topics) == 1 && len(reply.Topics[0].Partitions) == 1:
			found := &reply.Topics[0].Partitions[0]
			return found, fetchError(found, from)
		case reply.ThrottleMillis <= 0: // over a quota the reply is empty, and the next waits its turn
			return nil, errLeftOut
		}
	}
}

func fetchError(found *partitionReply, from store.Position) error {
	switch diverging := found.DivergingEpoch; {
	case kafkago.Error(found.ErrorCode) == kafkago.OffsetOutOfRange:
		return store.ErrOutOfRange
	case found.ErrorCode != 0 || diverging.EndOffset < 0:
		return refusal(found.ErrorCode)
	case diverging.EndOffset < from.Offset:
		return &store.DivergedError{Common: store.Position{Offset: diverging.EndOffset, Origin: store.Origin{TopicID: from.TopicID}}}
	}
	// An earlier epoch now reaches past the position, and we do not know where it ended before.
	return &store.DivergedError{Common: store.Position{Offset: store.Start.Offset, Origin: store.Origin{TopicID: from.TopicID}}}
}
