package main

import (
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
)

func frontsCommand(s *solver) *cobra.Command {
	return sampleCommand("fronts", "Hypervolume as a share of that of the best known fronts", s.writeShares)
}

func (s *solver) writeShares(cmd *cobra.Command, samples []sample) error {
	out := cmd.OutOrStdout()
	report.Header(out, "instance", "share", "plans", "shortest makespan", "least tardiness", "least imbalance", "schedules")
	var shares []float64
	for _, sample := range samples {
		result, err := s.solve(cmd.Context(), sample.document.Model(), nil)
		if err != nil {
			return fmt.Errorf("%s: %w", sample.name, err)
		}
		shares = append(shares, pareto.HypervolumeShare(result.vectors, sample.reference))
		found, _ := pareto.Bounds(result.vectors)
		known, _ := pareto.Bounds(sample.reference)
		best := func(k int) string { return fmt.Sprintf("%d (%d)", found[k]/pareto.Unit[k], known[k]/pareto.Unit[k]) }
		report.Row(out, "%s | %.3f | %d (%d) | %s | %s | %s | %d", sample.name, shares[len(shares)-1], len(result.vectors), len(sample.reference),
			best(pareto.Makespan), best(pareto.Tardiness), best(pareto.Imbalance), result.Schedules)
	}
	fmt.Fprintf(out, "\nMean share %.4f, worst %.4f (%v). The reference front's values are in brackets.\n", report.Average(shares), slices.Min(shares), s)
	return nil
}

func exactCommand(s *solver) *cobra.Command {
	return sampleCommand("exact", "Points found of fronts that are known exactly", func(cmd *cobra.Command, samples []sample) error {
		out, whole := cmd.OutOrStdout(), 0
		report.Header(out, "instance", "exact points", "found", "other points", "schedules", "ms", "stopped")
		for _, sample := range samples {
			result, err := s.solve(cmd.Context(), sample.document.Model(), nil)
			if err != nil {
				return fmt.Errorf("%s: %w", sample.name, err)
			}
			found := 0
			for _, v := range sample.reference {
				if slices.Contains(result.vectors, v) {
					found++
				}
			}
			if found == len(sample.reference) && found == len(result.vectors) {
				whole++
			}
			report.Row(out, "%s | %d | %d | %d | %d | %d | %s", sample.name, len(sample.reference), found, len(result.vectors)-found,
				result.Schedules, result.elapsed.Milliseconds(), result.Stopped)
		}
		fmt.Fprintf(out, "\n%d of %d fronts found point for point (%v).\n", whole, len(samples), s)
		return nil
	})
}

func shareCommand() *cobra.Command {
	return &cobra.Command{
		Use:   "share FRONT REFERENCE",
		Short: "Print the hypervolume of one .front file over that of another",
		Args:  cobra.ExactArgs(2),
		RunE: func(cmd *cobra.Command, args []string) error {
			vectors, err := readFront(args[0])
			if err != nil {
				return err
			}
			reference, err := readFront(args[1])
			if err == nil {
				_, err = fmt.Fprintln(cmd.OutOrStdout(), pareto.HypervolumeShare(vectors, reference))
			}
			return err
		},
	}
}
