package main

import (
	"fmt"
	"path/filepath"
	"strings"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

func portfoliosCommand(s *solver) *cobra.Command {
	return &cobra.Command{
		Use: "portfolios FILE...", Short: "Tardiness alone, which on the MISTA 2013 instances is the total project delay", Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			s.Weights = [3]project.Amount{pareto.Tardiness: project.One}
			report.Header(cmd.OutOrStdout(), "instance", "tardiness", "schedules")
			var total int64
			for _, path := range paths {
				document, err := readProject(path)
				if err != nil {
					return err
				}
				result, err := s.solve(cmd.Context(), document.Model(), nil)
				if err != nil {
					return fmt.Errorf("%s: %w", path, err)
				}
				delay := result.vectors[0][pareto.Tardiness] / pareto.Unit[pareto.Tardiness]
				total += delay
				report.Row(cmd.OutOrStdout(), "%s | %d | %d", strings.TrimSuffix(filepath.Base(path), ".json"), delay, result.Schedules)
			}
			report.Row(cmd.OutOrStdout(), "all, %v | %d | ", s, total)
			return nil
		},
	}
}
