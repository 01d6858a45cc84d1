package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// quality compares a front with its sample's reference.
type quality struct {
	// whole and eligible are shares of the hypervolume.
	whole, eligible float64
	// behind is by how many per cent its best value of each objective is worse.
	behind [pareto.Objectives]float64
}

func (s solver) judge(sample sample, found []pareto.Vector) quality {
	limits := problem.Compile(sample.document.Model()).Preference(s.Options).Limits(sample.reference)
	eligible := func(vectors []pareto.Vector) []pareto.Vector {
		return slices.DeleteFunc(slices.Clone(vectors), func(v pareto.Vector) bool { return !v.Covers(limits) })
	}
	q := quality{whole: pareto.HypervolumeShare(found, sample.reference), eligible: pareto.HypervolumeShare(eligible(found), eligible(sample.reference))}
	best, _ := pareto.Bounds(found)
	known, _ := pareto.Bounds(sample.reference)
	for k := range best {
		q.behind[k] = 100 * float64(best[k]-known[k]) / float64(max(known[k], pareto.Unit[k]))
	}
	return q
}

func frontsCommand(s *solver) *cobra.Command {
	var seeds int64
	cmd := sampleCommand("fronts", "Hypervolume as a share of that of the best known fronts", func(cmd *cobra.Command, samples []sample) error {
		out := cmd.OutOrStdout()
		report.Header(out, "instance", "share", "worst run", "eligible plans", "shortest makespan, % behind", "least tardiness, % behind")
		row := func(name string, runs []quality) {
			mean := func(value func(quality) float64) float64 { return report.Mean(runs, value) }
			worst := slices.MinFunc(runs, func(a, b quality) int { return cmp.Compare(a.whole, b.whole) })
			report.Row(out, "%s | %.3f | %.3f | %.3f | %.2f | %.2f", name, mean(func(q quality) float64 { return q.whole }), worst.whole, mean(func(q quality) float64 { return q.eligible }),
				mean(func(q quality) float64 { return q.behind[pareto.Makespan] }), mean(func(q quality) float64 { return q.behind[pareto.Tardiness] }))
		}
		var all []quality
		for _, sample := range samples {
			var runs []quality
			for seeded := *s; seeded.Seed < s.Seed+max(1, seeds); seeded.Seed++ {
				result, err := seeded.solve(cmd.Context(), sample.document.Model(), nil)
				if err != nil {
					return fmt.Errorf("%s: %w", sample.name, err)
				}
				runs = append(runs, s.judge(sample, result.vectors))
			}
			row(sample.name, runs)
			all = append(all, runs...)
		}
		row("all", all)
		fmt.Fprintf(out, "\nMeans of %d seeds (%v).\n", max(1, seeds), s)
		return nil
	})
	cmd.Flags().Int64Var(&seeds, "seeds", 1, "runs on each instance")
	return cmd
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
