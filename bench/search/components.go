package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/front"
	"evenkeel/internal/search/tuned"
)

var components = []struct {
	name    string
	without tuned.Component
}{
	{"nothing", 0},
	{"ceilings", tuned.Ceilings},
	{"justification", tuned.Justification},
	{"herds", tuned.Herds},
	{"spacing within a herd", tuned.Spacing},
	{"migration between herds", tuned.Migration},
	{"dense stretches in crossover", tuned.DenseStretches},
	{"breeding on the front", tuned.FrontBreeding},
	{"annealing", tuned.Annealing},
	{"beam searches", tuned.Beams},
	{"lags", tuned.Lags},
	{"smoothed troughs", tuned.Smoothing},
	{"early exit from a move", tuned.EarlyExit},
	{"Lorenz focus", tuned.LorenzFocus},
}

func componentsCommand(s *solver) *cobra.Command {
	var seeds int64
	cmd := sampleCommand("components", "Hypervolume with each part of the tuned search switched off", func(cmd *cobra.Command, samples []sample) error {
		whole, eligible := make([][]float64, len(components)), make([][]float64, len(components))
		bar := report.Progress(len(samples)*int(seeds), "instances")
		// All variants of an instance run one after another, so that they share the machine's moods.
		for run := range len(samples) * int(seeds) {
			sample, variant := samples[run%len(samples)], *s
			variant.Seed += int64(run / len(samples))
			preference := front.Preference{Weights: [3]int64{1, 1, 1}, Stretch: s.Stretch}
			shortest, _ := front.Bounds(sample.reference)
			short := func(vectors []front.Vector) []front.Vector {
				return slices.DeleteFunc(slices.Clone(vectors), func(v front.Vector) bool {
					return v[front.Makespan] > preference.Longest(shortest[front.Makespan])
				})
			}
			for i, component := range components {
				variant.without = component.without
				result, err := variant.solve(cmd.Context(), sample.document.Model(), nil)
				if err != nil {
					return fmt.Errorf("%s without %s: %w", sample.name, component.name, err)
				}
				whole[i] = append(whole[i], front.HypervolumeShare(result.vectors, sample.reference))
				eligible[i] = append(eligible[i], front.HypervolumeShare(short(result.vectors), short(sample.reference)))
			}
			_ = bar.Add(1)
		}
		out := cmd.OutOrStdout()
		report.Header(out, "without", "whole front", "eligible plans")
		for i, component := range components {
			report.Row(out, "%s | %.3f | %.3f", component.name, report.Average(whole[i]), report.Average(eligible[i]))
		}
		fmt.Fprintf(out, "\nMean share of the best known hypervolume over %d instances and %d seeds (%v).\n", len(samples), seeds, s)
		return nil
	})
	cmd.Flags().Int64Var(&seeds, "seeds", 1, "runs of each variant on each instance")
	return cmd
}
