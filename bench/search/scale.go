package main

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/format/plan"
)

const (
	scaleResources  = 20
	scaleDemandRate = 0.2 // four resources a task
)

func scaleCommand(s *solver) *cobra.Command {
	var sizes []int
	var timed bool
	cmd := &cobra.Command{
		Use:   "scale",
		Short: "Time and peak memory of scheduler solve, from file to JSON plan, with 20 resources",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			folder, err := os.MkdirTemp("", "evenkeel-scale")
			if err != nil {
				return err
			}
			defer os.RemoveAll(folder)
			scheduler := filepath.Join(folder, "scheduler")
			if output, err := exec.CommandContext(cmd.Context(), "go", "build", "-o", scheduler, "evenkeel/cmd/scheduler").CombinedOutput(); err != nil {
				return fmt.Errorf("building the scheduler: %w: %s", err, output)
			}
			out := cmd.OutOrStdout()
			report.Header(out, "tasks", "seconds", "peak MiB", "schedules", "plans", "makespan", "lower bound")
			for _, tasks := range sizes {
				if err := s.writeScale(cmd.Context(), out, scheduler, tasks, timed); err != nil {
					return fmt.Errorf("%d tasks: %w", tasks, err)
				}
			}
			fmt.Fprintf(out, "\nThe whole process (%v).\n", s)
			return nil
		},
	}
	cmd.Flags().IntSliceVar(&sizes, "tasks", []int{100, 1000, 10_000}, "a row for each of these sizes")
	cmd.Flags().BoolVar(&timed, "timed", false, "take a project with hours, ten calendars, leave and an outline instead")
	return cmd
}

func (s solver) writeScale(ctx context.Context, out io.Writer, scheduler string, tasks int, timed bool) error {
	document, err := generated(tasks, scaleResources, scaleDemandRate)
	if timed {
		document, err = programme(tasks)
	}
	if err != nil {
		return err
	}
	text, err := document.MarshalJSON()
	if err != nil {
		return err
	}
	path := filepath.Join(filepath.Dir(scheduler), "project.json")
	if err := os.WriteFile(path, text, 0o644); err != nil {
		return err
	}
	bound := fmt.Sprint("--budget=", s.Budget)
	if s.MaxSchedules > 0 {
		bound = fmt.Sprint("--max-schedules=", s.MaxSchedules)
	}
	solve := exec.CommandContext(ctx, scheduler, "solve", "--json", bound,
		fmt.Sprint("--algorithm=", s.Algorithm), fmt.Sprint("--seed=", s.Seed), fmt.Sprint("--threads=", s.threads), path)
	solve.Stderr = os.Stderr
	began := time.Now()
	output, err := solve.Output()
	elapsed := time.Since(began)
	if err != nil {
		return err
	}
	var p plan.Plan
	if err := json.Unmarshal(output, &p); err != nil {
		return err
	}
	report.Row(out, "%d | %.2f | %s | %d | %d | %s | %d", len(p.Tasks), elapsed.Seconds(), peakMiB(solve.ProcessState),
		p.Search.Schedules, len(p.Front.Plans), p.Objectives.Makespan, p.LowerBound)
	return nil
}
