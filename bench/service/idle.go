//go:build linux

package main

import (
	"context"
	"errors"
	"io"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/simulate"
)

type idle struct {
	steps []int
	tasks int
}

func idleCommand() *cobra.Command {
	var i idle
	cmd := benchmark("idle", "Weigh a replica as idle projects pile up, and time its restart", 1, i.measure, "EVENKEEL_DEFAULT_MAX_SCHEDULES=20")
	cmd.Flags().IntSliceVar(&i.steps, "projects", []int{1000, 5000, 10_000}, "rising numbers of projects to measure at")
	cmd.Flags().IntVar(&i.tasks, "tasks", 120, "tasks of each")
	return cmd
}

func (i *idle) measure(ctx context.Context, r *rig, out io.Writer) error {
	replica, err := r.start(ctx)
	if err != nil {
		return err
	}
	report.Header(out, "idle projects", "live heap", "resident", "ready after a restart")
	defined := 0
	for _, projects := range i.steps {
		if err := i.define(ctx, r, defined, projects); err != nil {
			return err
		}
		defined = projects
		if err := weigh(ctx, replica, out, projects, "-"); err != nil {
			return err
		}
	}
	for _, restart := range []string{"with Redis", "with Redis empty"} {
		if err := replica.stop(); err != nil {
			return err
		}
		if restart != "with Redis" {
			if err := r.redis.FlushAll(ctx).Err(); err != nil {
				return err
			}
		}
		began := time.Now()
		if replica, err = r.start(ctx); err != nil {
			return err
		}
		if err := weigh(ctx, replica, out, defined, time.Since(began).Round(100*time.Millisecond).String()+" "+restart); err != nil {
			return err
		}
	}
	return nil
}

// define adds projects a thousand at a time, so that every step sees the same queue.
func (i *idle) define(ctx context.Context, r *rig, from, to int) error {
	for ; from < to; from += 1000 {
		count := min(1000, to-from)
		events, err := workload(from, count, i.tasks, count)
		if err == nil {
			err = r.send(ctx, events...)
		}
		if err == nil {
			err = r.drained(ctx)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func weigh(ctx context.Context, replica *replica, out io.Writer, projects int, restart string) error {
	heap, heapErr := replica.liveHeap(ctx)
	rested := simulate.Sleep(ctx, 3*time.Second) // the runtime returns memory in the background
	resident, err := replica.resident("VmRSS")
	report.Row(out, "%d | %.1f MiB | %.0f MiB | %s", projects, heap/mebibyte, resident/mebibyte, restart)
	return errors.Join(heapErr, rested, err)
}
