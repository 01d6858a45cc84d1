package store

import (
	"context"
	"time"
)

// lingerFor is how long an index outside the share is followed after a lookup.
const lingerFor = 10 * time.Second

// Share limits the partitions of the plan topic that the store follows and repairs, for a
// plan's key and version can only be had by inflating it. Each partition must be in some
// replica's share. Others are read only to learn whether a former owner published its plan.
// It may be called once Wait has returned.
func (s *Store) Share(has func(partition int) bool) {
	for _, x := range s.plans {
		x.update(func() {
			if x.onDemand && has(x.ID) {
				s.toCheck.everyone.Store(true)
			}
			x.onDemand = !has(x.ID)
		})
	}
}

func (x *index[E]) inShare() bool {
	x.mu.Lock()
	defer x.mu.Unlock()
	return !x.onDemand
}

// demand has the index followed until a while after release.
func (x *index[E]) demand() (release func()) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if x.lookups++; x.onDemand && !x.current {
		x.notify()
	}
	return func() {
		x.mu.Lock()
		defer x.mu.Unlock()
		if x.lookups--; x.onDemand {
			x.demanded = time.Now()
		}
	}
}

// pause waits while nobody needs the index, and reports whether it did.
func (x *index[E]) pause(ctx context.Context) (paused bool) {
	for ; ctx.Err() == nil; paused = true {
		x.mu.Lock()
		needed, changed := !x.onDemand || x.lookups > 0 || time.Since(x.demanded) < lingerFor, x.changed
		x.current = x.current && needed
		x.mu.Unlock()
		if needed {
			break
		}
		select {
		case <-changed:
		case <-ctx.Done():
		}
	}
	return paused
}

// notePublished spares the project's next batch a look at the plan topic.
func (s *Store) notePublished(id string, of stamp) {
	x := s.headsOf(id)
	x.mu.Lock()
	defer x.mu.Unlock()
	if h, known := x.entries[id]; known && h.stamp == of {
		h.published = true
		x.entries[id] = h
	}
}
