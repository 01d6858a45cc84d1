package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/rand/v2"
	"slices"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/format/project"
)

// restart holds the hypervolumes of two short searches over that of a full cold one.
type restart struct{ warm, cold float64 }

func warmCommand(s *solver) *cobra.Command {
	var step uint
	cmd := sampleCommand("warm", "A warm search with a tenth of the bound against a full cold one, after one change", func(cmd *cobra.Command, samples []sample) error {
		samples, err := withTasks(samples, 60, 120)
		if err != nil {
			return err
		}
		samples = every(samples, step)
		byChange, bar := make([][]restart, len(changes)), report.Progress(len(samples), "instances")
		for n, sample := range samples {
			restarts, err := s.restarts(cmd.Context(), sample.document, rand.New(rand.NewPCG(uint64(s.Seed), uint64(n))))
			if err != nil {
				return fmt.Errorf("%s: %w", sample.name, err)
			}
			for kind := range changes {
				byChange[kind] = append(byChange[kind], restarts[kind])
			}
			_ = bar.Add(1)
		}
		out := cmd.OutOrStdout()
		report.Header(out, "change", "warm, mean", "warm, worst", "cold, mean")
		row := func(name string, restarts []restart) {
			var warm []float64
			for _, r := range restarts {
				warm = append(warm, r.warm)
			}
			report.Row(out, "%s | %.3f | %.3f | %.3f", name, report.Average(warm), slices.Min(warm), report.Mean(restarts, func(r restart) float64 { return r.cold }))
		}
		for kind, change := range changes {
			row(change.name, byChange[kind])
		}
		row("all", slices.Concat(byChange...))
		fmt.Fprintf(out, "\nHypervolume with a tenth of the bound over that of a full cold search (%v), on %d instances.\n", s, len(samples))
		return nil
	})
	cmd.Flags().UintVar(&step, "every", 2, "take each n-th instance of 60 or 120 tasks")
	return cmd
}

// restarts plans a project once, and then applies each kind of change to it in turn.
func (s solver) restarts(ctx context.Context, document *project.Document, random *rand.Rand) (restarts []restart, err error) {
	first, err := s.solve(ctx, document.Model(), nil)
	if err != nil {
		return nil, err
	}
	stored, err := first.Population.MarshalBinary()
	if err != nil {
		return nil, err
	}
	compiled := problem.Compile(document.Model())
	plan := first.Front[compiled.Preference(s.Options).Choose(first.vectors).Compromise]
	now := situation{model: document.Model(), compiled: compiled, starts: plan.Starts, makespan: int(plan.Objectives[pareto.Makespan]), random: random}
	for _, change := range changes {
		if !now.drawTask() {
			return nil, errors.New("no task has a demand")
		}
		patch, err := json.Marshal(change.patch(now))
		if err != nil {
			return nil, err
		}
		changed, err := document.Patch(patch)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", change.name, err)
		}
		r, err := s.restart(ctx, changed.Model(), stored)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", change.name, err)
		}
		restarts = append(restarts, r)
	}
	return restarts, nil
}

func (s solver) restart(ctx context.Context, model *project.Model, stored []byte) (restart, error) {
	population, err := search.ReadPopulation(stored)
	if err != nil {
		return restart{}, err
	}
	warm, warmErr := s.times(0.1).solve(ctx, model, population)
	cold, coldErr := s.times(0.1).solve(ctx, model, nil)
	full, fullErr := s.solve(ctx, model, nil)
	if err := errors.Join(warmErr, coldErr, fullErr); err != nil {
		return restart{}, err
	}
	both := slices.Concat(warm.vectors, full.vectors)
	ideal, nadir := pareto.Bounds(pareto.Select(both, pareto.Pareto(both)))
	// A cold front wholly outside the box has no volume; the cap keeps such a case from ruling the mean.
	const mostCredit = 1.1
	ratio := func(short solved) float64 {
		return min(mostCredit, pareto.Hypervolume(short.vectors, ideal, nadir)/max(pareto.Hypervolume(full.vectors, ideal, nadir), 1e-9))
	}
	return restart{warm: ratio(warm), cold: ratio(cold)}, nil
}
