package main

import (
	"context"
	"fmt"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/search/space"
)

var components = []struct {
	name    string
	without space.Component
}{
	{"nothing", 0},
	{"ceilings", space.Ceilings},
	{"justification", space.Justification},
	{"islands", space.Islands},
	{"spacing within an island", space.Spacing},
	{"migration between islands", space.Migration},
	{"dense stretches in crossover", space.DenseStretches},
	{"breeding on the front", space.FrontBreeding},
	{"annealing", space.Annealing},
	{"beam searches", space.Beams},
	{"delays", space.Delays},
	{"smoothed troughs", space.Smoothing},
	{"Lorenz focus", space.LorenzFocus},
}

// ablation holds one run's shares for each entry of components: of the whole front, and of the eligible plans.
type ablation [][2]float64

func componentsCommand(s *solver) *cobra.Command {
	var seeds int64
	cmd := sampleCommand("components", "Hypervolume with each part of the tuned search switched off", func(cmd *cobra.Command, samples []sample) error {
		var runs []ablation
		bar := report.Progress(len(samples)*int(seeds), "instances")
		for run := range len(samples) * int(seeds) {
			seeded := *s
			seeded.Seed += int64(run / len(samples))
			shares, err := seeded.ablate(cmd.Context(), samples[run%len(samples)])
			if err != nil {
				return err
			}
			runs = append(runs, shares)
			_ = bar.Add(1)
		}
		out := cmd.OutOrStdout()
		report.Header(out, "without", "whole front", "eligible plans")
		for i, component := range components {
			report.Row(out, "%s | %s | %s", component.name, effect(runs, i, 0), effect(runs, i, 1))
		}
		fmt.Fprintf(out, "\nMean share of the best known hypervolume, and its change ± two standard errors, over %d instances and %d seeds (%v).\n", len(samples), seeds, s)
		return nil
	})
	cmd.Flags().Int64Var(&seeds, "seeds", 1, "runs of each variant on each instance")
	return cmd
}

// ablate runs all variants of an instance one after another, so that they share the machine's moods.
func (s solver) ablate(ctx context.Context, sample sample) (shares ablation, err error) {
	for _, component := range components {
		s.without = component.without
		result, err := s.solve(ctx, sample.document.Model(), nil)
		if err != nil {
			return nil, fmt.Errorf("%s without %s: %w", sample.name, component.name, err)
		}
		q := s.judge(sample, result.vectors)
		shares = append(shares, [2]float64{q.whole, q.eligible})
	}
	return shares, nil
}

// effect words the share of the whole search, or what a variant changes in it.
func effect(runs []ablation, variant, measure int) string {
	if variant == 0 {
		return fmt.Sprintf("%.3f", report.Mean(runs, func(run ablation) float64 { return run[0][measure] }))
	}
	change := func(run ablation) float64 { return run[variant][measure] - run[0][measure] }
	return fmt.Sprintf("%+.3f ± %.3f", report.Mean(runs, change), 2*report.StandardError(runs, change))
}
