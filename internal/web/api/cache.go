package api

import (
	"sync"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

const (
	cacheBytes   = 32 << 20
	cacheEntries = 4096
)

type cacheKey struct {
	project string
	form    *form
}

type rendered struct {
	version int64
	tag     string
	body    packed
}

// cache keeps the latest rendered version of what was last asked for.
type cache struct {
	mu      sync.Mutex
	entries *simplelru.LRU[cacheKey, rendered]
	room    int // in bytes; below 0 while the newest entry alone is too large
}

func newCache(bytes int) *cache {
	c := &cache{room: bytes}
	c.entries, _ = simplelru.NewLRU(cacheEntries, func(_ cacheKey, gone rendered) { c.room += len(gone.body) }) // fails only for a size below 1
	return c
}

// get gives an entry of the version or a later one.
func (c *cache) get(key cacheKey, version int64) (rendered, bool) {
	c.mu.Lock()
	defer c.mu.Unlock()
	entry, ok := c.entries.Get(key)
	return entry, ok && entry.version >= version
}

func (c *cache) put(key cacheKey, entry rendered) {
	c.mu.Lock()
	defer c.mu.Unlock()
	c.entries.Remove(key)
	c.entries.Add(key, entry)
	c.room -= len(entry.body)
	for c.room < 0 && c.entries.Len() > 1 {
		c.entries.RemoveOldest()
	}
}
