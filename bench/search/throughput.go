package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
)

func throughputCommand(s *solver) *cobra.Command {
	return sampleCommand("throughput", "Schedules a second a core in whole searches at 120 tasks", func(cmd *cobra.Command, samples []sample) error {
		samples, err := withTasks(samples, 120)
		if err != nil {
			return err
		}
		out := cmd.OutOrStdout()
		report.Header(out, "search", "instances", "schedules a second a core, mean", "slowest", "fastest")
		for _, threads := range slices.Compact([]int{1, s.threads}) {
			limited := *s
			limited.threads = threads
			var rates []float64
			for _, sample := range samples {
				result, err := limited.solve(cmd.Context(), sample.document.Model(), nil)
				if err != nil {
					return fmt.Errorf("%s: %w", sample.name, err)
				}
				rates = append(rates, float64(result.Schedules)/result.elapsed.Seconds()/float64(threads))
			}
			report.Row(out, "%v | %d | %.0f | %.0f | %.0f", limited, len(samples), report.Average(rates), slices.Min(rates), slices.Max(rates))
		}
		return nil
	})
}
