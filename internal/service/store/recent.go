package store

import (
	"math"
	"sync"
	"time"

	"github.com/hashicorp/golang-lru/v2/simplelru"
)

const (
	// recentBytes bounds the encoded size of the records kept parsed. They take a few times that in memory.
	recentBytes = 16 << 20
	recentIdle  = time.Minute
)

// recent keeps the records of busy projects parsed.
type recent struct {
	mu      sync.Mutex
	records *simplelru.LRU[string, kept]
	bytes   int
}

type kept struct {
	record *Record
	at     time.Time
}

func newRecent() *recent {
	r := &recent{}
	r.records, _ = simplelru.NewLRU(math.MaxInt, func(_ string, k kept) { r.bytes -= k.record.bytes }) // fails only for a size below 1
	return r
}

// get gives the project's record if it is the one with this stamp.
func (r *recent) get(id string, s stamp) *Record {
	r.mu.Lock()
	defer r.mu.Unlock()
	if k, ok := r.records.Peek(id); ok && k.record.stamp == s {
		return k.record
	}
	return nil
}

func (r *recent) put(id string, record *Record) {
	r.mu.Lock()
	defer r.mu.Unlock()
	r.records.Remove(id)
	r.records.Add(id, kept{record, time.Now()})
	r.bytes += record.bytes
	for r.bytes > recentBytes && r.records.Len() > 1 {
		r.records.RemoveOldest()
	}
}

func (r *recent) dropIdle() {
	r.mu.Lock()
	defer r.mu.Unlock()
	for {
		if _, k, ok := r.records.GetOldest(); !ok || time.Since(k.at) < recentIdle {
			return
		}
		r.records.RemoveOldest()
	}
}
