package store

import (
	"context"
	"errors"
	"maps"
	"slices"
	"sync"
	"time"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/telemetry"
)

// pollWait is how long a fetch waits at the end of a log.
const pollWait = time.Second

// awayAfter is how long a partition must have been unreadable for a starting replica to go on without it.
const awayAfter = 3 * time.Second

// index follows one partition and folds its records into one small entry for
// each key. A zero entry is not kept.
type index[E comparable] struct {
	store *Store
	Partition
	fold func(E, event.Record) E

	mu      sync.Mutex
	entries map[string]E
	next    Position
	// current says that the last fetch reached the end of the log. Short of it, a
	// compacted log can show a loser whose winner's copy is still to come.
	current bool
	resets  int
	failing time.Time     // since when the log cannot be read, or zero
	changed chan struct{} // closed at the next change

	onDemand bool // it is outside the replica's share
	lookups  int  // under way
	demanded time.Time
}

func newIndexes[E comparable](s *Store, topic string, count int, fold func(E, event.Record) E) []*index[E] {
	indexes := make([]*index[E], count)
	for partition := range indexes {
		indexes[partition] = &index[E]{
			store: s, Partition: Partition{topic, partition}, fold: fold,
			entries: map[string]E{}, next: Start, changed: make(chan struct{}),
		}
	}
	return indexes
}

// follow keeps the index up to date until ctx ends.
func (x *index[E]) follow(ctx context.Context) {
	saved := x.resume(ctx)
	reader := &Reader{Log: x.store.log, Partition: x.Partition}
	for ctx.Err() == nil {
		if x.pause(ctx) {
			saved = x.resume(ctx) // another replica has kept the checkpoint fresh
		}
		if x.store.retrier.Do(ctx, "read "+x.Topic, func() error { return x.advance(ctx, reader) }) == nil {
			x.save(ctx, &saved)
		}
	}
}

func (x *index[E]) advance(ctx context.Context, reader *Reader) error {
	x.mu.Lock()
	from, resets, wait := x.next, x.resets, pollWait
	if !x.current {
		wait = 0
	}
	x.mu.Unlock()

	began := time.Now()
	fetched, loss, err := reader.Next(ctx, from, wait)
	x.noteOutcome(began, err)
	if err != nil {
		return err
	}
	if loss != nil {
		// A deletion takes nothing that a replica starting now would miss.
		if loss.Cause != Deleted {
			x.store.reporter.Lost(ctx, telemetry.UnreadableData, loss)
		}
		if x.Partition == (Partition{Topic: x.store.config.StateTopic}) {
			select {
			case x.store.layoutLost <- struct{}{}:
			default:
			}
		}
		x.reset()
		return nil
	}
	x.update(func() {
		if x.resets == resets {
			x.absorb(fetched)
		}
	})
	x.store.toCheck.add(fetched.Records)
	return nil
}

// noteOutcome takes no refusal for an outage: it may be of this replica alone, which should then take no work from others.
func (x *index[E]) noteOutcome(began time.Time, err error) {
	x.mu.Lock()
	defer x.mu.Unlock()
	if err == nil || errors.Is(err, retry.ErrRefused) {
		x.failing = time.Time{}
	} else if x.failing.IsZero() {
		x.failing = began
	}
}

func (x *index[E]) isAway() bool {
	x.mu.Lock()
	defer x.mu.Unlock()
	return !x.failing.IsZero() && time.Since(x.failing) >= awayAfter
}

func (x *index[E]) absorb(fetched Fetched) {
	var none E
	for _, r := range fetched.Records {
		if entry := x.fold(x.entries[string(r.Key)], r); entry == none {
			delete(x.entries, string(r.Key))
		} else {
			x.entries[string(r.Key)] = entry
		}
	}
	x.next, x.current = fetched.Next, fetched.Next.Offset >= fetched.End
}

// reset forgets everything and reads the log again.
func (x *index[E]) reset() {
	x.update(func() { x.entries, x.next, x.current, x.resets = map[string]E{}, Start, false, x.resets+1 })
	x.store.toCheck.everyone.Store(true)
}

func (x *index[E]) update(change func()) {
	x.mu.Lock()
	defer x.mu.Unlock()
	change()
	x.notify()
}

func (x *index[E]) notify() {
	close(x.changed)
	x.changed = make(chan struct{})
}

// lookup gives a key's entry once the index is current and has read everything below offset.
func (x *index[E]) lookup(ctx context.Context, key string, offset int64) (entry E, err error) {
	defer x.demand()()
	for first := -1; ; {
		x.mu.Lock()
		if first < 0 {
			first = x.resets
		}
		// After a reset, offset may be of a log that no longer exists.
		entry, done, changed := x.entries[key], x.current && (x.next.Offset >= offset || x.resets > first), x.changed
		x.mu.Unlock()
		if done {
			return entry, nil
		}
		select {
		case <-changed:
		case <-ctx.Done():
			return entry, ctx.Err()
		}
	}
}

// latest gives a key's entry as of a moment after the call.
func (x *index[E]) latest(ctx context.Context, key string) (entry E, err error) {
	_, end, err := x.store.log.Bounds(ctx, x.Topic, x.ID)
	if err != nil {
		return entry, err
	}
	return x.lookup(ctx, key, end)
}

// peek gives a key's entry without waiting, and whether the index is current.
func (x *index[E]) peek(key string) (E, bool) {
	x.mu.Lock()
	defer x.mu.Unlock()
	return x.entries[key], x.current
}

func (x *index[E]) keys() []string {
	x.mu.Lock()
	defer x.mu.Unlock()
	return slices.Collect(maps.Keys(x.entries))
}
