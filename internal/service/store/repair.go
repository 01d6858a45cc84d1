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

const (
	// fullCheckEvery is the time between two looks at every project, also those without new records.
	fullCheckEvery = 5 * time.Minute
	// repairWithin bounds one repair, so that a partition that is away does not end the repairs of others.
	repairWithin = 15 * time.Second
	// throttledPlansEvery spaces the repairs of plans under a quota. Their writers are then
	// most likely waiting their turn, and copies would only make that wait longer.
	throttledPlansEvery = time.Minute
)

// keysToCheck are the projects that have had records since the last look.
type keysToCheck struct {
	mu  sync.Mutex
	ids map[string]struct{} // nil before the first look, which is at every project
	// everyone is set when an index has forgotten what it knew.
	everyone atomic.Bool
}

func (s *keysToCheck) add(records []event.Record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.ids != nil {
		for _, r := range records {
			s.ids[string(r.Key)] = struct{}{}
		}
	}
}

func (s *keysToCheck) take() map[string]struct{} {
	s.mu.Lock()
	defer s.mu.Unlock()
	taken := s.ids
	s.ids = map[string]struct{}{}
	return taken
}

// repair sees to it that each project's last record, on both topics, is the one
// that counts. Every replica does this for all state, and for its share of the plans:
// the writer of a late record may be dead, and the project may never have another
// event. Repairs are copies, so two replicas that make the same one do no harm.
func (s *Store) repair(ctx context.Context) {
	var surveyed time.Time
	var unhealthy map[string]stamp
	throttled, republished := s.log.Throttled(), time.Now()
	for {
		full := s.toCheck.everyone.Swap(false) || time.Since(surveyed) >= fullCheckEvery
		if full {
			surveyed = time.Now()
		}
		if now := s.log.Throttled(); now > throttled && time.Since(republished) < throttledPlansEvery {
			throttled = now
			for id := range unhealthy {
				unhealthy[id] = stamp{} // makes this look the first
			}
		} else {
			throttled, republished = now, time.Now()
		}
		unhealthy = s.round(ctx, unhealthy, full)
		s.recent.dropIdle()
		if !retry.Pause(ctx, s.config.RepairEvery) {
			return
		}
	}
}

// round looks at the keys to check and at the projects that were unhealthy, and if full at all. It returns those that are unhealthy now.
func (s *Store) round(ctx context.Context, earlier map[string]stamp, full bool) map[string]stamp {
	unhealthy := map[string]stamp{}
	failed := map[[2]Partition]bool{} // spares the other projects of those partitions the same wait
	look := func(ids iter.Seq[string]) {
		for id := range ids {
			if _, seen := unhealthy[id]; seen || ctx.Err() != nil {
				continue
			}
			state, plans := s.PartitionsOf(id)
			if failed[[2]Partition{state, plans}] {
				unhealthy[id] = earlier[id]
				continue
			}
			h, healthy, err := s.check(ctx, id, earlier[id])
			if !healthy {
				unhealthy[id] = h.stamp
			}
			if err != nil && ctx.Err() == nil {
				failed[[2]Partition{state, plans}] = true
				s.reporter.KafkaFailed(ctx, err)
			}
		}
	}
	look(maps.Keys(s.toCheck.take()))
	look(maps.Keys(earlier))
	if full {
		for _, x := range s.heads {
			look(slices.Values(x.keys()))
		}
	}
	return unhealthy
}

// check looks at one project, and reports whether it needs no further look. A
// plan is only sent if the last look found the same record without it: on the
// first, its writer is most likely about to publish it.
func (s *Store) check(ctx context.Context, id string, lastLook stamp) (h head, healthy bool, err error) {
	h, headCurrent := s.headsOf(id).peek(id)
	published, planCurrent := s.plansOf(id).peek(id)
	republish := s.republishState
	switch {
	case !headCurrent:
		return head{}, false, nil
	case h.Format > Format, !h.Shadowed && (!s.plansOf(id).inShare() || planCurrent && published >= h.Version):
		return h, true, nil
	case h.Shadowed:
	case planCurrent && h.stamp == lastLook:
		republish = s.republishPlan
	default:
		return h, false, nil
	}
	ctx, cancel := context.WithTimeout(ctx, repairWithin)
	defer cancel()
	switch err = republish(ctx, id, h); {
	case errors.Is(err, ErrTooLarge):
		s.reporter.Trouble(ctx, telemetry.Oversized, "the broker refuses a repair for its size", "project", id, "error", err)
		return h, true, nil
	case errors.Is(err, ErrCorrupt), errors.Is(err, ErrNewerFormat):
		s.reporter.Trouble(ctx, telemetry.UnreadableData, "a project's plan cannot be published again", "project", id, "error", err)
		return h, true, nil
	}
	return h, false, err
}

// republishState appends a copy of the record that counts, so that compaction keeps it.
func (s *Store) republishState(ctx context.Context, id string, h head) error {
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

func (s *Store) republishPlan(ctx context.Context, id string, h head) error {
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
