package store

import (
	"context"
	"encoding/json"
	"fmt"
	"maps"
	"time"
)

const (
	// checkpointTTL is half of Kafka's default delete.retention.ms, so that
	// resuming from a checkpoint misses no tombstone.
	checkpointTTL     = 12 * time.Hour
	checkpointRefresh = time.Hour
)

// checkpoint spares a starting replica the reading of a whole partition. It is
// the fold of the log below its position, so one of any age is right: a cache that went
// back in time only leaves more to read.
type checkpoint[E any] struct {
	Position
	At      time.Time    `json:"at"`
	Entries map[string]E `json:"entries"`
}

func (x *index[E]) checkpointKey() string {
	return fmt.Sprintf("index:1:%s:%s:%d", x.store.layout.ID, x.Topic, x.ID)
}

// resume moves the index on to its checkpoint, if there is a sound one, and says when that was saved.
func (x *index[E]) resume(ctx context.Context) checkpoint[E] {
	var c checkpoint[E]
	value, err := decompress(x.store.cache.get(ctx, x.checkpointKey()))
	if err != nil || json.Unmarshal(value, &c) != nil || c.Entries == nil || time.Since(c.At) > checkpointTTL {
		return checkpoint[E]{At: time.Now()}
	}
	x.update(func() {
		if c.Offset > x.next.Offset {
			x.entries, x.next = c.Entries, c.Position
		}
	})
	return checkpoint[E]{Position: c.Position, At: c.At}
}

// save writes a checkpoint in the background if one is due. They are spaced by
// the size of the index, which keeps their cost for each record constant.
func (x *index[E]) save(ctx context.Context, last *checkpoint[E]) {
	x.mu.Lock()
	defer x.mu.Unlock()
	spacing := int64(max(x.store.config.CheckpointEvery, len(x.entries)/4))
	if !x.current || x.next.Offset >= last.Offset && x.next.Offset-last.Offset < spacing && time.Since(last.At) < checkpointRefresh {
		return
	}
	*last = checkpoint[E]{Position: x.next, At: time.Now()}
	c := checkpoint[E]{Position: last.Position, At: last.At, Entries: maps.Clone(x.entries)}
	x.store.running.Go(func() {
		value, err := json.Marshal(c)
		if err == nil {
			value, err = compress(value)
		}
		if err == nil {
			x.store.cache.set(ctx, x.checkpointKey(), value, checkpointTTL)
		}
	})
}
