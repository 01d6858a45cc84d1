package store

import (
	"context"
	"errors"
	"time"

	"evenkeel/internal/format/event"
)

// Errors of a Log that trying again cannot cure. Any other error is retried.
var (
	ErrTooLarge   = errors.New("the broker refuses the record for its size")
	ErrOutOfRange = errors.New("the offset is outside the log")
)

// Log is the part of Kafka that stores records. Each call is one attempt that
// returns soon after ctx ends, and is safe for concurrent use.
type Log interface {
	// Partitions counts a topic's partitions.
	Partitions(ctx context.Context, topic string) (int, error)
	// Bounds gives the first offset that a partition holds, and its high watermark.
	Bounds(ctx context.Context, topic string, partition int) (start, end int64, err error)
	// Fetch reads committed records from offset on. It waits up to wait for the first.
	Fetch(ctx context.Context, topic string, partition int, offset int64, wait time.Duration) (Fetched, error)
	// Read is Fetch for the one record at offset: it does not wait, and asks for as few bytes as it can.
	Read(ctx context.Context, topic string, partition int, offset int64) (Fetched, error)
	// Append stores the record in its Topic and Partition on all in-sync
	// replicas and returns its offset. After an error other than ErrTooLarge
	// the record may have been stored, or may yet be.
	Append(ctx context.Context, record event.Record) (int64, error)
}

// Fetched is a stretch of one partition.
type Fetched struct {
	Records []event.Record // none below the offset asked for; no markers, none aborted
	Next    int64          // where to go on, past whatever was left out
	End     int64          // the end of what could be read, as of this reply
}

// Cache is the part of Redis that the service uses. Nothing depends on it
// keeping a value, or on the value being the latest. Each call has a time-out.
type Cache interface {
	// Get returns nil for a missing key.
	Get(ctx context.Context, key string) ([]byte, error)
	Set(ctx context.Context, key string, value []byte, ttl time.Duration) error
	Delete(ctx context.Context, key string) error
}
