package consumer

import (
	"context"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/store"
)

// Submit sends an event of the service's own to the events topic, in one attempt. Any replica may call it.
func (s *Service) Submit(ctx context.Context, e event.Event) (err error) {
	record := event.Record{Topic: s.config.EventsTopic, Key: []byte(e.Project), Value: event.Encode(e), Time: time.Now()}
	sending := s.reporter.Telemetry.Send(ctx, record.Topic, record.Key)
	defer func() { sending.End(err) }()
	record.Headers = append([]event.Header{store.ContentType}, sending.Headers...)
	if record.Partition, err = s.partitionOfLatest(ctx, e.Project); err == nil {
		_, err = s.log.Append(ctx, record)
	}
	return err
}

// partitionOfLatest is where the project's latest event came. Clients differ in the partition
// that they give a key, and only within a partition do events keep their order.
func (s *Service) partitionOfLatest(ctx context.Context, id string) (int, error) {
	count, err := s.log.Partitions(ctx, s.config.EventsTopic)
	if err == nil {
		err = s.store.Sync(ctx, id)
	}
	if err != nil {
		return 0, err
	}
	latest := store.Cursor{Partition: store.PartitionOf([]byte(id), count), Newest: -1}
	record, err := s.store.Latest(ctx, id)
	if record == nil {
		return latest.Partition, err
	}
	if arrivals := record.Project.Arrivals; arrivals != nil && arrivals.Partition < count {
		return arrivals.Partition, nil
	}
	// The first release kept no arrivals, which leaves the senders' clocks to go by.
	for _, cursor := range record.Cursors {
		if cursor.Topic == s.config.EventsTopic && cursor.Partition < count && cursor.Newest >= latest.Newest {
			latest = cursor
		}
	}
	return latest.Partition, nil
}
