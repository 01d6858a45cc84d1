package store

import (
	"context"
	"errors"
	"maps"
	"math/rand/v2"
	"slices"
	"time"

	"evenkeel/internal/format/event"
)

// ErrConflict says that another writer got there first, or has already built on
// this write. Either way the caller loads the project again, and its cursors
// tell which events are left.
var ErrConflict = errors.New("another replica wrote the project first")

// ContentType marks a published record as a CloudEvent in structured mode.
var ContentType = event.Header{Key: "content-type", Value: []byte(event.ContentType)}

// Write makes next the successor of parent, and waits out outages. Only after
// it has returned nil may anything that follows from next be published.
func (s *Store) Write(ctx context.Context, id string, parent *Record, next Record) (*Record, error) {
	x := s.headsOf(id)
	known, _ := x.peek(id)
	next.parent = place{parent.stamp, known.Offset}
	next.stamp = stamp{Revision: parent.stamp.Revision + 1, Token: rand.Uint64(), Version: next.Version()}
	value, err := next.encode()
	if err != nil {
		return nil, err
	}
	next.bytes = len(value)
	if value, err = compress(value); err != nil {
		return nil, err
	}
	stored := event.Record{Topic: x.Topic, Partition: x.ID, Key: []byte(id), Value: value, Headers: next.stamp.headers(next.Project.Edition())}
	err = s.retrier.Do(ctx, "write "+x.Topic, func() error {
		h, err := s.readableHead(ctx, id)
		if err == nil && h.stamp == parent.stamp {
			h, err = s.appendAndReadBack(ctx, id, stored)
		}
		if err == nil && h.stamp != next.stamp {
			return ErrConflict
		}
		return err
	})
	if err != nil {
		return nil, err
	}
	if known.published && known.stamp == parent.stamp && next.Version() == parent.Version() {
		s.notePublished(id, next.stamp)
	}
	s.recent.put(id, &next)
	return &next, nil
}

func (s *Store) appendAndReadBack(ctx context.Context, id string, stored event.Record) (head, error) {
	offset, err := s.append(ctx, stored)
	if err != nil {
		return head{}, err
	}
	return s.headsOf(id).lookup(ctx, id, offset+1)
}

// append stamps each attempt anew, because the compaction lag counts from the timestamp.
func (s *Store) append(ctx context.Context, r event.Record) (int64, error) {
	r.Time = time.Now()
	return s.log.Append(ctx, r)
}

// Publish sends the message of a record that Write or Load returned, and waits
// out outages. After ErrTooLarge the message is not the key's last record.
// Nil trace headers stand for the record's own.
func (s *Store) Publish(ctx context.Context, id string, record *Record, trace []event.Header) error {
	what := "write " + s.config.PlanTopic
	attempts := 0
	err := s.retrier.Do(ctx, what, func() error {
		attempts++
		return s.sendPlan(ctx, id, record, trace)
	})
	if err == nil {
		s.notePublished(id, record.stamp)
	}
	if errors.Is(err, ErrTooLarge) && attempts > 1 {
		// An attempt whose reply was lost may have got in before the limit was lowered.
		if published, failure := s.Published(ctx, id, record); published || failure != nil {
			return failure
		}
	}
	return err
}

// Published reports whether the record's message, or a later one, has reached the plan topic.
func (s *Store) Published(ctx context.Context, id string, record *Record) (bool, error) {
	x := s.plansOf(id)
	h, _ := s.headsOf(id).peek(id)
	version, current := x.peek(id)
	if record.Version() == 0 || h.published && h.stamp == record.stamp || current && version >= record.Version() {
		s.notePublished(id, record.stamp)
		return true, nil
	}
	err := s.retrier.Do(ctx, "read "+x.Topic, func() (err error) {
		version, err = x.latest(ctx, id)
		return err
	})
	if err != nil || version < record.Version() {
		return false, err
	}
	s.notePublished(id, record.stamp)
	return true, nil
}

func (s *Store) sendPlan(ctx context.Context, id string, record *Record, trace []event.Header) error {
	if trace == nil {
		for _, key := range slices.Sorted(maps.Keys(record.Trace)) {
			trace = append(trace, event.Header{Key: key, Value: []byte(record.Trace[key])})
		}
	}
	x := s.plansOf(id)
	_, err := s.append(ctx, event.Record{
		Topic: x.Topic, Partition: x.ID, Key: []byte(id), Value: record.Message,
		Headers: append([]event.Header{ContentType, numberHeader(VersionHeader, record.stamp.Version)}, trace...),
	})
	return err
}
