package main

import (
	"context"
	"errors"
	"fmt"
	"os/exec"
	"strings"
	"syscall"
	"time"

	"evenkeel/internal/dev/embedded"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
	"evenkeel/internal/testkit/otlptest"
)

const longestRun = 2 * time.Minute

type result struct {
	eventsPerSecond float64
	microsPerEvent  float64 // of the service's process alone, from its start to its exit
	spans           int
}

// drain times a new replica on a new broker that holds the records.
func drain(ctx context.Context, scheduler string, s setUp, records []event.Record) (result, error) {
	ctx, cancel := context.WithTimeout(ctx, longestRun)
	defer cancel()
	broker, cache, stopServers, err := embedded.Start(0)
	if err != nil {
		return result{}, err
	}
	defer stopServers()
	collector := otlptest.Listen("grpc")
	defer collector.Close()

	// Short searches of a fixed size give every run the same work, and telemetry a large share of it.
	environ := append([]string{
		"EVENKEEL_KAFKA_BROKERS=" + broker.Brokers[0], "EVENKEEL_REDIS_URL=" + cache.URL,
		"EVENKEEL_KAFKA_PARTITIONS=4", "EVENKEEL_DEFAULT_MAX_SCHEDULES=1000",
	}, s.environ...)
	if s.exports {
		environ = append(environ, "OTEL_EXPORTER_OTLP_ENDPOINT="+collector.Endpoint())
	}
	client, err := preload(ctx, environ, records)
	if err != nil {
		return result{}, err
	}
	defer client.Close()

	service := exec.CommandContext(ctx, scheduler, "serve")
	var log strings.Builder
	service.Env, service.Stderr = environ, &log
	began := time.Now()
	if err := service.Start(); err != nil {
		return result{}, err
	}
	err = awaitCommits(ctx, client, int64(len(records)))
	took := time.Since(began)
	if err := errors.Join(err, service.Process.Signal(syscall.SIGTERM), service.Wait()); err != nil {
		return result{}, fmt.Errorf("%w\n%s", err, &log)
	}
	used, events := service.ProcessState.UserTime()+service.ProcessState.SystemTime(), float64(len(records))
	return result{events / took.Seconds(), float64(used.Microseconds()) / events, len(collector.Spans())}, nil
}

func preload(ctx context.Context, environ []string, records []event.Record) (*kafka.Client, error) {
	settings, err := config.LoadKafka(environ)
	if err != nil {
		return nil, err
	}
	client, err := kafka.New(settings, nil)
	if err != nil {
		return nil, err
	}
	if err = client.EnsureTopics(ctx); err == nil {
		err = client.Send(ctx, settings.EventsTopic, records...)
	}
	if err != nil {
		client.Close()
		return nil, err
	}
	return client, nil
}

func awaitCommits(ctx context.Context, client *kafka.Client, events int64) error {
	for ; ctx.Err() == nil; time.Sleep(20 * time.Millisecond) {
		offsets, _ := client.Committed(ctx) // it fails until the group exists
		var committed int64
		for _, offset := range offsets {
			committed += offset
		}
		if committed >= events {
			return nil
		}
	}
	return ctx.Err()
}
