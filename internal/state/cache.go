package state

import (
	"context"
	"sync"
	"time"

	"evenkeel/internal/telemetry"
)

const (
	cacheTimeout = 2 * time.Second
	// cacheRest is how long the cache is left alone after a failure.
	cacheRest = 2 * time.Second
)

// optionalCache turns a failing Cache into an empty one, and keeps one that hangs from slowing every plan.
type optionalCache struct {
	cache    Cache
	reporter *Reporter

	mu      sync.Mutex
	nextTry time.Time // zero while the cache is well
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
	if !c.admit() {
		return
	}
	limited, cancel := context.WithTimeout(ctx, cacheTimeout)
	defer cancel()
	err := call(limited)
	if ctx.Err() != nil {
		return
	}
	c.mu.Lock()
	defer c.mu.Unlock()
	c.nextTry = time.Time{}
	if err != nil {
		c.nextTry = time.Now().Add(cacheRest)
		c.reporter.outage(ctx, telemetry.RedisFailed, "a call to Redis failed; searches start cold until it is back", err)
	}
}

// admit lets every call through to a cache that is well, and one at a time to one that has rested.
func (c *optionalCache) admit() bool {
	c.mu.Lock()
	defer c.mu.Unlock()
	if c.nextTry.IsZero() {
		return true
	}
	if time.Now().Before(c.nextTry) {
		return false
	}
	c.nextTry = time.Now().Add(cacheTimeout + cacheRest)
	return true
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
