// Telemetry measures what spans and metrics cost the real `scheduler serve`.
// docs/telemetry.md has the method. Run it from the repository's root.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"

	"github.com/spf13/cobra"

	"evenkeel/internal/testkit/otlptest"
	"evenkeel/internal/wiring/cli"
)

// setUp is one way to run the service. The first of setUps is the baseline.
type setUp struct {
	name    string
	environ []string
	exports bool
}

var setUps = []setUp{
	{name: "off", environ: []string{"OTEL_SDK_DISABLED=true"}},
	{name: "metrics", environ: nil},
	{name: "metrics and traces", environ: []string{"OTEL_EXPORTER_OTLP_PROTOCOL=grpc"}, exports: true},
}

func main() {
	var rounds, projects int
	root := &cobra.Command{
		Use:   "telemetry",
		Short: "Measure the throughput of the service with and without telemetry",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			if rounds < 1 || projects < 1 {
				return errors.New("--rounds and --projects must be at least 1")
			}
			return compare(cmd.Context(), cmd.OutOrStdout(), rounds, []workload{
				{name: "backlog", projects: projects, eventsEach: 200},
				{name: "one event a plan", projects: 4 * projects, eventsEach: 1},
			})
		},
	}
	root.Flags().IntVar(&rounds, "rounds", 10, "runs of each set-up")
	root.Flags().IntVar(&projects, "projects", 50, "projects in the backlog")
	cli.Main(root)
}

func compare(ctx context.Context, out io.Writer, rounds int, workloads []workload) error {
	otlptest.ClearEnvironment()
	folder, err := os.MkdirTemp("", "evenkeel-bench")
	if err != nil {
		return err
	}
	defer os.RemoveAll(folder)
	scheduler := filepath.Join(folder, "scheduler")
	if said, err := exec.CommandContext(ctx, "go", "build", "-o", scheduler, "evenkeel/cmd/scheduler").CombinedOutput(); err != nil {
		return fmt.Errorf("%w\n%s", err, said)
	}
	fmt.Fprintln(out, "| workload | telemetry | events/s | processor µs an event | cost | cost by round | spans received |")
	fmt.Fprintln(out, "| --- | --- | ---: | ---: | ---: | ---: | ---: |")
	for _, w := range workloads {
		runs, err := w.measure(ctx, scheduler, rounds)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		for i, s := range setUps {
			fmt.Fprintf(out, "| %s | %s | %s |\n", w.name, s.name, cells(runs[i], runs[0], i == 0))
		}
	}
	return nil
}

// measure takes turns among the set-ups, so that a drift of the machine meets them all alike.
func (w workload) measure(ctx context.Context, scheduler string, rounds int) ([][]result, error) {
	records, err := w.records()
	if err != nil {
		return nil, err
	}
	runs := make([][]result, len(setUps))
	for round := range rounds {
		for turn := range setUps {
			i := (round + turn) % len(setUps)
			run, err := drain(ctx, scheduler, setUps[i], records)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", setUps[i].name, err)
			}
			runs[i] = append(runs[i], run)
		}
	}
	return runs, nil
}

func cells(runs, baseline []result, isBaseline bool) string {
	var rates, micros, costs, spans []float64
	for round, run := range runs {
		rates, micros = append(rates, run.eventsPerSecond), append(micros, run.microsPerEvent)
		costs = append(costs, 100*(1-baseline[round].microsPerEvent/run.microsPerEvent))
		spans = append(spans, float64(run.spans))
	}
	cost := " | "
	if !isBaseline {
		cost = fmt.Sprintf("%.1f%% | %.1f%% to %.1f%%", median(costs), slices.Min(costs), slices.Max(costs))
	}
	return fmt.Sprintf("%.0f | %.0f | %s | %.0f", median(rates), median(micros), cost, median(spans))
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
