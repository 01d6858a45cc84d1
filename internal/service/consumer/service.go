// Package consumer turns the events topic into plans: it reads the assigned
// partitions, gives each project's events to one worker at a time, and commits
// what is durable. docs/durability.md states the protocol.
package consumer

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"sync/atomic"
	"time"

	"golang.org/x/sync/errgroup"

	"evenkeel/internal/format/event"
	"evenkeel/internal/service/retry"
	"evenkeel/internal/service/store"
)

// rejoinWithin is how long a replica may be between generations and still be ready.
const rejoinWithin = 30 * time.Second

// Config sets up a Service. Only the topics are required.
type Config struct {
	EventsTopic, RejectedTopic string
	// TypePrefix may precede the types of events, and OutputTypePrefix precedes those sent out.
	TypePrefix, OutputTypePrefix event.Prefix
	// MaxMessageBytes is the largest record that the topics are expected to take: by default 16 MiB.
	MaxMessageBytes int
	// MessageLimit lowers MaxMessageBytes for a topic that takes less. It may be nil.
	MessageLimit func(topic string) int
	// QueueBytes bounds the events that wait for a worker, over all partitions: by default 64 MiB.
	QueueBytes int
	// Workers is how many small projects are handled at once; a large one counts as several. By default 32.
	Workers int
	// Drain bounds the finishing of work at shutdown and in a rebalance: by default 10 s.
	Drain time.Duration
	// SearchCeiling is the longest budget that a search may have: by default 10 s.
	SearchCeiling time.Duration
	// HangAfter is how long a search may outlast the ceiling before it is cut short,
	// and how long it may outlast being cut short before it is abandoned: by default 30 s.
	HangAfter time.Duration
	// StallAfter is how long a partition with work may stand still before the
	// replica is not ready. It must exceed the budget ceiling. By default 2 minutes.
	StallAfter time.Duration
}

func (c Config) maxBytes(topic string) int {
	if c.MessageLimit == nil {
		return c.MaxMessageBytes
	}
	return min(c.MaxMessageBytes, c.MessageLimit(topic))
}

// Parts are what a Service works with. It reports to the store's telemetry and logger.
type Parts struct {
	Log     store.Log
	Group   Group
	Store   *store.Store
	Planner Planner
	// Refiner is needed if the Planner's results ask for refinement.
	Refiner Refiner
}

// Service is one replica.
type Service struct {
	config   Config
	log      store.Log
	group    Group
	store    *store.Store
	planner  Planner
	refiner  Refiner
	reporter *store.Reporter
	retrier  *retry.Retrier

	rejectedPartitions int // set before the group is joined

	session  atomic.Pointer[session]
	left     atomic.Pointer[time.Time] // when the last generation ended
	stopping atomic.Bool
}

// New makes a Service. All four topics must exist.
func New(config Config, parts Parts) *Service {
	config.MaxMessageBytes = cmp.Or(config.MaxMessageBytes, 16<<20)
	config.QueueBytes = cmp.Or(config.QueueBytes, 64<<20)
	config.Workers = cmp.Or(config.Workers, 32)
	config.Drain = cmp.Or(config.Drain, 10*time.Second)
	config.SearchCeiling = cmp.Or(config.SearchCeiling, 10*time.Second)
	config.HangAfter = cmp.Or(config.HangAfter, 30*time.Second)
	config.StallAfter = cmp.Or(config.StallAfter, 2*time.Minute)
	reporter := parts.Store.Reporter()
	return &Service{
		config: config, log: parts.Log, group: parts.Group, store: parts.Store, planner: parts.Planner, refiner: parts.Refiner,
		reporter: reporter, retrier: retry.New(reporter.KafkaFailed, store.ErrTooLarge),
	}
}

// Run serves until ctx ends, and runs the store meanwhile. It then cuts searches
// short, publishes, commits and leaves the group. It may be called once.
func (s *Service) Run(ctx context.Context) error {
	if err := s.observe(ctx); err != nil {
		return err
	}
	parts, ctx := errgroup.WithContext(ctx)
	defer context.AfterFunc(ctx, func() { s.stopping.Store(true) })()
	storeCtx, stopStore := context.WithCancel(context.WithoutCancel(ctx))
	parts.Go(func() error { return s.store.Run(storeCtx) })
	parts.Go(func() error {
		defer stopStore()
		// Joining only after catching up leaves the partitions with replicas that can serve them.
		switch err := s.prepare(ctx); {
		case err == nil:
			s.group.Consume(ctx, s.serve)
		case ctx.Err() == nil || !errors.Is(err, ctx.Err()):
			return err
		}
		return nil
	})
	return parts.Wait()
}

func (s *Service) prepare(ctx context.Context) error {
	if err := s.store.Wait(ctx); err != nil {
		return err
	}
	return s.retrier.Do(ctx, "describe "+s.config.RejectedTopic, func() (err error) {
		s.rejectedPartitions, err = s.log.Partitions(ctx, s.config.RejectedTopic)
		if err == nil && s.rejectedPartitions < 1 {
			err = errors.New("it has no partitions")
		}
		return err
	})
}

func (s *Service) serve(ctx context.Context, assignment Assignment) {
	s.store.Share(assignment.hasPlans)
	session := newSession(s, assignment)
	s.session.Store(session)
	session.run(ctx)
	now := time.Now()
	s.left.Store(&now)
	s.session.Store(nil)
}

// Ready says why the replica cannot plan at present, or nil.
func (s *Service) Ready() error {
	if s.stopping.Load() {
		return errors.New("shutting down")
	}
	if err := cmp.Or(s.store.Ready(), s.retrier.Err()); err != nil {
		return err
	}
	if session := s.session.Load(); session != nil {
		return session.ready()
	}
	if err := s.group.Waiting(); errors.Is(err, retry.ErrRefused) {
		return err
	}
	left := s.left.Load()
	if left == nil {
		return errors.New("not yet a member of the consumer group")
	}
	if away := time.Since(*left); away > rejoinWithin {
		return fmt.Errorf("out of the consumer group for %s", away.Round(time.Second))
	}
	return nil
}

func (s *Service) observe(ctx context.Context) error {
	for _, topic := range []string{s.config.EventsTopic, s.store.StateTopic(), s.store.PlanTopic()} {
		s.reporter.Telemetry.Lost(ctx, topic, 0) // so that an alert sees the first increase
	}
	return errors.Join(
		s.reporter.Telemetry.ObserveThrottle(s.log.Throttled),
		s.reporter.Telemetry.ObserveLag(s.config.EventsTopic, func() map[int]int64 {
			lags := map[int]int64{}
			for _, p := range s.partitions() {
				lags[p.id] = p.consumerLag()
			}
			return lags
		}),
		s.reporter.Telemetry.ObserveQueue(func() (bytes int64) {
			for _, p := range s.partitions() {
				bytes += int64(p.queuedBytes())
			}
			return bytes
		}),
		s.reporter.Telemetry.ObserveRefinements(func() int64 {
			if session := s.session.Load(); session != nil {
				return int64(session.refinements.len())
			}
			return 0
		}),
	)
}

func (s *Service) partitions() []*partition {
	if session := s.session.Load(); session != nil {
		return session.partitions
	}
	return nil
}
