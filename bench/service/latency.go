//go:build linux

package main

import (
	"context"
	"fmt"
	"io"
	"math"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/format/event"
)

const (
	latencyProjects = 10
	warmUpEvents    = 100 // the definitions, and time for the broker's compiler
)

type latency struct {
	events, tasks int
	profile       string
}

func latencyCommand() *cobra.Command {
	var l latency
	cmd := benchmark("latency", "Time events to their plans, one at a time", 1, l.measure, "EVENKEEL_DEFAULT_BUDGET=100ms")
	cmd.Flags().IntVar(&l.events, "events", 600, "events to time")
	cmd.Flags().IntVar(&l.tasks, "tasks", 120, "tasks of each project")
	cmd.Flags().StringVar(&l.profile, "profile", "", "write a CPU profile of the replica's first ten seconds to this `file`")
	return cmd
}

type arrival struct {
	at    time.Time
	value []byte
}

func (l *latency) measure(ctx context.Context, r *rig, out io.Writer) error {
	events, err := workload(0, latencyProjects, l.tasks, warmUpEvents+l.events)
	if err != nil {
		return err
	}
	replica, err := r.start(ctx)
	if err != nil {
		return err
	}
	tail, err := r.kafka.Tail(ctx, r.topics.PlansTopic, 0)
	if err != nil {
		return err
	}
	arrivals, profiled := make(chan arrival, len(events)), make(chan error, 1)
	go tail.Run(ctx, func(record event.Record) { arrivals <- arrival{time.Now(), record.Value} }, nil)
	go func() { profiled <- replica.profile(ctx, l.profile) }()

	var whole, search, rest []float64
	for i, e := range events {
		total, searched, err := timeEvent(ctx, r, e, arrivals)
		if err != nil {
			return err
		}
		if i >= warmUpEvents {
			whole, search, rest = append(whole, total), append(search, searched), append(rest, total-searched)
		}
	}
	report.Header(out, fmt.Sprintf("%d events", len(whole)), "median", "p90", "p99", "worst")
	quantileRow(out, "event to plan", whole)
	quantileRow(out, "search", search)
	quantileRow(out, "all but the search", rest)
	return <-profiled
}

// timeEvent gives the milliseconds from sending an event to reading its plan, and those of the search.
func timeEvent(ctx context.Context, r *rig, e event.Event, arrivals <-chan arrival) (total, search float64, err error) {
	sent := time.Now()
	if err := r.send(ctx, e); err != nil {
		return 0, 0, err
	}
	for {
		select {
		case <-ctx.Done():
			return 0, 0, ctx.Err()
		case came := <-arrivals:
			message, err := event.ReadMessage(came.value)
			if err != nil || !slices.Contains(namedIn(message), e.ID) {
				continue
			}
			if message.Plan != nil {
				search = float64(message.Plan.Search.ElapsedMS)
			}
			return came.at.Sub(sent).Seconds() * 1000, search, nil
		}
	}
}

func quantileRow(out io.Writer, name string, times []float64) {
	slices.Sort(times)
	at := func(share float64) float64 { return times[int(math.Ceil(share*float64(len(times))))-1] }
	report.Row(out, "%s | %.1f ms | %.1f ms | %.1f ms | %.1f ms", name, at(0.5), at(0.9), at(0.99), at(1))
}
