package main

import (
	"fmt"
	"io"
	"path/filepath"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"evenkeel/bench/internal/journal"
	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// deltas are the values tried for δ, which the paper does not give.
var deltas = [...]float64{0.05, 0.1, 0.2, 0.3, 0.5, 1}

func deltaCommand(s *settings) *cobra.Command {
	return &cobra.Command{
		Use:   "delta",
		Short: "Show how the four methods depend on δ, the share of the population that one front may supply",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			stored, err := journal.Open[[auto]outcome](filepath.Join(s.results, "delta.jsonl"))
			if err != nil {
				return err
			}
			defer stored.Close()
			cases := pilotCases()
			trials, bar := make([][len(deltas)]*trial, len(cases)), report.Progress(len(cases)*len(deltas), "trials")
			var group errgroup.Group
			group.SetLimit(max(s.workers, 1))
			for n, c := range cases {
				for d, delta := range deltas {
					group.Go(func() error {
						outcomes, err := stored.Once(fmt.Sprint(c.Name(), " ", delta), func() ([auto]outcome, error) {
							if err := cmd.Context().Err(); err != nil {
								return [auto]outcome{}, err
							}
							return runWithDelta(c, delta)
						})
						trials[n][d] = &trial{Case: c}
						copy(trials[n][d].outcomes[:], outcomes[:])
						_ = bar.Add(1)
						return err
					})
				}
			}
			if err := group.Wait(); err != nil {
				return err
			}
			writeDeltas(cmd.OutOrStdout(), trials)
			return nil
		},
	}
}

// pilotCases come from another suite than the study's: one of each subgroup, the sizes in turn.
func pilotCases() (cases []generate.Case) {
	const sizes, subgroups = 5, 27
	suite := generate.Suite(2)
	for subgroup := range subgroups {
		cases = append(cases, suite[subgroup*sizes+subgroup%sizes])
	}
	return cases
}

func runWithDelta(c generate.Case, delta float64) (outcomes [auto]outcome, err error) {
	document, err := c.Generate()
	if err != nil {
		return outcomes, err
	}
	problem := problem.Compile(document.Model())
	for m := range outcomes {
		config := paperConfig(c, methods[m])
		config.FrontShare = delta
		outcomes[m] = runPaper(problem, config)
	}
	return outcomes, nil
}

// writeDeltas puts all runs of an instance on one scale, so that the rows compare.
func writeDeltas(w io.Writer, trials [][len(deltas)]*trial) {
	var byDelta [len(deltas)][]*trial
	for _, ofInstance := range trials {
		var all []pareto.Vector
		for _, t := range ofInstance {
			all = append(all, t.joined(auto)...)
		}
		for d, t := range ofInstance {
			t.measureHypervolumes(all)
			byDelta[d] = append(byDelta[d], t)
		}
	}
	report.Header(w, "δ", "hypervolume", "its mean", "plans in the front", "C-metric lead of M2 over M1", "of M4 over M3")
	for d, trials := range byDelta {
		report.Row(w, "%v | %s | %.3f | %s | %+.2f | %+.2f", deltas[d],
			perMethod(trials, "%.2f", " / ", func(t *trial, m int) float64 { return t.hypervolume[m] }),
			report.Mean(trials, func(t *trial) float64 { return report.Average(t.hypervolume[:]) }),
			perMethod(trials, "%.0f", " / ", func(t *trial, m int) float64 { return float64(len(t.outcomes[m].Front)) }),
			report.Mean(trials, func(t *trial) float64 { return cMetricLead(t, m2, m1) }),
			report.Mean(trials, func(t *trial) float64 { return cMetricLead(t, m4, m3) }))
	}
}
