package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"net/http"
	"slices"
	"sync"
	"sync/atomic"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/service/retry"
)

func whatIfCommand() *cobra.Command {
	var requests int
	cmd := &cobra.Command{
		Use: "what-if", Short: "Time what-ifs on 120 tasks, one at a time", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withReplica(cmd.Context(), func(ctx context.Context, r *replica) error { return timeWhatIfs(ctx, r, requests, cmd.OutOrStdout()) })
		},
	}
	cmd.Flags().IntVar(&requests, "requests", 30, "requests to time at each budget")
	return cmd
}

func timeWhatIfs(ctx context.Context, r *replica, requests int, out io.Writer) error {
	tasks, err := r.define(ctx, "tried", 1000, 120)
	if err != nil {
		return err
	}
	report.Header(out, "budget", "median", "worst", "worst beyond the search")
	for _, budget := range []int{300, 1000} {
		var whole, rest []float64
		for n := range requests {
			retry.Pause(ctx, 50*time.Millisecond)
			sent := time.Now()
			status, answer, err := r.post(ctx, "tried/what-if", newDuration(tasks, n, fmt.Sprintf(`"budget_ms":%d,"max_schedules":null`, budget)))
			took := milliseconds(time.Since(sent))
			var tried plan.Plan
			if err != nil || json.Unmarshal(answer, &tried) != nil || !tried.Search.Warm {
				return fmt.Errorf("no warm plan: status %d, %.200s (%w)", status, answer, err)
			}
			whole, rest = append(whole, took), append(rest, took-float64(tried.Search.ElapsedMS))
		}
		report.Row(out, "%d ms | %.0f ms | %.0f ms | %.0f ms", budget, median(whole), slices.Max(whole), slices.Max(rest))
	}
	return nil
}

// flood compares events' latency with and without clients that ask without pause, and ignore Retry-After.
type flood struct {
	clients, rounds int
	answered, busy  atomic.Int64
}

func floodCommand() *cobra.Command {
	f := &flood{}
	cmd := &cobra.Command{
		Use: "flood", Short: "Time events to their plans, with and without a flood of what-ifs and requests for advice", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			return withReplica(cmd.Context(), func(ctx context.Context, r *replica) error { return f.measure(ctx, r, cmd.OutOrStdout()) })
		},
	}
	cmd.Flags().IntVar(&f.clients, "clients", 64, "clients in the flood; one in four asks for advice")
	cmd.Flags().IntVar(&f.rounds, "rounds", 6, "pairs of a calm and a flooded block, for each kind of event")
	return cmd
}

func (f *flood) measure(ctx context.Context, r *replica, out io.Writer) error {
	tried, err := r.define(ctx, "tried", 1000, 120)
	if err != nil {
		return err
	}
	if _, err := r.plan(ctx, event.ProjectChanged, "tried", []byte(`{"options":{"max_schedules":null}}`)); err != nil {
		return err
	}
	report.Header(out, "events", "timed", "median", "in the flood", "mean", "in the flood", "added to the mean", "answered", "429")
	for _, load := range []struct {
		name          string
		tasks, events int
		options       string
	}{
		{"120 tasks, 100 ms", 120, 12, `"budget_ms":100,"max_schedules":null`},
		{"120 tasks, 50,000 schedules", 120, 12, `"max_schedules":50000`},
		{"10 tasks, 500 schedules", 10, 30, `"max_schedules":500`},
	} {
		// Twin projects get the same events, so that a block differs from its pair only by the flood.
		var tasks []string
		twins := []string{load.name + ", calm", load.name + ", flooded"}
		for _, id := range twins {
			if tasks, err = r.define(ctx, id, 1001, load.tasks); err != nil {
				return err
			}
		}
		var times [2][]float64
		var added []float64
		for round := range f.rounds {
			var patches []string
			for n := range load.events {
				patches = append(patches, newDuration(tasks, round*load.events+n, load.options))
			}
			var means [2]float64
			for twin, clients := range []int{0, f.clients} {
				stop := f.start(ctx, r, clients, tried)
				block, err := timeEvents(ctx, r, twins[twin], patches, 50*time.Millisecond)
				if stop(); err != nil {
					return err
				}
				times[twin], means[twin] = append(times[twin], block...), report.Average(block)
			}
			added = append(added, 100*(means[1]/means[0]-1))
		}
		report.Row(out, "%s | %d | %.1f ms | %.1f ms | %.1f ms | %.1f ms | %+.1f%% ± %.1f | %d | %d", load.name, len(times[0]),
			median(times[0]), median(times[1]), report.Average(times[0]), report.Average(times[1]),
			report.Average(added), report.StandardError(added, func(v float64) float64 { return v }), f.answered.Swap(0), f.busy.Swap(0))
	}
	return nil
}

// timeEvents leaves a gap after each plan, so that the next event finds the other searches at full speed.
func timeEvents(ctx context.Context, r *replica, id string, patches []string, gap time.Duration) (times []float64, err error) {
	for _, patch := range patches {
		retry.Pause(ctx, gap)
		took, err := r.plan(ctx, event.ProjectChanged, id, []byte(patch))
		if err != nil {
			return nil, err
		}
		times = append(times, milliseconds(took))
	}
	return times, nil
}

func (f *flood) start(ctx context.Context, r *replica, clients int, tasks []string) (stop func()) {
	ctx, cancel := context.WithCancel(ctx)
	var running sync.WaitGroup
	for client := range clients {
		running.Go(func() {
			for n := client; ctx.Err() == nil; n++ {
				path, body := "tried/what-if", newDuration(tasks, n, "")
				if client%4 == 3 {
					path, body = "tried/advice", "{}"
				}
				switch status, _, _ := r.post(ctx, path, body); status {
				case http.StatusOK:
					f.answered.Add(1)
				case http.StatusTooManyRequests:
					f.busy.Add(1)
				}
			}
		})
	}
	return func() { cancel(); running.Wait() }
}

func milliseconds(d time.Duration) float64 { return d.Seconds() * 1000 }

func median(values []float64) float64 { return percentile(values, 50) }

func percentile(values []float64, percent int) float64 {
	return slices.Sorted(slices.Values(values))[len(values)*percent/100]
}
