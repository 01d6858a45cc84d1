package main

import (
	"fmt"
	"io"
	"slices"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/simulate"
)

type measure func(simulate.Summary) float64

func shift(s simulate.Summary) float64     { return float64(s.Shift) }
func makespan(s simulate.Summary) float64  { return s.Realised.Makespan }
func tardiness(s simulate.Summary) float64 { return s.Realised.Tardiness }

func (s *settings) print(w io.Writer, all []trial) {
	report.Header(w, "tasks", "stability", "shift", "of that at 0", "tasks moved a plan", "makespan", "tardiness")
	for _, size := range s.sizes {
		trials := slices.DeleteFunc(slices.Clone(all), func(t trial) bool { return len(t.document.Model().Tasks) != size })
		for i := 0; i < len(s.stabilities) && len(trials) > 0; i++ {
			mean := func(m measure) float64 {
				return report.Mean(trials, func(t trial) float64 { return m(t.results[i]) })
			}
			moved := mean(func(s simulate.Summary) float64 { return float64(s.Moves) / float64(s.Plans-1) })
			share, margin := ratio(trials, i, shift)
			if i == 0 {
				report.Row(w, "%d | 0 | %.0f | | %.1f | %.1f | %.0f", size, mean(shift), moved, mean(makespan), mean(tardiness))
				continue
			}
			report.Row(w, "%d | %v | %.0f | %.1f%% ± %.1f | %.1f | %s | %s", size, s.stabilities[i],
				mean(shift), 100*share, 100*margin, moved, change(trials, i, makespan), change(trials, i, tardiness))
		}
	}
	fmt.Fprintf(w, "\n%d executions a setting, %d schedules a plan; ± is two standard errors.\n", len(all), s.schedules)
}

func change(trials []trial, setting int, m measure) string {
	share, margin := ratio(trials, setting, m)
	return fmt.Sprintf("%+.1f%% ± %.1f", 100*(share-1), 100*margin)
}

// ratio divides a setting's total by that at stability 0. The margin is two
// standard errors of this ratio, over trials in pairs.
func ratio(trials []trial, setting int, m measure) (ratio, margin float64) {
	base := report.Mean(trials, func(t trial) float64 { return m(t.results[0]) })
	ratio = report.Mean(trials, func(t trial) float64 { return m(t.results[setting]) }) / base
	return ratio, 2 * report.StandardError(trials, func(t trial) float64 { return m(t.results[setting]) - ratio*m(t.results[0]) }) / base
}
