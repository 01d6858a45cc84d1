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

// scaling sends the same load to groups of several sizes. What a replica reads and
// spends for the plans of the others is what stays as the group grows.
type scaling struct {
	sizes           []int
	projects, tasks int
	rate            int
	lasts           time.Duration
	page            bool
}

func replicasCommand() *cobra.Command {
	var s scaling
	cmd := benchmark("replicas", "Measure what each replica reads and spends as the group grows", 1, s.measure,
		"EVENKEEL_DEFAULT_MAX_SCHEDULES=1000")
	cmd.Flags().IntSliceVar(&s.sizes, "replicas", []int{1, 2, 4}, "rising sizes of the group")
	cmd.Flags().IntVar(&s.projects, "projects", 240, "projects that the events are spread over")
	cmd.Flags().IntVar(&s.tasks, "tasks", 120, "tasks of each")
	cmd.Flags().IntVar(&s.rate, "rate", 35, "events a second")
	cmd.Flags().DurationVar(&s.lasts, "for", 14*time.Second, "how long each size is measured")
	cmd.Flags().BoolVar(&s.page, "page", false, "serve the page from every replica")
	return cmd
}

func (s *scaling) measure(ctx context.Context, r *rig, out io.Writer) error {
	if s.page {
		r.environ = append(r.environ, "EVENKEEL_WEB_ADDR=127.0.0.1:0")
	}
	each := int(float64(s.rate) * s.lasts.Seconds())
	events, err := workload(0, s.projects, s.tasks, s.projects+each*len(s.sizes))
	if err != nil {
		return err
	}
	if err := r.send(ctx, events[:s.projects]...); err != nil {
		return err
	}
	report.Header(out, "replicas", "plans a second", "each reads", "each spends", "of that, on searches", "each is resident in")
	for i, size := range s.sizes {
		if err := r.grow(ctx, size); err != nil {
			return err
		}
		used, err := r.under(ctx, events[s.projects+i*each:][:each], s.lasts)
		if err != nil {
			return err
		}
		share := float64(size) * used.seconds
		report.Row(out, "%d | %.1f | %.0f kB/s | %.3f cores | %.3f cores | %.0f MiB", size, used.plans/used.seconds,
			used.read/share/1000, used.cpu/share, used.granted/share, used.resident/float64(size)/mebibyte)
	}
	return nil
}

// grow starts replicas until there are so many, and waits until they share all partitions and have nothing to do.
func (r *rig) grow(ctx context.Context, size int) error {
	for len(r.replicas) < size {
		if _, err := r.start(ctx); err != nil {
			return err
		}
	}
	return errors.Join(r.drained(ctx), simulate.Sleep(ctx, time.Second))
}
