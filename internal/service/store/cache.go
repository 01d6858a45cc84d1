package store

import (
	"context"
	"errors"
	"sync/atomic"
	"time"

	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/telemetry"
)

// probeEvery is the time between two tries of a cache that has failed.
const probeEvery = time.Second

// ErrCacheRefused is a Cache's prompt refusal of a write, as when it is full. Its reads may still work.
var ErrCacheRefused = errors.New("refused")

// optionalCache turns a failing Cache into an empty one. After a failure only
// watch calls it, so that a cache that hangs does not slow every plan.
type optionalCache struct {
	cache    Cache
	reporter *Reporter
	down     atomic.Bool
}

func (c *optionalCache) get(ctx context.Context, key string) (value []byte) {
	c.try(ctx, func(ctx context.Context) (err error) {
		value, err = c.cache.Get(ctx, key)
		return err
	})
	return value
}

func (c *optionalCache) set(ctx context.Context, key string, value []byte, ttl time.Duration) {
	c.try(ctx, func(ctx context.Context) error { return c.cache.Set(ctx, key, value, ttl) })
}

func (c *optionalCache) try(ctx context.Context, call func(context.Context) error) {
	if c.down.Load() {
		return
	}
	switch err := call(ctx); {
	case errors.Is(err, ErrCacheRefused):
		c.reporter.outage(ctx, telemetry.RedisFailed, "Redis refuses writes; what it holds is still read", err)
	case err != nil && ctx.Err() == nil:
		c.failed(ctx, err)
	}
}

func (c *optionalCache) failed(ctx context.Context, err error) {
	c.down.Store(true)
	c.reporter.outage(ctx, telemetry.RedisFailed, "a call to Redis failed; searches start cold until it is back", err)
}

// watch brings a cache that has failed back into use, until ctx ends.
func (c *optionalCache) watch(ctx context.Context) {
	for retry.Pause(ctx, probeEvery) {
		if !c.down.Load() {
			continue
		}
		if _, err := c.cache.Get(ctx, "ping"); err == nil {
			c.down.Store(false)
		} else if ctx.Err() == nil {
			c.failed(ctx, err)
		}
	}
}

// The format is part of the key, so that no release writes over a later one's values.
func (s *Store) populationKey(id string) string { return "population:1:" + s.layout.ID + ":" + id }

// Population gives the project's cached population, or nil. It may be of any
// earlier version, or corrupt: the search repairs or drops it.
func (s *Store) Population(ctx context.Context, id string) []byte {
	return s.cache.get(ctx, s.populationKey(id))
}

// KeepPopulation caches a population if it can. An empty one drops what is cached.
func (s *Store) KeepPopulation(ctx context.Context, id string, population []byte) {
	if len(population) > 0 {
		s.cache.set(ctx, s.populationKey(id), population, s.config.PopulationTTL)
		return
	}
	s.cache.try(ctx, func(ctx context.Context) error { return s.cache.cache.Delete(ctx, s.populationKey(id)) })
}
