package main

import (
	"context"
	"fmt"
	"io"
	"runtime"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/service/consumer"
)

func refineGainCommand() *cobra.Command {
	var sizes []int
	var projects uint64
	planner := replan.Planner{Threads: runtime.GOMAXPROCS(0)}
	cmd := &cobra.Command{
		Use: "refine-gain", Short: "Compare first plans with what an undisturbed refinement makes of them", Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			report.Header(cmd.OutOrStdout(), "tasks", "project", "versions", "first after", "published tasks", "refined", "compromise", "refined", "hypervolume", "refined")
			for _, tasks := range sizes {
				for n := range projects {
					if err := refineGain(cmd.Context(), planner, 4000+n, tasks, cmd.OutOrStdout()); err != nil {
						return err
					}
				}
			}
			return nil
		},
	}
	cmd.Flags().IntSliceVar(&sizes, "tasks", []int{120, 1000}, "the sizes of project")
	cmd.Flags().Uint64Var(&projects, "projects", 3, "of each size")
	cmd.Flags().DurationVar(&planner.RefineCeiling, "refine", time.Minute, "how long each is refined")
	return cmd
}

// refineGain takes the fronts from one more search on each population, since a front that is not published shows only in the next plan.
func refineGain(ctx context.Context, planner replan.Planner, seed uint64, tasks int, out io.Writer) error {
	document, err := generated(seed, tasks)
	if err == nil {
		document, err = document.Patch(fmt.Appendf(nil, `{"options":{"refine_ms":%d}}`, planner.RefineCeiling.Milliseconds()))
	}
	if err != nil {
		return err
	}
	first, err := planner.Solve(ctx, document)
	if err != nil {
		return err
	}
	last, began, firstAfter := first, time.Now(), "never"
	for due := first.Refinement; due.Left > 0 && ctx.Err() == nil; {
		result, err := consumer.Refine(planner, nil)(ctx, consumer.Slice{
			State: last.State, Due: due, Length: due.NextSlice(false), Population: last.Population, MaxBytes: replan.DefaultMaxBytes, Busy: func() bool { return false },
		})
		if err != nil {
			return err
		}
		if due, last.Population = result.Refinement, result.Population; result.Plan != nil {
			if last = result; last.Plan.Version == 2 {
				firstAfter = fmt.Sprintf("%.0f s", time.Since(began).Seconds())
			}
		}
	}
	var fronts [2][]pareto.Vector
	var compromises [2]string
	for i, from := range []replan.Result{first, last} {
		next, err := planner.WhatIf(ctx, from.State, []byte("{}"), from.Population)
		if err != nil {
			return err
		}
		front := next.Plan.Front
		for _, member := range front.Plans {
			fronts[i] = append(fronts[i], pareto.VectorOf(member.Objectives))
		}
		compromises[i] = spell(front.Plans[front.Compromise].Objectives)
	}
	both := slices.Concat(fronts[:]...)
	both = pareto.Select(both, pareto.Pareto(both))
	report.Row(out, "%d | %d | %d | %s | %s | %s | %s | %s | %.2f | %.2f", tasks, seed, last.Plan.Version-1, firstAfter, spell(first.Plan.Objectives), spell(last.Plan.Objectives),
		compromises[0], compromises[1], pareto.HypervolumeShare(fronts[0], both), pareto.HypervolumeShare(fronts[1], both))
	return ctx.Err()
}

func spell(o plan.Objectives) string {
	return fmt.Sprintf("%s, %s, %s", o.Makespan, o.Tardiness, o.Imbalance)
}
