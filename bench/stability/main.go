// Command stability measures what calm plans cost. It executes projects under
// several values of the stability option, with the same luck for each, and prints
// a Markdown table. Searches are bounded by schedules, so the figures repeat.
package main

import (
	"context"
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"
	"golang.org/x/sync/errgroup"

	"evenkeel/bench/internal/journal"
	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

type settings struct {
	sizes       []int
	stabilities []float64
	seeds       int
	schedules   int64
	newsOnly    bool
	workers     int
	journal     string
}

func main() { cli.Main(command()) }

func command() *cobra.Command {
	var s settings
	cmd := &cobra.Command{
		Use:   "stability FOLDER",
		Short: "Execute the project documents in a folder under several values of stability",
		Args:  cobra.ExactArgs(1),
		RunE:  s.run,
	}
	flags := cmd.Flags()
	flags.IntSliceVar(&s.sizes, "tasks", []int{60, 120}, "take the projects with so many tasks")
	flags.Float64SliceVar(&s.stabilities, "stability", []float64{0.001, 0.05, 0.15, 0.3}, "values to compare with 0")
	flags.IntVar(&s.seeds, "seeds", 1, "executions of each project, each with other luck")
	flags.Int64Var(&s.schedules, "max-schedules", 10_000, "schedules for each plan")
	flags.BoolVar(&s.newsOnly, "news-only", false, "plan only on news, which spares stability 0 the moves that reports of progress bring")
	flags.IntVar(&s.workers, "workers", runtime.GOMAXPROCS(0), "executions at a time")
	flags.StringVar(&s.journal, "journal", "", "keep results in `FILE`, and resume from it")
	return cmd
}

// trial is one project with one run of luck, under every setting.
type trial struct {
	name     string
	document *project.Document
	seed     int64
	results  []simulate.Summary // by setting; the first is stability 0
}

func (s *settings) run(cmd *cobra.Command, args []string) error {
	if s.seeds < 1 || s.schedules < 1 || s.workers < 1 {
		return errors.New("--seeds, --max-schedules and --workers must be at least 1")
	}
	s.stabilities = append([]float64{0}, s.stabilities...)
	trials, err := s.load(args[0])
	if err != nil {
		return err
	}
	if err := s.measure(cmd.Context(), trials); err != nil {
		return err
	}
	s.print(cmd.OutOrStdout(), trials)
	return nil
}

func (s *settings) measure(ctx context.Context, trials []trial) error {
	results, err := journal.Open[simulate.Summary](s.journal)
	if err != nil {
		return err
	}
	defer results.Close()
	bar := report.Progress(len(trials)*len(s.stabilities), "executions")
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(s.workers)
	for _, t := range trials {
		for i, stability := range s.stabilities {
			workers.Go(func() (err error) {
				key := fmt.Sprint(t.name, " seed ", t.seed, " stability ", stability, " schedules ", s.schedules, " news-only ", s.newsOnly)
				t.results[i], err = results.Once(key, func() (simulate.Summary, error) { return s.execute(ctx, t, stability) })
				return errors.Join(err, bar.Add(1))
			})
		}
	}
	return workers.Wait()
}

func (s *settings) execute(ctx context.Context, t trial, stability float64) (simulate.Summary, error) {
	planner := replan.Planner{Threads: 1, Overrides: project.Overrides{MaxSchedules: &s.schedules, Stability: &stability, Seed: &t.seed}}
	summary, err := simulate.Run(ctx, simulate.InProcess(planner), simulate.Scenario{
		Project: t.name, Document: t.document, Risks: simulate.DefaultRisks(), Seed: t.seed, NewsOnly: s.newsOnly,
	})
	return summary, errors.Join(err, ctx.Err())
}
