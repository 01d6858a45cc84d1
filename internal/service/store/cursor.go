package store

import (
	"context"
	"slices"

	"evenkeel/internal/format/event"
	"evenkeel/internal/format/project"
)

// Cursors say how far a project's events have been handled in each partition that has carried any.
type Cursors []Cursor

// Cursor is a project's place in one partition of the events topic.
type Cursor struct {
	Topic     string `json:"topic"`
	Partition int    `json:"partition"`
	Offset    int64  `json:"offset"`
	// Origin is that of the record at Offset. The first release drops it, and goes by Newest alone.
	Origin
	// Newest is the latest timestamp, in Unix milliseconds, among the records
	// handled. A later record at an earlier offset is from a log that was replaced or truncated.
	Newest int64 `json:"newest_ms"`
	// Rejected holds the last batch's rejections, which may not be published yet.
	Rejected []Rejection `json:"rejected,omitempty"`
}

// Rejection is the verdict on the record at an offset.
type Rejection struct {
	Offset  int64        `json:"offset"`
	Code    project.Code `json:"code"`
	Message string       `json:"message"`
}

// Verdict is what became of a record. Fault is nil unless it was rejected.
type Verdict struct {
	Record event.Record
	Origin Origin
	Fault  *project.Fault
}

func (c Cursors) find(r event.Record) int {
	return slices.IndexFunc(c, func(c Cursor) bool { return c.Topic == r.Topic && c.Partition == r.Partition })
}

// covers reports whether the record came before the cursor's own in one log, or is that
// record. Leader epochs never fall within a log, so a later one is of what replaced its end.
func (c Cursor) covers(r event.Record, origin Origin) bool {
	laterEpoch := c.TopicID != "" && origin.TopicID != "" && c.Epoch > 0 && origin.Epoch > c.Epoch
	return r.Offset <= c.Offset && r.Time.UnixMilli() <= c.Newest && !c.otherTopic(origin) && !laterEpoch
}

// Handled reports whether this very record has been handled. The fault is that
// of a rejection which has to be published again.
func (c Cursors) Handled(r event.Record, origin Origin) (handled bool, fault *project.Fault) {
	i := c.find(r)
	if i < 0 || !c[i].covers(r, origin) {
		return false, nil
	}
	for _, rejection := range c[i].Rejected {
		if rejection.Offset == r.Offset {
			return true, &project.Fault{Code: rejection.Code, Message: rejection.Message}
		}
	}
	return true, nil
}

// After gives the cursors after a batch. It forgets the earlier rejections of the
// batch's partitions, so those must have been published.
func (c Cursors) After(batch []Verdict) Cursors {
	next := slices.Clone(c)
	for _, verdict := range batch {
		if i := next.find(verdict.Record); i >= 0 {
			next[i].Rejected = nil
		}
	}
	for _, verdict := range batch {
		r := verdict.Record
		i := next.find(r)
		if i < 0 {
			i, next = len(next), append(next, Cursor{Topic: r.Topic, Partition: r.Partition})
		}
		cursor := &next[i]
		// A rejection of a record that the log has lost must not meet the one that has its offset now.
		cursor.Rejected = slices.DeleteFunc(cursor.Rejected, func(earlier Rejection) bool {
			return earlier.Offset >= r.Offset || cursor.otherTopic(verdict.Origin)
		})
		cursor.Offset, cursor.Origin, cursor.Newest = r.Offset, verdict.Origin, max(cursor.Newest, r.Time.UnixMilli())
		if fault := verdict.Fault; fault != nil {
			cursor.Rejected = append(cursor.Rejected, Rejection{Offset: r.Offset, Code: fault.Code, Message: fault.Message})
		}
	}
	return next
}

// AdoptCopies gives the cursors for reading topics of another id than they name. Where
// such a topic holds a cursor's own record it is a faithful copy, and the cursor stays valid.
// topicIDs are those of the partitions to be read. It waits out outages.
func (s *Store) AdoptCopies(ctx context.Context, cursors Cursors, topicIDs map[Partition]string) (Cursors, error) {
	cursors = slices.Clone(cursors)
	for i, cursor := range cursors {
		in := Partition{cursor.Topic, cursor.Partition}
		present := Origin{TopicID: topicIDs[in], Checksum: cursor.Checksum}
		if !cursor.otherTopic(present) {
			continue
		}
		if err := s.retrier.Do(ctx, "read "+in.Topic, func() error {
			same, _, err := compareRecord(ctx, s.log, in, Position{cursor.Offset + 1, cursor.Origin})
			if same {
				cursors[i].Origin = present
			}
			return err
		}); err != nil {
			return nil, err
		}
	}
	return cursors, nil
}
