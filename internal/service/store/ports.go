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

// DivergedError says that a log has lost the record before a position.
type DivergedError struct {
	// Common is where the log that was read and the present one part, or has a negative offset if that is unknown.
	Common Position
}

func (e *DivergedError) Error() string { return "the log has diverged from what was read" }

// Partition names a partition of a topic.
type Partition struct {
	Topic string
	ID    int
}

// Log is the part of Kafka that stores records. Each call is one attempt that
// returns soon after ctx ends, and is safe for concurrent use.
type Log interface {
	// Partitions counts a topic's partitions.
	Partitions(ctx context.Context, topic string) (int, error)
	// Bounds gives the first offset that a partition holds, and its high watermark.
	Bounds(ctx context.Context, topic string, partition int) (start, end int64, err error)
	// TopicID asks a partition's leader for the topic's id. It is empty if the broker cannot fetch by id.
	TopicID(ctx context.Context, topic string, partition int) (string, error)
	// Fetch reads committed records from a position on. It waits up to wait for the first. If the
	// position has a topic id it fails on any other topic, and may give a *DivergedError.
	Fetch(ctx context.Context, topic string, partition int, from Position, wait time.Duration) (Fetched, error)
	// Read is Fetch for the one record at offset: it does not wait, and asks for as few bytes as it can.
	Read(ctx context.Context, topic string, partition int, offset int64) (Fetched, error)
	// Append stores the record in its Topic and Partition on all in-sync
	// replicas and returns its offset. After an error other than ErrTooLarge
	// the record may have been stored, or may yet be.
	Append(ctx context.Context, record event.Record) (int64, error)
	// Throttled is the time so far in which some broker has kept the client waiting for a quota.
	Throttled() time.Duration
}

// Fetched is a stretch of one partition.
type Fetched struct {
	Records []event.Record // none below the offset asked for; no markers, none aborted
	After   []Position     // the position after each record
	Next    Position       // where to go on, past whatever was left out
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
