//go:build linux

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	goredis "github.com/redis/go-redis/v9"
	kafkago "github.com/segmentio/kafka-go"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
	"evenkeel/internal/service/config"
	"evenkeel/internal/service/kafka"
)

// replicaClientID lets a quota spare the benchmark's own client.
const replicaClientID = "replica"

// rig is a stack that only this run uses, so that it may be flushed and restarted.
type rig struct {
	port     int
	brokers  int
	dir      string
	environ  []string
	topics   config.Kafka
	kafka    *kafka.Client
	admin    *kafkago.Client
	redis    *goredis.Client
	replicas []*replica
	deleted  map[string][]event.Record // by topic
}

func (r *rig) open(ctx context.Context, settings []string) (err error) {
	if r.dir, err = os.MkdirTemp("", "evenkeel-bench"); err != nil {
		return err
	}
	if err := run(exec.CommandContext(ctx, "go", "build", "-o", r.dir, "./cmd/scheduler")); err != nil {
		return err
	}
	if err := r.stack("up"); err != nil {
		return err
	}
	cache := fmt.Sprint("127.0.0.1:", r.port+9)
	r.redis = goredis.NewClient(&goredis.Options{Addr: cache})
	var brokers []string
	for _, offset := range []int{0, 5, 6}[:r.brokers] {
		brokers = append(brokers, fmt.Sprint("127.0.0.1:", r.port+offset))
	}
	r.admin = &kafkago.Client{Addr: kafkago.TCP(brokers...), Transport: &kafkago.Transport{MetadataTTL: time.Second}, Timeout: 10 * time.Second}
	r.environ = slices.Concat([]string{
		"EVENKEEL_KAFKA_BROKERS=" + strings.Join(brokers, ","), "EVENKEEL_REDIS_URL=redis://" + cache,
		"EVENKEEL_KAFKA_CLIENT_ID=" + replicaClientID, fmt.Sprint("EVENKEEL_KAFKA_REPLICATION=", r.brokers),
		"EVENKEEL_OPS_ADDR=127.0.0.1:0", "EVENKEEL_OPS_PPROF=true",
	}, settings)
	if r.topics, err = config.LoadKafka(r.environ); err != nil {
		return err
	}
	r.topics.ClientID = "bench"
	if r.kafka, err = kafka.New(r.topics, nil); err != nil {
		return err
	}
	return r.kafka.EnsureTopics(ctx)
}

func (r *rig) close() {
	for _, replica := range r.replicas {
		replica.kill()
	}
	if r.kafka != nil {
		r.kafka.Close()
	}
	if r.dir == "" {
		return
	}
	if err := r.stack("down"); err != nil {
		fmt.Fprintln(os.Stderr, err)
		return
	}
	_ = os.RemoveAll(r.dir)
}

func (r *rig) stack(args ...string) error {
	script := exec.Command("scripts/stack", args...)
	script.Env = append(os.Environ(), "STACK_DIR="+filepath.Join(r.dir, "stack"),
		fmt.Sprint("STACK_KAFKA_PORT=", r.port), fmt.Sprint("STACK_REDIS_PORT=", r.port+9), fmt.Sprint("STACK_BROKERS=", r.brokers))
	return run(script)
}

func run(command *exec.Cmd) error {
	if output, err := command.CombinedOutput(); err != nil {
		return fmt.Errorf("%s: %w\n%s", strings.Join(command.Args, " "), err, output)
	}
	return nil
}

func (r *rig) send(ctx context.Context, events ...event.Event) error {
	records := make([]event.Record, len(events))
	for i, e := range events {
		records[i] = event.Record{Key: []byte(e.Project), Value: event.Encode(e)}
	}
	return r.kafka.Send(ctx, r.topics.EventsTopic, records...)
}

// sendEvenly spreads events over a time, and sends again what the brokers did not take.
func (r *rig) sendEvenly(ctx context.Context, events []event.Event, over time.Duration) error {
	const mostBurstsASecond = 50
	began, sent := time.Now(), 0
	for burst := range slices.Chunk(events, 1+len(events)/int(1+mostBurstsASecond*over.Seconds())) {
		if err := until(ctx, func() error { return r.send(ctx, burst...) }); err != nil {
			return err
		}
		sent += len(burst)
		if err := simulate.Sleep(ctx, over*time.Duration(sent)/time.Duration(len(events))-time.Since(began)); err != nil {
			return err
		}
	}
	return nil
}

// ends gives the end of each partition, and their sum.
func (r *rig) ends(ctx context.Context, topic string) (ends map[int]int64, total int64, err error) {
	ends = map[int]int64{}
	err = until(ctx, func() error {
		total = 0
		for partition := range int(r.topics.Partitions) {
			_, end, err := r.kafka.Bounds(ctx, topic, partition)
			if err != nil {
				return err
			}
			ends[partition], total = end, total+end
		}
		return nil
	})
	return ends, total, err
}

// drained waits until the group has committed every event sent so far.
func (r *rig) drained(ctx context.Context) error {
	ends, _, err := r.ends(ctx, r.topics.EventsTopic)
	if err != nil {
		return err
	}
	return until(ctx, func() error {
		committed, err := r.kafka.Committed(ctx)
		for partition, end := range ends {
			if err == nil && committed[partition] < end {
				return fmt.Errorf("partition %d is committed to %d of %d", partition, committed[partition], end)
			}
		}
		return err
	})
}

func until(ctx context.Context, attempt func() error) error {
	for {
		err := attempt()
		if err == nil {
			return nil
		}
		if gaveUp := simulate.Sleep(ctx, 100*time.Millisecond); gaveUp != nil {
			return fmt.Errorf("%w: %w", gaveUp, err)
		}
	}
}
