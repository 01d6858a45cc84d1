package main

import (
	"context"
	"fmt"
	"os"
	"slices"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

// curveSteps are shares of the bound. Each is a search of its own, as a search paces itself by its bound.
var curveSteps = []float64{0.001, 0.003, 0.01, 0.03, 0.1, 0.3, 1}

func curveCommand(s *solver) *cobra.Command {
	var svg string
	cmd := sampleCommand("curve", "Hypervolume share against time, as a table and a plot", func(cmd *cobra.Command, samples []sample) error {
		panel := report.Panel{X: "budget in ms", Y: "share of the best known hypervolume", LogX: true, Lines: true,
			Series: []report.Series{{Name: string(s.Algorithm) + ", mean"}, {Name: string(s.Algorithm) + ", worst"}, {Name: "nsga2, mean"}, {Name: "nsga3, mean"}}}
		full := s.Budget.Seconds() * 1000
		if s.MaxSchedules > 0 {
			panel.X, full = "schedules", float64(s.MaxSchedules)
		}
		out := cmd.OutOrStdout()
		report.Header(out, panel.X, panel.Series[0].Name, panel.Series[1].Name, panel.Series[2].Name, panel.Series[3].Name)
		for _, step := range curveSteps {
			var values []float64
			for i, algorithm := range []project.Algorithm{s.Algorithm, project.NSGA2, project.NSGA3} {
				short := s.times(step)
				short.Algorithm = algorithm
				shares, err := short.shares(cmd.Context(), samples)
				if err != nil {
					return err
				}
				if values = append(values, report.Average(shares)); i == 0 {
					values = append(values, slices.Min(shares))
				}
			}
			report.Row(out, "%.6g | %.3f | %.3f | %.3f | %.3f", step*full, values[0], values[1], values[2], values[3])
			for i, value := range values {
				panel.Series[i].Points = append(panel.Series[i].Points, [2]float64{step * full, value})
			}
		}
		return os.WriteFile(svg, report.Plot(fmt.Sprintf("Front quality against effort, %d instances", len(samples)), panel), 0o644)
	})
	cmd.Flags().StringVar(&svg, "svg", "quality.svg", "`file` for the plot")
	return cmd
}

func (s solver) shares(ctx context.Context, samples []sample) (shares []float64, err error) {
	for _, sample := range samples {
		result, err := s.solve(ctx, sample.document.Model(), nil)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", sample.name, err)
		}
		shares = append(shares, pareto.HypervolumeShare(result.vectors, sample.reference))
	}
	return shares, nil
}
