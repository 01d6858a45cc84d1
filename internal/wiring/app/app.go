// Package app wires one replica: telemetry, Kafka, Redis, the service and its two ports.
package app

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"maps"
	"runtime"
	"slices"
	"sync"
	"time"

	"golang.org/x/sync/errgroup"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/consumer"
	"evenkeel/internal/service/health"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/service/redis"
	"evenkeel/internal/service/store"
	"evenkeel/internal/service/telemetry"
	"evenkeel/internal/web/api"
	"evenkeel/internal/web/readmodel"
	"evenkeel/internal/wiring/cli"
)

const (
	// afterDrain is the part of the grace period kept for leaving the group and flushing telemetry.
	afterDrain = 5 * time.Second
	// stallMargin is how much longer than the longest search a partition may stand still.
	stallMargin = 2 * time.Minute
)

// App is one replica.
type App struct {
	Log       *slog.Logger
	Telemetry *telemetry.Telemetry
	Kafka     *kafka.Client
	// OpsAddr and PageURL say where the ports were bound, and are empty for one that is off.
	OpsAddr, PageURL string

	config  config.Config
	cache   *redis.Cache
	store   *store.Store
	planner replan.Planner
	spare   *stop.Cores // for planners' requests
	service *consumer.Service
	readers []func(context.Context) error // run beside the service, and need no draining
	closers []func()
}

// Open builds a replica and binds its ports. It does not wait for Kafka or
// Redis, so that the process is seen to be alive while they are away.
func Open(ctx context.Context, settings config.Config, logs io.Writer) (*App, error) {
	a := &App{config: settings, Log: telemetry.NewLogger(logs, settings.Log.Level, telemetry.LogFormat(settings.Log.Format))}
	for _, step := range []func(context.Context) error{a.startTelemetry, a.buildService, a.openOps, a.openPage} {
		if err := step(ctx); err != nil {
			a.Close()
			return nil, err
		}
	}
	return a, nil
}

// Close releases all that Open took.
func (a *App) Close() {
	for _, release := range slices.Backward(a.closers) {
		release()
	}
}

func (a *App) startTelemetry(ctx context.Context) (err error) {
	a.Telemetry, err = telemetry.Start(ctx, telemetry.Options{Version: cli.Release(), Group: a.config.Kafka.Group, Log: a.Log})
	if err != nil {
		return err
	}
	a.closers = append(a.closers, func() {
		if err := a.Telemetry.Shutdown(ctx); err != nil {
			a.Log.Warn("some telemetry was lost at shutdown", "error", err)
		}
	})
	return nil
}

func (a *App) buildService(context.Context) (err error) {
	c := a.config
	if a.Kafka, err = kafka.New(c.Kafka, a.Log); err != nil {
		return err
	}
	a.closers = append(a.closers, a.Kafka.Close)
	redis.LogTo(a.Log)
	if a.cache, err = redis.New(c.Redis); err != nil {
		return err
	}
	a.closers = append(a.closers, a.cache.Close)

	a.store = store.NewStore(a.Kafka, a.cache, store.Config{
		StateTopic: c.Kafka.StateTopic, PlanTopic: c.Kafka.PlansTopic, PopulationTTL: c.Redis.TTL,
		Telemetry: a.Telemetry, Logger: a.Log,
	})
	threads := cmp.Or(int(c.Threads), runtime.GOMAXPROCS(0))
	a.planner = replan.Planner{Defaults: c.Default.Options(), Ceiling: c.BudgetCeiling, RefineCeiling: c.RefineCeiling, Threads: threads, Cores: stop.NewCores(threads)}
	a.spare = a.planner.Cores.Spare()
	a.service = consumer.New(consumer.Config{
		EventsTopic: c.Kafka.EventsTopic, RejectedTopic: c.Kafka.RejectionsTopic, MaxMessageBytes: int(c.Kafka.MaxMessageBytes),
		TypePrefix: event.Prefix(c.EventTypePrefix), OutputTypePrefix: event.Prefix(c.OutputTypePrefix),
		MessageLimit: a.Kafka.MessageLimit,
		Drain:        max(c.ShutdownGrace-afterDrain, c.ShutdownGrace/2), SearchCeiling: c.BudgetCeiling, StallAfter: c.BudgetCeiling + stallMargin,
	}, consumer.Parts{Log: a.Kafka, Group: a.Kafka, Store: a.store, Planner: consumer.Replan(a.planner), Refiner: consumer.Refine(a.planner, a.spare)})
	return nil
}

func (a *App) openOps(ctx context.Context) error {
	// The chart's alerts refer to these names.
	required := health.Checks{
		"kafka":    func(ctx context.Context) error { return cmp.Or(a.Kafka.Ping(ctx), a.Kafka.Waiting()) },
		"consumer": func(context.Context) error { return a.service.Ready() },
	}
	// All replicas share these, and plan without them. To turn unready would only block rollouts and drains.
	advisory := health.Checks{"redis": a.cache.Ping, "topics": func(context.Context) error { return a.Kafka.Shortfalls() }}
	all := maps.Clone(required)
	maps.Copy(all, advisory)
	if err := a.Telemetry.ObserveReadiness(all.Run); err != nil || a.config.Ops.Addr == "" {
		return err
	}
	server, err := health.Listen(ctx, a.config.Ops.Addr, health.Options{
		Ready: required, Advisory: advisory, Metrics: a.Telemetry.MetricsHandler(), Pprof: a.config.Ops.Pprof,
	})
	if err != nil {
		return fmt.Errorf("EVENKEEL_OPS_ADDR: %w", err)
	}
	a.closers = append(a.closers, func() { _ = server.Close() })
	a.OpsAddr = server.Addr()
	a.Log.Info("ops port open", "addr", a.OpsAddr)
	return nil
}

func (a *App) openPage(context.Context) error {
	c := a.config
	if c.Web.Addr == "" {
		return nil
	}
	plans := readmodel.New(a.Kafka, a.store, readmodel.Topics{Plans: c.Kafka.PlansTopic, Rejections: c.Kafka.RejectionsTopic}, a.Log)
	server, err := api.Listen(api.Settings{Addr: c.Web.Addr, Token: c.Web.Token.Reveal(), Public: c.Web.Public, Actions: a.actions()}, plans, a.Log)
	if err != nil {
		return fmt.Errorf("EVENKEEL_WEB_ADDR: %w", err)
	}
	a.readers = append(a.readers, server.Serve, func(ctx context.Context) error {
		plans.Run(ctx)
		return nil
	})
	a.PageURL = server.URL()
	a.Log.Info("page open", "url", a.PageURL)
	return nil
}

// actions is nil unless the operator has turned them on.
func (a *App) actions() *api.Actions {
	if !a.config.Web.Actions {
		return nil
	}
	planner := a.planner
	planner.Cores, planner.Threads, planner.MaxBytes = a.spare, max(1, planner.Threads-1), int(a.config.Kafka.MaxMessageBytes)
	return &api.Actions{Planner: planner, Population: a.store.Population, Submit: a.service.Submit, Telemetry: a.Telemetry}
}

// Run serves until ctx ends, and returns within the grace period after that.
func (a *App) Run(ctx context.Context) error {
	topics := a.config.Kafka
	a.Log.Info("starting", "version", cli.Release(), "brokers", topics.Brokers, "group", topics.Group,
		"events", topics.EventsTopic, "plans", topics.PlansTopic)
	parts, ctx := errgroup.WithContext(ctx)
	parts.Go(func() error { return a.plan(ctx) })
	for _, read := range a.readers {
		parts.Go(func() error { return read(ctx) })
	}
	done := make(chan error, 1)
	go func() { done <- parts.Wait() }()
	<-ctx.Done()
	grace := a.config.ShutdownGrace
	select {
	case err := <-done:
		a.Log.Info("stopped")
		return err
	case <-time.After(max(grace-telemetry.FlushTimeout, grace*3/4)):
		return errors.New("could not finish within EVENKEEL_SHUTDOWN_GRACE; what is not committed will be read again")
	}
}

func (a *App) plan(ctx context.Context) error {
	err := a.Kafka.EnsureTopics(ctx)
	if err == nil {
		var watch sync.WaitGroup
		defer watch.Wait()
		ctx, stop := context.WithCancel(ctx)
		defer stop()
		watch.Go(func() { a.Kafka.WatchTopics(ctx) })
		return a.service.Run(ctx)
	}
	if errors.Is(err, ctx.Err()) {
		return nil
	}
	return err
}
