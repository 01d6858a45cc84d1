// Package store keeps each project's state in a compacted Kafka topic, whose
// order decides between replicas that write the same project. It publishes the
// plans that it has recorded, and writes over late writes on both topics.
// docs/durability.md states the protocol.
package store

import (
	"cmp"
	"context"
	"errors"
	"log/slog"
	"sync"
	"time"

	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/telemetry"
)

// Config sets up a Store. Only the topics are required.
type Config struct {
	StateTopic, PlanTopic string
	// PopulationTTL is how long an idle project stays warm: by default 168 hours.
	PopulationTTL time.Duration
	// RepairEvery is the time between two looks for late writes and unpublished plans: by default 1 s.
	RepairEvery time.Duration
	// CheckpointEvery is the least number of records between two checkpoints of a partition: by default 200.
	CheckpointEvery int

	Telemetry *telemetry.Telemetry
	Logger    *slog.Logger
}

// Store reads and writes project state. It is safe for concurrent use, and its methods wait for Run.
type Store struct {
	config     Config
	log        Log
	cache      *optionalCache
	reporter   *Reporter
	retrier    *retry.Retrier
	recent     *recent
	toCheck    keysToCheck
	running    sync.WaitGroup
	layoutLost chan struct{} // signalled when its partition has lost records

	opened chan struct{} // closed once the fields below are set and the indexes have been current
	layout layout
	heads  []*index[head]
	plans  []*index[int64]
}

// NewStore makes a Store. Both topics must exist.
func NewStore(log Log, cache Cache, config Config) *Store {
	config.PopulationTTL = cmp.Or(config.PopulationTTL, 168*time.Hour)
	config.RepairEvery = cmp.Or(config.RepairEvery, time.Second)
	config.CheckpointEvery = cmp.Or(config.CheckpointEvery, 200)
	reporter := NewReporter(config.Telemetry, config.Logger)
	return &Store{
		config: config, log: log, reporter: reporter,
		cache:   &optionalCache{cache: cache, reporter: reporter},
		retrier: retry.New(reporter.KafkaFailed, ErrTooLarge, ErrConflict, ErrNewerFormat, ErrCorrupt),
		recent:  newRecent(), opened: make(chan struct{}), layoutLost: make(chan struct{}, 1),
	}
}

// Reporter is where the store reports its faults.
func (s *Store) Reporter() *Reporter { return s.reporter }

// StateTopic is where Write sends records.
func (s *Store) StateTopic() string { return s.config.StateTopic }

// PlanTopic is where Publish sends plans.
func (s *Store) PlanTopic() string { return s.config.PlanTopic }

// Run follows both topics and repairs them until ctx ends. It fails only if
// the state topic is replaced by one of another layout. It may be called once.
func (s *Store) Run(ctx context.Context) error {
	defer s.running.Wait()
	ctx, stop := context.WithCancel(ctx)
	defer stop()
	s.running.Go(func() { s.cache.watch(ctx) })
	var ok bool
	if s.layout, ok = s.awaitLayout(ctx); !ok {
		return nil
	}
	s.heads = newIndexes(s, s.config.StateTopic, s.layout.StatePartitions, foldState)
	s.plans = newIndexes(s, s.config.PlanTopic, s.layout.PlanPartitions, foldPlan)
	follow(ctx, s.heads)
	follow(ctx, s.plans)
	if catchUp(ctx, s.heads) && catchUp(ctx, s.plans) {
		close(s.opened)
		s.running.Go(func() { s.repair(ctx) })
	}
	return s.keepLayout(ctx)
}

func follow[E comparable](ctx context.Context, indexes []*index[E]) {
	for _, x := range indexes {
		x.store.running.Go(func() { x.follow(ctx) })
	}
}

// catchUp does not wait for partitions that are away while another of their topic can be read.
func catchUp[E comparable](ctx context.Context, indexes []*index[E]) bool {
	for retry.Pause(ctx, 5*time.Millisecond) {
		current, away := 0, 0
		for _, x := range indexes {
			if _, isCurrent := x.peek(""); isCurrent {
				current++
			} else if x.isAway() {
				away++
			}
		}
		if current > 0 && current+away == len(indexes) {
			return true
		}
	}
	return false
}

// Wait returns once the store has read both topics to their ends, but for partitions that are away.
func (s *Store) Wait(ctx context.Context) error {
	select {
	case <-s.opened:
		return nil
	case <-ctx.Done():
		return ctx.Err()
	}
}

// Ready says why the store cannot work at present, or nil.
func (s *Store) Ready() error {
	if err := s.retrier.Err(); err != nil {
		return err
	}
	select {
	case <-s.opened:
		return nil
	default:
		return errors.New("still reading the state and plan topics")
	}
}

// PartitionsOf says where a project's state and plans are kept. It may be called once Wait has returned.
func (s *Store) PartitionsOf(id string) (state, plans Partition) {
	return s.headsOf(id).Partition, s.plansOf(id).Partition
}

func (s *Store) headsOf(id string) *index[head] {
	return s.heads[PartitionOf([]byte(id), len(s.heads))]
}

func (s *Store) plansOf(id string) *index[int64] {
	return s.plans[PartitionOf([]byte(id), len(s.plans))]
}
