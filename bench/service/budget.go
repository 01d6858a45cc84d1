//go:build linux

package main

import (
	"context"
	"errors"
	"io"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
)

type budget struct {
	rates           []int
	projects, tasks int
	lasts           time.Duration
}

func budgetCommand() *cobra.Command {
	var b budget
	cmd := benchmark("budget", "Measure the share of their budget that one replica's searches get as the load rises", 1, b.measure)
	cmd.Flags().IntSliceVar(&b.rates, "rates", []int{1, 5, 10, 50}, "events a second")
	cmd.Flags().IntVar(&b.projects, "projects", 200, "projects that they are spread over")
	cmd.Flags().IntVar(&b.tasks, "tasks", 120, "tasks of each")
	cmd.Flags().DurationVar(&b.lasts, "for", 12*time.Second, "how long each rate is measured")
	return cmd
}

func (b *budget) measure(ctx context.Context, r *rig, out io.Writer) error {
	count := func(rate int) int { return int(float64(rate) * b.lasts.Seconds()) }
	events, err := workload(0, b.projects, b.tasks, b.projects+len(b.rates)*count(slices.Max(b.rates)))
	if err != nil {
		return err
	}
	if err := errors.Join(r.send(ctx, events[:b.projects]...), r.grow(ctx, 1)); err != nil {
		return err
	}
	events = events[b.projects:]
	report.Header(out, "events a second", "plans", "schedules a plan", "share of the budget", "cores wanted")
	for _, rate := range b.rates {
		used, err := r.under(ctx, events[:count(rate)], b.lasts)
		if err != nil {
			return err
		}
		events = events[count(rate):]
		report.Row(out, "%d | %.0f | %.0f | %.2f | %.1f", rate, used.plans, used.schedules/used.plans, used.granted/used.wanted, used.wanted/b.lasts.Seconds())
	}
	return nil
}
