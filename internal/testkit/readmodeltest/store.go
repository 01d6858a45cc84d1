package readmodeltest

import (
	"context"
	"sync"

	"evenkeel/internal/service/store"
)

// Store is a readmodel.Store in memory.
type Store struct {
	mu      sync.Mutex
	known   sync.Map
	unknown map[string]*store.Record
	reads   int
}

// Put stores a record.
func (s *Store) Put(id string, record *store.Record) { s.known.Store(id, record) }

// PutElsewhere stores a record as another replica does: it shows only after a Sync.
func (s *Store) PutElsewhere(id string, record *store.Record) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.unknown = map[string]*store.Record{id: record}
}

// Reads counts the calls of Latest.
func (s *Store) Reads() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.reads
}

// Latest gives the last record stored.
func (s *Store) Latest(_ context.Context, id string) (*store.Record, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.reads++
	stored, _ := s.known.Load(id)
	record, _ := stored.(*store.Record)
	return record, nil
}

// Sync takes in what was stored elsewhere.
func (s *Store) Sync(_ context.Context, id string) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	if record, ok := s.unknown[id]; ok {
		s.Put(id, record)
	}
	return nil
}
