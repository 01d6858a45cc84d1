//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"io"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/format/event"
)

func sizesCommand() *cobra.Command {
	return benchmark("sizes", "Measure what one project takes in Kafka, Redis and memory", 1, measureSizes,
		"EVENKEEL_DEFAULT_MAX_SCHEDULES=5000", "EVENKEEL_BUDGET_CEILING=5m")
}

func measureSizes(ctx context.Context, r *rig, out io.Writer) error {
	replica, err := r.start(ctx)
	if err != nil {
		return err
	}
	report.Header(out, "tasks", "definition", "plan", "plans on its front", "state record", "population", "peak memory")
	for number, tasks := range []int{30, 120, 1000, 10_000} {
		events, err := workload(number, 1, tasks, 1)
		if err == nil {
			err = r.send(ctx, events...)
		}
		if err == nil {
			err = r.drained(ctx)
		}
		if err == nil {
			err = sizeRow(ctx, r, replica, out, tasks, events[0])
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func sizeRow(ctx context.Context, r *rig, replica *replica, out io.Writer, tasks int, definition event.Event) error {
	published, planErr := r.last(ctx, r.topics.PlansTopic, definition.Project)
	stored, stateErr := r.last(ctx, r.topics.StateTopic, definition.Project)
	message, readErr := event.ReadMessage(published)
	var population int64
	cacheErr := until(ctx, func() (err error) {
		keys, err := r.redis.Keys(ctx, "*:population:*:"+definition.Project).Result()
		if len(keys) != 1 {
			return errors.Join(err, fmt.Errorf("%s has %d populations", definition.Project, len(keys)))
		}
		population, err = r.redis.StrLen(ctx, keys[0]).Result()
		return err
	})
	peak, peakErr := replica.resident("VmHWM")
	if err := errors.Join(planErr, stateErr, readErr, cacheErr, peakErr); err != nil {
		return err
	}
	kilo := func(bytes int) float64 { return float64(bytes) / 1000 }
	report.Row(out, "%d | %.1f kB | %.1f kB | %d | %.1f kB | %.1f kB | %.0f MiB", tasks, kilo(len(event.Encode(definition))),
		kilo(len(published)), len(message.Plan.Front.Plans), kilo(len(stored)), kilo(int(population)), peak/mebibyte)
	return nil
}

func (r *rig) last(ctx context.Context, topic, key string) (value []byte, err error) {
	records, err := r.kafka.ReadAll(ctx, topic)
	for _, record := range records {
		if string(record.Key) == key {
			value = record.Value
		}
	}
	if err == nil && value == nil {
		err = fmt.Errorf("%s has nothing for %s", topic, key)
	}
	return value, err
}
