package kafka

import (
	"context"
	"errors"
	"fmt"

	kafkago "github.com/segmentio/kafka-go"
	"github.com/segmentio/kafka-go/protocol"
	"github.com/segmentio/kafka-go/protocol/produce"
	"golang.org/x/sync/errgroup"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/store"
)

const (
	batchBytes       = 512 << 10 // well within a topic's default limit
	worthCompressing = 1 << 10
	// maxRequestBytes is below the size at which a broker, by default, hangs up
	// without an answer. That would look like an outage and be retried for ever.
	maxRequestBytes = 96 << 20
)

// Append stores one record in its Topic and Partition on all in-sync replicas, in
// one attempt, and returns its offset. A refusal for size is store.ErrTooLarge.
// After any other error the record may have been stored, or may yet be.
func (c *Client) Append(ctx context.Context, record event.Record) (int64, error) {
	return c.produce(ctx, record.Topic, record.Partition, []event.Record{record})
}

// Send stores records in one topic, each in the partition of its key, and keeps
// the order of each key. It rides out a short outage by sending again, so a
// record may be stored twice.
func (c *Client) Send(ctx context.Context, topic string, records ...event.Record) error {
	partitions, err := persist(ctx, c.settings.Timeout, func() (int, error) { return c.Partitions(ctx, topic) })
	if err != nil {
		return err
	}
	shares := map[int][]event.Record{}
	for _, record := range records {
		partition := store.PartitionOf(record.Key, partitions)
		shares[partition] = append(shares[partition], record)
	}
	var senders errgroup.Group
	for partition, share := range shares {
		senders.Go(func() error { return c.sendShare(ctx, topic, partition, share) })
	}
	return senders.Wait()
}

func (c *Client) sendShare(ctx context.Context, topic string, partition int, records []event.Record) error {
	for len(records) > 0 {
		count, size := 1, sizeOf(records[0])
		for ; count < len(records) && size+sizeOf(records[count]) <= batchBytes; count++ {
			size += sizeOf(records[count])
		}
		_, err := persist(ctx, 3*c.settings.Timeout, func() (int64, error) { return c.produce(ctx, topic, partition, records[:count]) })
		if err != nil {
			return err
		}
		records = records[count:]
	}
	return nil
}

// produce gives up compression for good once a broker takes without it what it refused with it.
func (c *Client) produce(ctx context.Context, topic string, partition int, records []event.Record) (int64, error) {
	if c.uncompressed.Load() || topic == c.settings.StateTopic { // state comes compressed
		return c.produceWith(ctx, 0, topic, partition, records)
	}
	offset, err := c.produceWith(ctx, c.compression, topic, partition, records)
	if c.compression != 0 && (errors.Is(err, kafkago.UnsupportedCompressionType) || errors.Is(err, kafkago.UnsupportedForMessageFormat)) {
		if offset, err = c.produceWith(ctx, 0, topic, partition, records); err == nil && !c.uncompressed.Swap(true) {
			c.logger.WarnContext(ctx, c.codecRefusal())
		}
	}
	return offset, err
}

func (c *Client) produceWith(ctx context.Context, codec kafkago.Compression, topic string, partition int, records []event.Record) (int64, error) {
	size := 0
	batch := make([]kafkago.Record, len(records))
	for i, record := range records {
		size += sizeOf(record)
		batch[i] = kafkago.Record{Time: record.Time, Key: kafkago.NewBytes(record.Key), Value: kafkago.NewBytes(record.Value)}
		for _, header := range record.Headers {
			batch[i].Headers = append(batch[i].Headers, kafkago.Header{Key: header.Key, Value: header.Value})
		}
	}
	request := &kafkago.ProduceRequest{
		Topic: topic, Partition: partition, RequiredAcks: kafkago.RequireAll, Records: kafkago.NewRecordReader(batch...),
	}
	if size >= worthCompressing {
		request.Compression = codec
	}
	offset, err := c.submit(ctx, request, size)
	return offset, c.failed(err, "writing %d bytes to %s/%d", size, topic, partition)
}

func (c *Client) submit(ctx context.Context, request *kafkago.ProduceRequest, size int) (int64, error) {
	if size > maxRequestBytes {
		return 0, store.ErrTooLarge
	}
	to := c.toLeader(request.Topic, request.Partition)
	reply, err := call[*produce.Response](ctx, c.data, to, &produce.Request{
		Acks: int16(request.RequiredAcks), Timeout: int32(to.timeout.Milliseconds() / 2),
		Topics: []produce.RequestTopic{{Topic: request.Topic, Partitions: []produce.RequestPartition{{
			Partition: int32(request.Partition),
			RecordSet: protocol.RecordSet{Attributes: protocol.Attributes(request.Compression), Records: request.Records},
		}}}},
	})
	if err != nil {
		return 0, err
	}
	if len(reply.Topics) != 1 || len(reply.Topics[0].Partitions) != 1 {
		return 0, errLeftOut
	}
	stored := reply.Topics[0].Partitions[0]
	switch err := refusal(stored.ErrorCode); {
	case errors.Is(err, kafkago.MessageSizeTooLarge), errors.Is(err, kafkago.RecordListTooLarge):
		return 0, fmt.Errorf("%w; see the topic's max.message.bytes", store.ErrTooLarge)
	case err != nil && stored.ErrorMessage != "":
		return 0, fmt.Errorf("%w: %s", err, stored.ErrorMessage)
	default:
		return stored.BaseOffset, err
	}
}

func sizeOf(record event.Record) int {
	const framing = 16
	size := framing + len(record.Key) + len(record.Value)
	for _, header := range record.Headers {
		size += framing + len(header.Key) + len(header.Value)
	}
	return size
}
