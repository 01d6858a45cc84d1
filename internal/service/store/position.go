package store

import (
	"context"
	"errors"
)

// Start is the position before whatever a partition holds.
var Start = Position{Offset: -1}

// Position is a place between two records. An offset alone does not name one: a topic
// that is made anew, or a log that has lost its end, gives the same offsets to other records.
type Position struct {
	Offset int64 `json:"next"` // of the record after it; negative at Start
	Origin
}

// Origin identifies the record before a position. Any part may be unknown, and is then zero.
type Origin struct {
	TopicID string `json:"topic_id,omitempty"`
	// Epoch is one more than the leader epoch in which the record was written.
	Epoch int32 `json:"epoch,omitempty"`
	// Checksum covers the record's timestamp, key and value.
	Checksum uint32 `json:"checksum,omitempty"`
}

// otherTopic reports whether the two are known to be of different topics of one name.
func (o Origin) otherTopic(than Origin) bool {
	return o.TopicID != "" && than.TopicID != "" && o.TopicID != than.TopicID
}

// compareRecord reads the record before a position, and says whether it is the one that
// the position names or another. If either is unknown or deleted, it says neither.
func compareRecord(ctx context.Context, log Log, in Partition, at Position) (same, other bool, err error) {
	if at.Checksum == 0 {
		return false, false, nil
	}
	fetched, err := log.Read(ctx, in.Topic, in.ID, at.Offset-1)
	if errors.Is(err, ErrOutOfRange) {
		return false, false, nil
	}
	if err != nil || len(fetched.Records) == 0 || fetched.After[0].Offset != at.Offset {
		return false, false, err
	}
	same = fetched.After[0].Checksum == at.Checksum
	return same, !same, nil
}
