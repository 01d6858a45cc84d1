package kafka

import (
	"context"
	"sync"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
)

// FromStart, as the backlog of a Tail, takes in all that the topic holds.
const FromStart = -1

const tailWait = time.Second

// Tail follows every partition of a topic, outside any group.
type Tail struct {
	client       *Client
	topic        string
	starts, ends []int64
}

// Tail waits for the topic and fixes a position: backlog offsets before the end
// of each partition, so 0 for new records only, or FromStart.
func (c *Client) Tail(ctx context.Context, topic string, backlog int64) (*Tail, error) {
	tail := &Tail{client: c, topic: topic}
	return tail, c.waitFor(ctx, "topic "+topic, func() error {
		partitions, err := c.Partitions(ctx, topic)
		for partition := len(tail.starts); err == nil && partition < partitions; partition++ {
			var start, end int64
			if start, end, err = c.Bounds(ctx, topic, partition); err == nil {
				if backlog != FromStart {
					start = max(start, end-backlog)
				}
				tail.starts, tail.ends = append(tail.starts, start), append(tail.ends, end)
			}
		}
		return err
	})
}

// Run hands each record to each, one at a time and in the order of its partition,
// until ctx ends. It rides out outages and takes in added partitions. It calls
// caughtUp, if not nil, once it has passed what the topic held at the call to Tail.
func (t *Tail) Run(ctx context.Context, each func(event.Record), caughtUp func()) {
	var readers sync.WaitGroup
	defer readers.Wait()
	var turn sync.Mutex
	behind := map[int]int64{}
	for partition, end := range t.ends {
		if t.starts[partition] < end {
			behind[partition] = end
		}
	}
	deliver := func(partition int, fetched store.Fetched) {
		turn.Lock()
		defer turn.Unlock()
		for _, record := range fetched.Records {
			each(record)
		}
		if fetched.Next.Offset >= min(behind[partition], fetched.End) {
			delete(behind, partition)
		}
		if len(behind) == 0 && caughtUp != nil {
			caughtUp()
			caughtUp = nil
		}
	}
	deliver(-1, store.Fetched{}) // there may be nothing to catch up with
	for partition, start := range t.starts {
		readers.Go(func() { t.follow(ctx, partition, start, deliver) })
	}
	for known := len(t.starts); retry.Pause(ctx, metadataTTL); {
		partitions, _ := t.client.Partitions(ctx, t.topic) // an outage is the readers' to report
		for ; known < partitions; known++ {
			added := known
			readers.Go(func() { t.follow(ctx, added, 0, deliver) })
		}
	}
}

func (t *Tail) follow(ctx context.Context, partition int, offset int64, deliver func(int, store.Fetched)) {
	reader, from := store.Reader{Log: t.client, Partition: store.Partition{Topic: t.topic, ID: partition}}, store.Position{Offset: offset}
	for ctx.Err() == nil {
		_ = t.client.waitFor(ctx, "topic "+t.topic, func() error {
			fetched, loss, err := reader.Next(ctx, from, tailWait)
			if loss != nil {
				t.client.logger.WarnContext(ctx, string(loss.Cause), loss.Details()...)
			}
			if err == nil {
				from = fetched.Next
				deliver(partition, fetched)
			}
			return err
		})
	}
}

// ReadAll returns the committed records that a topic holds now, partition by partition.
func (c *Client) ReadAll(ctx context.Context, topic string) ([]event.Record, error) {
	tail, err := c.Tail(ctx, topic, FromStart)
	if err != nil {
		return nil, err
	}
	var records []event.Record
	for partition, offset := range tail.starts {
		for end := tail.ends[partition]; offset < end; {
			fetched, err := persist(ctx, 3*c.settings.Timeout, func() (store.Fetched, error) {
				return c.Fetch(ctx, topic, partition, store.Position{Offset: offset}, 0)
			})
			if err != nil {
				return nil, err
			}
			records = append(records, fetched.Records...)
			offset, end = fetched.Next.Offset, min(end, fetched.End)
		}
	}
	return records, nil
}
