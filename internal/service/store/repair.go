package store

import (
	"context"
	"errors"
	"iter"
	"maps"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/telemetry"
)

// surveyEvery is the time between two looks at every project, also those without new records.
const surveyEvery = 5 * time.Minute

// suspects are the projects that have had records since the last look.
type suspects struct {
	mu  sync.Mutex
	ids map[string]struct{} // nil before the first look, which is at every project
	// everyone is set when an index has forgotten what it knew.
	everyone atomic.Bool
}

func (s *suspects) add(records []event.Record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ids != nil {
		for _, r := range records {
			s.ids[string(r.Key)] = struct{}{}
		}
	}
}

func (s *suspects) take() map[string]struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken := s.ids
	s.ids = map[string]struct{}{}
	return taken
}

// repair sees to it that each project's last record, on both topics, is the one
// that counts. Every replica does this for every project: the writer of a late
// record may be dead, and the project may never have another event. Repairs are
// copies, so two replicas that make the same one do no harm.
func (s *Store) repair(ctx context.Context) {
	var surveyed time.Time
	var ailing map[string]stamp
	for {
		survey := s.suspects.everyone.Swap(false) || time.Since(surveyed) >= surveyEvery
		if survey {
			surveyed = time.Now()
		}
		ailing = s.round(ctx, ailing, survey)
		s.recent.dropIdle()
		if !retry.Pause(ctx, s.config.RepairEvery) {
			return
		}
	}
}

// round looks at the suspects and at the projects that were ailing, and in a survey at all. It returns those that are ailing now.
func (s *Store) round(ctx context.Context, earlier map[string]stamp, survey bool) map[string]stamp {
	ailing := map[string]stamp{}
	look := func(ids iter.Seq[string]) {
		for id := range ids {
			if _, seen := ailing[id]; !seen && ctx.Err() == nil {
				if h, well := s.treat(ctx, id, earlier[id]); !well {
					ailing[id] = h.stamp
				}
			}
		}
	}
	look(maps.Keys(s.suspects.take()))
	look(maps.Keys(earlier))
	if survey {
		for _, x := range s.heads {
			look(slices.Values(x.keys()))
		}
	}
	return ailing
}

// treat looks at one project, and reports whether it needs no further look. A
// plan is only sent if the last look found the same record without it: on the
// first, its writer is most likely about to publish it.
func (s *Store) treat(ctx context.Context, id string, lastLook stamp) (h head, well bool) {
	h, headCurrent := s.headsOf(id).peek(id)
	published, planCurrent := s.plansOf(id).peek(id)
	var err error
	switch {
	case !headCurrent:
		return head{}, false
	case h.Format > Format, !h.Buried && published >= h.Version:
		return h, true
	case h.Buried:
		err = s.unbury(ctx, id, h)
	case planCurrent && h.stamp == lastLook:
		err = s.republish(ctx, id, h)
	}
	switch {
	case errors.Is(err, ErrTooLarge):
		s.reporter.Trouble(ctx, telemetry.Oversized, "the broker refuses a repair for its size", "project", id, "error", err)
		return h, true
	case errors.Is(err, ErrCorrupt), errors.Is(err, ErrNewerFormat):
		s.reporter.Trouble(ctx, telemetry.UnreadableData, "a project's plan cannot be published again", "project", id, "error", err)
		return h, true
	case err != nil && ctx.Err() == nil:
		s.reporter.KafkaFailed(ctx, err)
	}
	return h, false
}

// unbury appends a copy of the record that counts, so that compaction keeps it.
func (s *Store) unbury(ctx context.Context, id string, h head) error {
	stored, err := s.fetch(ctx, id, h)
	if err != nil {
		return err
	}
	if header(stored.Headers, copyHeader) == "" {
		stored.Headers = append(slices.Clip(stored.Headers), numberHeader(copyHeader, 1))
	}
	if _, err = s.appendAndReadBack(ctx, id, stored); err == nil {
		s.reporter.Trouble(ctx, telemetry.Repaired, "wrote over a late state record", "project", id, "revision", h.Revision)
	}
	return err
}

func (s *Store) republish(ctx context.Context, id string, h head) error {
	if published, err := s.plansOf(id).latest(ctx, id); err != nil || published >= h.Version {
		return err
	}
	stored, err := s.fetch(ctx, id, h)
	if err != nil {
		return err
	}
	record, _, err := decodeMessage(stored)
	if err != nil {
		return err
	}
	if err = s.sendPlan(ctx, id, record, nil); err == nil {
		s.reporter.Trouble(ctx, telemetry.Repaired, "published a plan that was not its project's last record", "project", id, "version", h.Version)
	}
	return err
}
