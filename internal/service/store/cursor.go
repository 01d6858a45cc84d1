package store

import (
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
	// Newest is the latest timestamp, in Unix milliseconds, among the records
	// handled. A later record at an earlier offset is from a topic made anew.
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
	Fault  *project.Fault
}

func (c Cursors) find(r event.Record) int {
	return slices.IndexFunc(c, func(c Cursor) bool { return c.Topic == r.Topic && c.Partition == r.Partition })
}

// Handled reports whether this very record has been handled. The fault is that
// of a rejection which has to be published again.
func (c Cursors) Handled(r event.Record) (handled bool, fault *project.Fault) {
	i := c.find(r)
	if i < 0 || r.Offset > c[i].Offset || r.Time.UnixMilli() > c[i].Newest {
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
		next[i].Offset, next[i].Newest = r.Offset, max(next[i].Newest, r.Time.UnixMilli())
		if fault := verdict.Fault; fault != nil {
			next[i].Rejected = append(next[i].Rejected, Rejection{Offset: r.Offset, Code: fault.Code, Message: fault.Message})
		}
	}
	return next
}
