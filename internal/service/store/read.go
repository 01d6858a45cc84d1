package store

import (
	"context"
	"errors"
	"fmt"

	"evenkeel/internal/engine/stage"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/telemetry"
)

var errMoved = errors.New("the project's record is no longer where it was")

// Load gives the record to build on, which is empty for an unknown project. It
// waits out outages. The record may be out of date, which Write finds out.
func (s *Store) Load(ctx context.Context, id string) (record *Record, err error) {
	err = s.retrier.Do(ctx, "read "+s.config.StateTopic, func() (err error) {
		record, err = s.load(ctx, id, func(h head) (*Record, error) {
			ctx, span := stage.Start(ctx, stage.Restore)
			record, err := s.restore(ctx, id, h)
			span.End(err)
			if err == nil {
				s.reporter.Telemetry.Restored(ctx)
			}
			return record, err
		})
		return err
	})
	return record, err
}

// Latest gives a project's record to a reader, or nil if it has none. It tries once.
func (s *Store) Latest(ctx context.Context, id string) (*Record, error) {
	record, err := s.load(ctx, id, func(h head) (*Record, error) { return s.restore(ctx, id, h) })
	if err != nil || record.stamp.Revision == 0 {
		return nil, err
	}
	return record, nil
}

// Sync returns once the store knows of every record of the project that was stored before the call.
func (s *Store) Sync(ctx context.Context, id string) error {
	if err := s.Wait(ctx); err != nil {
		return err
	}
	_, err := s.headsOf(id).latest(ctx, id)
	return err
}

// Superseded reports whether the project is known to have a later record.
func (s *Store) Superseded(id string, record *Record) bool {
	h, current := s.headsOf(id).peek(id)
	return current && h.stamp != record.stamp
}

// Version is that of the project's latest record, as far as the store has read.
func (s *Store) Version(id string) int64 {
	h, _ := s.headsOf(id).peek(id)
	return h.Version
}

// StoredBytes is the compressed size of the project's record.
func (s *Store) StoredBytes(id string) int {
	h, _ := s.headsOf(id).peek(id)
	return int(h.Bytes)
}

func (s *Store) load(ctx context.Context, id string, restore func(head) (*Record, error)) (*Record, error) {
	if err := s.Wait(ctx); err != nil {
		return nil, err
	}
	h, err := s.readableHead(ctx, id)
	if err != nil {
		return nil, err
	}
	if h.Revision == 0 {
		return &Record{}, nil
	}
	if record := s.recent.get(id, h.stamp); record != nil {
		return record, nil
	}
	return restore(h)
}

func (s *Store) readableHead(ctx context.Context, id string) (head, error) {
	h, err := s.headsOf(id).lookup(ctx, id, 0)
	if err == nil && h.Format > Format {
		err = fmt.Errorf("%w: %d, not %d", ErrNewerFormat, h.Format, Format)
	}
	return h, err
}

func (s *Store) restore(ctx context.Context, id string, h head) (*Record, error) {
	stored, err := s.fetch(ctx, id, h)
	if err != nil {
		return nil, err
	}
	return Decode(stored)
}

// fetch reads the record that a head points to.
func (s *Store) fetch(ctx context.Context, id string, h head) (event.Record, error) {
	x := s.headsOf(id)
	stored, err := s.readAt(ctx, id, h.place)
	if !errors.Is(err, errMoved) {
		return stored, err
	}
	latest, err := x.latest(ctx, id)
	if err != nil {
		return event.Record{}, err
	}
	if latest.Offset == h.Offset {
		s.reporter.Trouble(ctx, telemetry.UnreadableData, "a project's state was erased from the log, which is read again from the start",
			"project", id, "topic", x.Topic, "partition", x.ID, "offset", h.Offset)
		x.reset()
	}
	return event.Record{}, errMoved
}

func (s *Store) readAt(ctx context.Context, id string, at place) (event.Record, error) {
	x := s.headsOf(id)
	fetched, err := s.log.Read(ctx, x.Topic, x.ID, at.Offset)
	switch {
	case errors.Is(err, ErrOutOfRange):
		return event.Record{}, errMoved
	case err != nil:
		return event.Record{}, err
	case fetched.Next.Offset <= at.Offset && fetched.End <= at.Offset:
		return event.Record{}, errors.New("the broker does not show the project's record yet")
	case len(fetched.Records) > 0 && string(fetched.Records[0].Key) == id:
		if found, _ := readStamp(fetched.Records[0].Headers); found == at.stamp {
			return fetched.Records[0], nil
		}
	}
	return event.Record{}, errMoved
}

// Parent gives the record that this one was built on, or nil if compaction has erased it.
func (s *Store) Parent(ctx context.Context, id string, record *Record) (parent *Record, err error) {
	if record.parent.Revision == 0 {
		return &Record{}, nil
	}
	err = s.retrier.Do(ctx, "read "+s.config.StateTopic, func() error {
		stored, err := s.readAt(ctx, id, record.parent)
		if errors.Is(err, errMoved) {
			return nil
		}
		if err == nil {
			parent, err = Decode(stored)
		}
		return err
	})
	return parent, err
}
