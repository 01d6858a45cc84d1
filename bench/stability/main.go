// Command stability measures what calm and frozen plans cost, and how an adopted plan lasts. It
// executes projects under several settings, with the same luck for each, and prints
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
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

type settings struct {
	sizes       []int
	stabilities []float64
	freezes     []int
	adopt       bool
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
	flags.IntSliceVar(&s.freezes, "freeze", nil, "compare these values of freeze with 0 instead, at each --stability")
	flags.BoolVar(&s.adopt, "adopt", false, "adopt a plan instead, and see where the schedule is after twenty changes")
	flags.IntVar(&s.seeds, "seeds", 1, "executions of each project, each with other luck")
	flags.Int64Var(&s.schedules, "max-schedules", 10_000, "schedules for each plan")
	flags.BoolVar(&s.newsOnly, "news-only", false, "plan only on news, which spares stability 0 the moves that reports of progress bring")
	flags.IntVar(&s.workers, "workers", runtime.GOMAXPROCS(0), "executions at a time")
	flags.StringVar(&s.journal, "journal", "", "keep results in `FILE`, and resume from it")
	return cmd
}

// variant is one way to execute a project.
type variant struct {
	stability float64
	freeze    int
	evenness  float64 // of the plan to watch; see evenPlan
	adopts    bool    // that plan of the first front
}

// outcome is how an execution went.
type outcome struct {
	simulate.Summary
	// ShortNotice counts the moves of tasks that were to start within notice.
	ShortNotice int      `json:"short_notice"`
	Standing    standing `json:"standing"`
}

// notice is a working week.
const notice = 5

// trial is one project with one run of luck, in every variant.
type trial struct {
	name     string
	document *project.Document
	seed     int64
	results  []outcome // by variant
}

func (s *settings) run(cmd *cobra.Command, args []string) error {
	if s.seeds < 1 || s.schedules < 1 || s.workers < 1 {
		return errors.New("--seeds, --max-schedules and --workers must be at least 1")
	}
	variants, show := s.calmVariants(), s.printCalm
	if s.adopt {
		variants, show = s.adoptedVariants(), s.printAdopted
	} else if s.freezes != nil {
		variants, show = s.frozenVariants(), s.printFrozen
	}
	trials, err := s.load(args[0])
	if err != nil {
		return err
	}
	if err := s.measure(cmd.Context(), trials, variants); err != nil {
		return err
	}
	show(cmd.OutOrStdout(), trials, variants)
	fmt.Fprintf(cmd.OutOrStdout(), "\n%d executions a setting, %d schedules a plan; ± is two standard errors.\n", len(trials), s.schedules)
	return nil
}

func (s *settings) measure(ctx context.Context, trials []trial, variants []variant) error {
	results, err := journal.Open[outcome](s.journal)
	if err != nil {
		return err
	}
	defer results.Close()
	bar := report.Progress(len(trials)*len(variants), "executions")
	workers, ctx := errgroup.WithContext(ctx)
	workers.SetLimit(s.workers)
	for n := range trials {
		t := &trials[n]
		t.results = make([]outcome, len(variants))
		for i, v := range variants {
			workers.Go(func() (err error) {
				key := fmt.Sprint(t.name, " seed ", t.seed, " variant ", v, " schedules ", s.schedules, " news-only ", s.newsOnly)
				t.results[i], err = results.Once(key, func() (outcome, error) { return s.execute(ctx, t, v) })
				return errors.Join(err, bar.Add(1))
			})
		}
	}
	return workers.Wait()
}

func (s *settings) execute(ctx context.Context, t *trial, v variant) (result outcome, err error) {
	document, err := t.document.Patch(fmt.Appendf(nil, `{"options":{"freeze":%d}}`, v.freeze))
	if err != nil {
		return result, err
	}
	plain := simulate.InProcess(replan.Planner{Threads: 1, Overrides: project.Overrides{MaxSchedules: &s.schedules, Stability: &v.stability, Seed: &t.seed}})
	planner := result.countShortNotice(plain)
	if s.adopt {
		planner = result.Standing.follow(plain, v)
	}
	result.Summary, err = simulate.Run(ctx, planner, simulate.Scenario{
		Project: t.name, Document: document, Risks: simulate.DefaultRisks(), Seed: t.seed, NewsOnly: s.newsOnly || s.adopt,
	})
	if errors.Is(err, errFollowed) {
		err = nil
	}
	return result, errors.Join(err, ctx.Err())
}

func (o *outcome) countShortNotice(planner simulate.Planner) simulate.Planner {
	return func(ctx context.Context, e event.Event) (*plan.Plan, error) {
		p, err := planner(ctx, e)
		if p != nil {
			for _, move := range p.Moved {
				if move.From < p.Now+notice {
					o.ShortNotice++
				}
			}
		}
		return p, err
	}
}
