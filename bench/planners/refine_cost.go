package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"net/http"
	"regexp"
	"slices"
	"strconv"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/format/event"
)

// eventsPerBlock are timed between two switches of refinement.
const eventsPerBlock = 25

// refineCost compares events' latency with and without a refinement under way.
type refineCost struct {
	tasks, beside, events int
	options               string
	gap                   time.Duration
}

func refineCostCommand() *cobra.Command {
	c := &refineCost{}
	cmd := &cobra.Command{
		Use: "refine-cost", Short: "Time events to their plans, in alternate blocks with and without refinement", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if c.tasks < 1 || c.events < 1 {
				return errors.New("--tasks and --events must be positive")
			}
			return withReplica(cmd.Context(), func(ctx context.Context, r *replica) error { return c.measure(ctx, r, cmd.OutOrStdout()) })
		},
	}
	cmd.Flags().IntVar(&c.tasks, "tasks", 120, "of the project whose events are timed")
	cmd.Flags().IntVar(&c.beside, "beside", 0, "refine another project, of so many tasks, instead of that one")
	cmd.Flags().IntVar(&c.events, "events", 300, "to time with refinement, and as many without")
	cmd.Flags().StringVar(&c.options, "options", `"budget_ms":50,"max_schedules":null`, "of the events, as members of a JSON object")
	cmd.Flags().DurationVar(&c.gap, "gap", 80*time.Millisecond, "from a plan to the next event")
	return cmd
}

func (c *refineCost) measure(ctx context.Context, r *replica, out io.Writer) error {
	refined := "timed"
	tasks, err := r.define(ctx, "timed", 1001, c.tasks)
	if c.beside > 0 && err == nil {
		refined = "beside"
		_, err = r.define(ctx, refined, 1000, c.beside)
	}
	if err != nil {
		return err
	}
	var times [2][]float64
	for sent := 0; len(times[1]) < c.events; {
		for side, refine := range []int{0, 60_000} {
			toggle := fmt.Appendf(nil, `{"options":{"refine_ms":%d,"max_schedules":1000}}`, refine)
			if _, err := r.plan(ctx, event.ProjectChanged, refined, toggle); err != nil {
				return err
			}
			var patches []string
			for range eventsPerBlock {
				patches, sent = append(patches, newDuration(tasks, sent, c.options)), sent+1
			}
			block, err := timeEvents(ctx, r, "timed", patches, c.gap)
			if err != nil {
				return err
			}
			times[side] = append(times[side], block...)
		}
	}
	seconds, err := r.refiningSeconds(ctx)
	if err != nil {
		return err
	}
	report.Header(out, "timed", "median", "refining", "99th percentile", "refining", "worst", "refining", "cores that refined in the gaps")
	report.Row(out, "%d | %.1f ms | %.1f ms | %.1f ms | %.1f ms | %.1f ms | %.1f ms | %.2f", len(times[0]), median(times[0]), median(times[1]),
		percentile(times[0], 99), percentile(times[1], 99), slices.Max(times[0]), slices.Max(times[1]), seconds/c.gap.Seconds()/float64(len(times[1])))
	return nil
}

var refiningTime = regexp.MustCompile(`(?m)^evenkeel_refinement_time_seconds_total (\S+)`)

func (r *replica) refiningSeconds(ctx context.Context) (float64, error) {
	_, page, err := call(ctx, http.MethodGet, r.metricsURL, "")
	found := refiningTime.FindSubmatch(page)
	if found == nil {
		return 0, errors.Join(errors.New("the replica's metrics lack the time of refinement"), err)
	}
	return strconv.ParseFloat(string(found[1]), 64)
}
