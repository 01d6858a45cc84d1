//go:build linux

package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
)

type backlog struct {
	events, projects, tasks int
	profile                 string
}

func backlogCommand() *cobra.Command {
	var b backlog
	cmd := benchmark("backlog", "Drain a full topic with one replica", 1, b.measure)
	cmd.Flags().IntVar(&b.events, "events", 100_000, "events in the topic")
	cmd.Flags().IntVar(&b.projects, "projects", 100, "projects that they are spread over")
	cmd.Flags().IntVar(&b.tasks, "tasks", 120, "tasks of each")
	cmd.Flags().StringVar(&b.profile, "profile", "", "write a CPU profile of the replica's first ten seconds to this `file`")
	return cmd
}

func (b *backlog) measure(ctx context.Context, r *rig, out io.Writer) error {
	// An idle replica first has the broker set up its group coordinator, off the clock.
	idle, err := r.start(ctx)
	if err != nil {
		return err
	}
	events, err := workload(0, b.projects, b.tasks, b.events)
	if err := errors.Join(err, idle.stop()); err != nil {
		return err
	}
	if err := r.send(ctx, events...); err != nil {
		return err
	}
	began := time.Now()
	replica, err := r.start(ctx)
	if err != nil {
		return err
	}
	profiled := make(chan error, 1)
	go func() { profiled <- replica.profile(ctx, b.profile) }()
	if err := r.drained(ctx); err != nil {
		return err
	}
	took := time.Since(began).Seconds()
	peak, err := replica.resident("VmHWM")
	if err := errors.Join(err, <-profiled, replica.stop()); err != nil {
		return err
	}
	books, err := r.audit(ctx, events)
	if err != nil {
		return err
	}
	if !books.sound() || books.rejected > 0 {
		return fmt.Errorf("the backlog was not planned in full: %+v", books.counts)
	}
	report.Header(out, "events", "projects", "tasks", "drained in", "events a second", "plans", "CPU", "peak memory")
	report.Row(out, "%d | %d | %d | %.1f s | %.0f | %d | %.1f s | %.0f MiB",
		b.events, b.projects, b.tasks, took, float64(b.events)/took, books.versions, replica.cpu().Seconds(), peak/mebibyte)
	return nil
}
