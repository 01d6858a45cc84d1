package store

import (
	"context"
	"errors"
	"time"
)

// unwatched is the longest pause between two fetches after which a log is taken to be the same unchecked.
const unwatched = time.Second

// Cause is why a log does not go on from a position.
type Cause string

// The causes, as they are logged.
const (
	Replaced  Cause = "the topic was replaced"
	Truncated Cause = "the log was truncated"
	Deleted   Cause = "records were deleted before they were read"
)

// Loss says that a log does not go on from where it was read.
type Loss struct {
	Cause Cause
	Partition
	Offset, Resume int64
	// Records counts the offsets known to be gone: those that were not read, and of a truncation also those that were.
	Records int64
}

// Details are the loss as arguments of a log line.
func (l *Loss) Details() []any {
	return []any{"topic", l.Topic, "partition", l.ID, "offset", l.Offset, "resume", l.Resume, "lost", l.Records}
}

// Reader reads one partition in order, and notices when the log is no longer the one that
// it was reading. The broker checks the topic id and leader epoch with each fetch. For one
// that cannot, or whose disk went back in time, the reader also compares the last record
// after any interruption. It is not safe for concurrent use.
type Reader struct {
	Log
	Partition

	reached Position // by the last fetch, if that succeeded
	fetched time.Time
	end     int64 // the last that was seen
}

// Next fetches what follows from. After a loss it has no records, and Fetched.Next is where to go on.
func (r *Reader) Next(ctx context.Context, from Position, wait time.Duration) (Fetched, *Loss, error) {
	interrupted := from != r.reached || time.Since(r.fetched) > unwatched
	r.fetched = time.Time{}
	fetched, loss, err := r.next(ctx, from, wait, interrupted)
	if err == nil {
		r.reached, r.fetched, r.end = fetched.Next, time.Now(), fetched.End
	}
	return fetched, loss, err
}

func (r *Reader) next(ctx context.Context, from Position, wait time.Duration, interrupted bool) (Fetched, *Loss, error) {
	if interrupted {
		id, err := r.TopicID(ctx, r.Topic, r.ID)
		if err != nil {
			return Fetched{}, nil, err
		}
		if present := (Origin{TopicID: id}); from.otherTopic(present) {
			return r.replaced(ctx, from, present)
		}
		from.TopicID, wait = id, 0
	}
	fetched, err := r.Fetch(ctx, r.Topic, r.ID, Position{max(from.Offset, 0), from.Origin}, wait)
	if diverged, ok := errors.AsType[*DivergedError](err); ok {
		return r.resume(ctx, Truncated, from, diverged.Common)
	}
	if errors.Is(err, ErrOutOfRange) {
		return r.outOfRange(ctx, from)
	}
	if err != nil || !interrupted {
		return fetched, nil, err
	}
	_, other, err := compareRecord(ctx, r.Log, r.Partition, from)
	if other {
		return r.resume(ctx, Truncated, from, startOf(from.TopicID))
	}
	return fetched, nil, err
}

func startOf(topicID string) Position { return Position{Start.Offset, Origin{TopicID: topicID}} }

// replaced goes on from the same offset only in a faithful copy, as when a cluster is migrated.
func (r *Reader) replaced(ctx context.Context, from Position, present Origin) (Fetched, *Loss, error) {
	same, _, err := compareRecord(ctx, r.Log, r.Partition, from)
	switch {
	case err != nil:
		return Fetched{}, nil, err
	case same:
		return r.next(ctx, Position{from.Offset, present}, 0, false)
	}
	return r.resume(ctx, Replaced, from, startOf(present.TopicID))
}

func (r *Reader) outOfRange(ctx context.Context, from Position) (Fetched, *Loss, error) {
	start, end, err := r.Bounds(ctx, r.Topic, r.ID)
	switch {
	case err != nil:
		return Fetched{}, nil, err
	case from.Offset < 0:
		return Fetched{Next: Position{start, from.Origin}, End: end}, nil, nil
	case from.Offset < start:
		return r.resume(ctx, Deleted, from, startOf(from.TopicID))
	case from.Offset > end, from.TopicID != "" && from.Epoch > 0: // a leader gives the same answer for an epoch that it has never known
		return r.resume(ctx, Truncated, from, startOf(from.TopicID))
	}
	return Fetched{}, nil, errors.New("the broker refused an offset that it holds")
}

// resume goes to a position, or to the start of the log if that is later.
func (r *Reader) resume(ctx context.Context, cause Cause, from, to Position) (Fetched, *Loss, error) {
	start, end, err := r.Bounds(ctx, r.Topic, r.ID)
	if err != nil {
		return Fetched{}, nil, err
	}
	loss, oldEnd := &Loss{Cause: cause, Partition: r.Partition, Offset: from.Offset}, max(r.end, from.Offset)
	switch {
	case cause == Deleted:
		loss.Records = start - from.Offset
	case cause == Replaced:
		loss.Records = oldEnd - from.Offset + start
	case to.Offset >= 0:
		loss.Records = oldEnd - to.Offset
	default:
		loss.Records = max(oldEnd-end, 1)
	}
	if to.Offset < start {
		to = Position{start, Origin{TopicID: to.TopicID}}
	}
	loss.Resume = to.Offset
	return Fetched{Next: to, End: end}, loss, nil
}
