package consumer_test

import (
	"context"
	"errors"
	"log/slog"
	"sync"
	"sync/atomic"
	"time"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/store"
)

// setup is a replica before it starts. Tests put their faults between it and the real clients.
type setup struct {
	config consumer.Config
	store  store.Config
	log    store.Log
	cache  store.Cache
	group  consumer.Group
	plan   consumer.Planner
	refine consumer.Refiner
}

func newSetup(c config.Config, client *kafka.Client, cache store.Cache, logger *slog.Logger) *setup {
	planner := replan.Planner{Defaults: c.Default.Options(), RefineCeiling: c.RefineCeiling, Threads: 1}
	return &setup{
		config: consumer.Config{EventsTopic: c.Kafka.EventsTopic, RejectedTopic: c.Kafka.RejectionsTopic, Drain: time.Minute},
		store: store.Config{
			StateTopic: c.Kafka.StateTopic, PlanTopic: c.Kafka.PlansTopic,
			RepairEvery: 250 * time.Millisecond, CheckpointEvery: 2, Logger: logger,
		},
		log: client, cache: cache, group: client,
		plan: consumer.Replan(planner), refine: consumer.Refine(planner, nil),
	}
}

func (s *setup) service() *consumer.Service {
	return consumer.New(s.config, consumer.Parts{Log: s.log, Group: s.group, Store: store.NewStore(s.log, s.cache, s.store), Planner: s.plan, Refiner: s.refine})
}

type replica struct {
	*consumer.Service
	// stop is what SIGTERM does, and returns when the replica has left.
	stop func()
	// partitions is how many the replica was last assigned.
	partitions atomic.Int32
}

func (w *world) start(changes ...func(*setup)) *replica {
	w.t.Helper()
	s, r := newSetup(w.Config, w.Kafka(), w.Redis(), slog.New(slog.NewTextHandler(w.t.Output(), nil))), &replica{}
	onAssignment(func(a *consumer.Assignment) { r.partitions.Store(int32(len(a.Offsets))) })(s)
	for _, change := range changes {
		change(s)
	}
	r.Service = s.service()
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan struct{})
	go func() {
		defer close(done)
		if err := r.Run(ctx); err != nil || ctx.Err() == nil {
			w.t.Errorf("the replica ended unasked or badly: %v", err)
		}
	}()
	r.stop = sync.OnceFunc(func() {
		cancel()
		<-done
	})
	w.t.Cleanup(r.stop)
	return r
}

// awaitSharing waits until each replica has a partition.
func (w *world) awaitSharing(replicas ...*replica) {
	w.t.Helper()
	w.eventually(func() error {
		for _, r := range replicas {
			if r.partitions.Load() != 1 {
				return errors.New("the replicas do not have a partition each")
			}
		}
		return nil
	})
}

func (w *world) awaitUnready(r *replica) (reason error) {
	w.t.Helper()
	w.eventually(func() error {
		if reason = r.Ready(); reason == nil {
			return errors.New("the replica is ready")
		}
		return nil
	})
	return reason
}

// withoutRepairs leaves it to the handling of events to publish what is owed.
func withoutRepairs(s *setup) { s.store.RepairEvery = time.Hour }

type appendFunc func(context.Context, event.Record) (int64, error)

type logWithAppend struct {
	store.Log
	around func(context.Context, event.Record, appendFunc) (int64, error)
}

func (l logWithAppend) Append(ctx context.Context, r event.Record) (int64, error) {
	return l.around(ctx, r, l.Log.Append)
}

func aroundAppend(around func(ctx context.Context, r event.Record, real appendFunc) (int64, error)) func(*setup) {
	return func(s *setup) { s.log = logWithAppend{s.log, around} }
}

// search is one call of Batch.Plan, which run makes.
type search struct {
	ctx        context.Context
	events     []event.Event
	population []byte
	run        func() (replan.Result, error)
}

func (s search) has(id string) bool {
	for _, e := range s.events {
		if e.ID == id {
			return true
		}
	}
	return false
}

type batchWithPlan struct {
	consumer.Batch
	events []event.Event
	around func(search) (replan.Result, error)
}

func (b *batchWithPlan) Apply(e event.Event) (replan.Outcome, error) {
	outcome, err := b.Batch.Apply(e)
	if outcome == replan.Applied {
		b.events = append(b.events, e)
	}
	return outcome, err
}

func (b *batchWithPlan) Plan(ctx context.Context, population []byte) (replan.Result, error) {
	return b.around(search{ctx, b.events, population, func() (replan.Result, error) { return b.Batch.Plan(ctx, population) }})
}

func aroundSearch(around func(search) (replan.Result, error)) func(*setup) {
	return func(s *setup) {
		begin := s.plan
		s.plan = func(from replan.State, maxBytes int) consumer.Batch {
			return &batchWithPlan{Batch: begin(from, maxBytes), around: around}
		}
	}
}

// endlessSearch makes the searches for an event last until they are cut short. The channel is closed when the first begins.
func endlessSearch(id string) (func(*setup), <-chan struct{}) {
	begun := make(chan struct{})
	begin := sync.OnceFunc(func() { close(begun) })
	return aroundSearch(func(s search) (replan.Result, error) {
		if s.has(id) {
			begin()
			<-s.ctx.Done()
		}
		return s.run()
	}), begun
}

type groupWithAssignment struct {
	consumer.Group
	change func(*consumer.Assignment)
}

func (g groupWithAssignment) Consume(ctx context.Context, serve func(context.Context, consumer.Assignment)) {
	g.Group.Consume(ctx, func(ctx context.Context, a consumer.Assignment) {
		g.change(&a)
		serve(ctx, a)
	})
}

func onAssignment(change func(*consumer.Assignment)) func(*setup) {
	return func(s *setup) { s.group = groupWithAssignment{s.group, change} }
}

// neverCommitting has the next replica get every event again.
var neverCommitting = onAssignment(func(a *consumer.Assignment) {
	a.Commit = func(context.Context, map[int]store.Position) error { return nil }
})
