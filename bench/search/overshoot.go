package main

import (
	"context"
	"fmt"
	"slices"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/project"
)

// ending is a way to stop a search after some time.
type ending struct {
	by    stop.Reason
	after time.Duration
}

var endings = []ending{{stop.OutOfTime, time.Millisecond}, {stop.OutOfTime, 50 * time.Millisecond}, {stop.Cancelled, 50 * time.Millisecond}}

func overshootCommand(s *solver) *cobra.Command {
	var runs uint
	cmd := &cobra.Command{
		Use:   "overshoot",
		Short: "How long a search runs on after its budget or a cancellation",
		Args:  cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error {
			columns := []string{"tasks", "algorithm"}
			for _, e := range endings {
				columns = append(columns, fmt.Sprintf("%s at %v", e.by, e.after))
			}
			report.Header(cmd.OutOrStdout(), columns...)
			for _, tasks := range []int{120, 1000} {
				document, err := generated(tasks, generate.PaperResources, 0.6)
				if err != nil {
					return err
				}
				for _, algorithm := range slices.Compact([]project.Algorithm{s.Algorithm, project.LNSGA3}) {
					timed, row := *s, fmt.Sprintf("%d | %s", tasks, algorithm)
					timed.Algorithm = algorithm
					for _, e := range endings {
						late := timed.overshoots(cmd.Context(), document.Model(), e, max(runs, 1))
						row += fmt.Sprintf(" | %.1f / %.1f", late[len(late)/2], late[len(late)-1])
					}
					if err := cmd.Context().Err(); err != nil {
						return err
					}
					report.Row(cmd.OutOrStdout(), "%s", row)
				}
			}
			fmt.Fprintf(cmd.OutOrStdout(), "\nMilliseconds late, median / worst of %d searches on %d threads.\n", max(runs, 1), s.threads)
			return nil
		},
	}
	cmd.Flags().UintVar(&runs, "runs", 50, "searches for each cell")
	return cmd
}

// overshoots returns sorted milliseconds from when a search should end to when it returns.
func (s solver) overshoots(ctx context.Context, model *project.Model, e ending, runs uint) (late []float64) {
	s.MaxSchedules, s.Budget = 0, e.after
	if e.by == stop.Cancelled {
		s.Budget = time.Minute
	}
	for range runs {
		s.Seed++
		began := time.Now()
		running, cancel := context.WithCancel(ctx)
		if e.by == stop.Cancelled {
			time.AfterFunc(e.after, cancel)
		}
		search.Run(running, s.request(model, began))
		late = append(late, (time.Since(began)-e.after).Seconds()*1000)
		cancel()
	}
	slices.Sort(late)
	return late
}
