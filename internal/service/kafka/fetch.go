package kafka

import (
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"time"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/segmentio/kafka-go/protocol"
	"github.com/segmentio/kafka-go/protocol/fetch"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/store"
)

const (
	fetchBytes = 1 << 20 // a broker sends a larger first batch all the same
	// maxEventBytes is above the limit on an event, and on what a rejection
	// carries. A longer event is cut there, and so refused as too large.
	maxEventBytes = event.MaxRecordBytes + 1<<20
)

// Fetch reads committed records from offset on, and waits up to wait for the first.
// An offset that the log does not hold gives store.ErrOutOfRange.
func (c *Client) Fetch(ctx context.Context, topic string, partition int, offset int64, wait time.Duration) (store.Fetched, error) {
	return c.fetch(ctx, topic, partition, offset, wait, fetchBytes)
}

// Read is Fetch for the one batch at offset, or the next if compaction has taken it.
func (c *Client) Read(ctx context.Context, topic string, partition int, offset int64) (store.Fetched, error) {
	return c.fetch(ctx, topic, partition, offset, 0, 1)
}

func (c *Client) fetch(ctx context.Context, topic string, partition int, offset int64, wait time.Duration, maxBytes int32) (store.Fetched, error) {
	reply, err := c.fetchPartition(ctx, topic, partition, offset, wait, maxBytes)
	if err != nil {
		return store.Fetched{}, c.failed(err, "reading %s/%d at offset %d", topic, partition, offset)
	}
	reader := batchReader{
		topic: topic, partition: partition, aborted: reply.AbortedTransactions, recordLimit: math.MaxInt32,
		fetched: store.Fetched{Next: offset, End: reply.LastStableOffset},
	}
	if topic == c.settings.EventsTopic {
		reader.recordLimit = maxEventBytes
	}
	if err := reader.read(reply.Batches); err != nil && reader.fetched.Next == offset {
		// With any progress, the next fetch starts at the bad batch and reports it.
		return store.Fetched{}, fmt.Errorf("kafka: decoding %s/%d at offset %d: %w", topic, partition, offset, err)
	}
	return reader.fetched, nil
}

func (c *Client) fetchPartition(ctx context.Context, topic string, partition int, offset int64, wait time.Duration, maxBytes int32) (*partitionReply, error) {
	ctx, cancel := context.WithTimeout(ctx, wait+c.settings.Timeout)
	defer cancel()
	message, err := c.transport.RoundTrip(ctx, c.api.Addr, &rawFetch{clientID: c.settings.ClientID, Request: &fetch.Request{
		ReplicaID: -1, SessionEpoch: -1, IsolationLevel: int8(kafkago.ReadCommitted),
		MaxWaitTime: int32(wait.Milliseconds()), MinBytes: 1,
		// Only the partition's limit binds: at this one, the embedded broker forgets to name aborted transactions.
		MaxBytes: math.MaxInt32,
		Topics: []fetch.RequestTopic{{Topic: topic, Partitions: []fetch.RequestPartition{{
			Partition: int32(partition), FetchOffset: offset, PartitionMaxBytes: maxBytes,
			CurrentLeaderEpoch: -1, LogStartOffset: -1,
		}}}},
	}})
	if err != nil {
		return nil, err
	}
	reply := message.(*fetchReply)
	if err := refusal(reply.ErrorCode); err != nil {
		return nil, err
	}
	if len(reply.Topics) != 1 || len(reply.Topics[0].Partitions) != 1 {
		return nil, errors.New("the broker left the partition out, as it does over a quota")
	}
	switch found := &reply.Topics[0].Partitions[0]; kafkago.Error(found.ErrorCode) {
	case 0:
		return found, nil
	case kafkago.OffsetOutOfRange:
		return nil, store.ErrOutOfRange
	default:
		return nil, kafkago.Error(found.ErrorCode)
	}
}

// rawFetch is a fetch whose record batches come back undecoded. The library's
// decoder holds 64 KiB for every batch of a reply, however small, inflates
// without limit, and drops the last offset of a batch, which compaction may
// have left without a record.
type rawFetch struct {
	*fetch.Request
	clientID string
	version  int16
}

// Required implements protocol.RawExchanger.
func (r *rawFetch) Required(versions map[protocol.ApiKey]int16) bool {
	r.version = versions[protocol.Fetch]
	return true
}

// RawExchange implements protocol.RawExchanger.
func (r *rawFetch) RawExchange(conn io.ReadWriter) (protocol.Message, error) {
	const correlation = 0 // the connection carries one request at a time
	if r.version < 4 {
		return nil, errors.New("the broker is too old to read committed records from")
	}
	if err := protocol.WriteRequest(conn, r.version, correlation, r.clientID, r.Request); err != nil {
		return nil, err
	}
	var head struct{ Size, Correlation int32 }
	if err := binary.Read(conn, binary.BigEndian, &head); err != nil {
		return nil, err
	}
	if head.Size < 4 || head.Correlation != correlation {
		return nil, errors.New("the reply does not answer the fetch")
	}
	body := make([]byte, head.Size-4)
	if _, err := io.ReadFull(conn, body); err != nil {
		return nil, err
	}
	reply := new(fetchReply)
	return reply, protocol.Unmarshal(body, r.version, reply)
}

type fetchReply struct {
	ThrottleTimeMs int32        `kafka:"min=v4,max=v11"`
	ErrorCode      int16        `kafka:"min=v7,max=v11"`
	SessionID      int32        `kafka:"min=v7,max=v11"`
	Topics         []topicReply `kafka:"min=v4,max=v11"`
}

func (*fetchReply) ApiKey() protocol.ApiKey { return protocol.Fetch }

type topicReply struct {
	Topic      string           `kafka:"min=v4,max=v11"`
	Partitions []partitionReply `kafka:"min=v4,max=v11"`
}

type partitionReply struct {
	Partition            int32                       `kafka:"min=v4,max=v11"`
	ErrorCode            int16                       `kafka:"min=v4,max=v11"`
	HighWatermark        int64                       `kafka:"min=v4,max=v11"`
	LastStableOffset     int64                       `kafka:"min=v4,max=v11"`
	LogStartOffset       int64                       `kafka:"min=v5,max=v11"`
	AbortedTransactions  []fetch.ResponseTransaction `kafka:"min=v4,max=v11"`
	PreferredReadReplica int32                       `kafka:"min=v11,max=v11"`
	Batches              []byte                      `kafka:"min=v4,max=v11,nullable"`
}
