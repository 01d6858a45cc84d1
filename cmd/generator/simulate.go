package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

type simulateFlags struct {
	senderFlags
	scenario simulate.Scenario
	options  project.Options
	runs     int
	events   string
	json     bool
}

func simulateCommand() *cobra.Command {
	var f simulateFlags
	cmd := &cobra.Command{
		Use:   "simulate [FILE]",
		Short: "Execute a project's plans, with overruns, outages and rework",
		Long: `Close the loop: define a project, work to its plan day by day, report
starts, finishes, overruns, outages and rework, and follow the plan that comes
back. At the end, print how the project went and how much its plan moved.

` + senderHelp + `Otherwise the plans are made in this process.`,
		Example: `  generator simulate --budget 50ms
  generator simulate --max-schedules 5000 --stability 0 project.json
  generator simulate --brokers 127.0.0.1:9092 --pace 2s --runs 0`,
		Args: cobra.MaximumNArgs(1),
		RunE: f.run,
	}
	flags, risks, defaults := cmd.Flags(), simulate.DefaultRisks(), project.DefaultOptions()
	flags.SortFlags = false
	flags.Float64Var(&f.scenario.Risks.Overrun, "overrun", risks.Overrun, "chance that a task takes longer")
	flags.Float64Var(&f.scenario.Risks.Early, "early", risks.Early, "chance that any other task finishes early")
	flags.Float64Var(&f.scenario.Risks.Rework, "rework", risks.Rework, "chance that a finished task adds work")
	flags.Float64Var(&f.scenario.Risks.Outage, "outage", risks.Outage, "chance, each working day, of news of an outage")
	flags.DurationVar(&f.scenario.Pace, "pace", 0, "time that a working day takes, such as 2s (default no waiting)")
	flags.BoolVar(&f.scenario.NewsOnly, "news-only", false, "report progress only together with news")
	flags.IntVar(&f.runs, "runs", 1, "execute the project `N` times, each with the next seed; 0 is until stopped")
	flags.Float64Var(&f.options.Stability, "stability", defaults.Stability, "set the project's stability")
	flags.DurationVar(&f.options.Budget, "budget", defaults.Budget, "set the project's time for each plan")
	flags.Int64Var(&f.options.MaxSchedules, "max-schedules", 0, "bound each plan by `N` schedules instead, which makes the run repeatable")
	flags.StringVar(&f.events, "events", "", "also write the events to `FILE`, for scheduler replay")
	flags.BoolVar(&f.json, "json", false, "print each summary as a line of JSON")
	f.add(cmd, "in-process", "plan here although EVENKEEL_KAFKA_BROKERS is set")
	return cmd
}

func (f *simulateFlags) check() error {
	risks := f.scenario.Risks
	for i, chance := range []float64{risks.Overrun, risks.Early, risks.Rework, risks.Outage} {
		if !(chance >= 0 && chance <= 1) {
			return fmt.Errorf("--%s: must be from 0 to 1", []string{"overrun", "early", "rework", "outage"}[i])
		}
	}
	switch {
	case f.runs < 0:
		return errors.New("--runs: must not be negative")
	case f.scenario.Pace < 0:
		return errors.New("--pace: must not be negative")
	case f.options.Budget < time.Millisecond:
		return errors.New("--budget: must be at least 1ms")
	case f.options.MaxSchedules < 0:
		return errors.New("--max-schedules: must not be negative")
	}
	options := project.DefaultOptions()
	options.Stability = f.options.Stability
	if err := options.Validate(); err != nil {
		return fmt.Errorf("--%w", err)
	}
	return nil
}

func (f *simulateFlags) run(cmd *cobra.Command, args []string) error {
	if err := f.check(); err != nil {
		return err
	}
	if len(args) > 0 && cli.SameFile(args[0], f.events) {
		return errors.New("--events: would overwrite the project file")
	}
	document, err := f.document(cmd, args)
	if err != nil {
		return err
	}
	if f.scenario.Document, err = f.withOptions(cmd, document); err != nil {
		return err
	}
	f.scenario.Project, f.scenario.Seed = f.project, f.seed
	if !f.overKafka() {
		return unlessStopped(cmd, f.execute(cmd, simulate.InProcess(replan.Planner{})))
	}
	return unlessStopped(cmd, f.withBroker(cmd, func(broker *simulate.Broker) error {
		planner, stop, err := broker.Planner(cmd.Context(), f.project)
		if err != nil {
			return err
		}
		defer stop()
		return f.execute(cmd, planner)
	}))
}

// withOptions writes the options that were given into the document, which is how they reach a service.
func (f *simulateFlags) withOptions(cmd *cobra.Command, document *project.Document) (*project.Document, error) {
	options := map[string]any{}
	if cmd.Flags().Changed("stability") {
		options["stability"] = f.options.Stability
	}
	if cmd.Flags().Changed("budget") {
		options["budget_ms"], options["max_schedules"] = f.options.Budget.Milliseconds(), nil
	}
	if f.options.MaxSchedules > 0 {
		options["max_schedules"] = f.options.MaxSchedules
	}
	patch, err := json.Marshal(map[string]any{"options": options})
	if err != nil {
		return nil, err
	}
	return document.Patch(patch)
}

func (f *simulateFlags) execute(cmd *cobra.Command, planner simulate.Planner) (err error) {
	if f.events != "" {
		file, failed := os.Create(f.events)
		if failed != nil {
			return fmt.Errorf("--events: %w", failed)
		}
		defer func() { err = errors.Join(err, file.Close()) }()
		planner = recording(planner, printTo(file))
	}
	for run := 1; ; run++ {
		progress := newProgressLine(cmd.ErrOrStderr())
		summary, err := simulate.Run(cmd.Context(), progress.watch(planner), f.scenario)
		progress.clear()
		if summary.Plans > 0 {
			err = errors.Join(err, f.print(cmd.OutOrStdout(), summary, err == nil))
		}
		if err != nil || run == f.runs {
			return err
		}
		if err := planner.Close(cmd.Context(), f.project); err != nil {
			return err
		}
		f.scenario.Seed++
	}
}

func recording(planner simulate.Planner, record sink) simulate.Planner {
	return func(ctx context.Context, e event.Event) (*plan.Plan, error) {
		if err := record(ctx, e); err != nil {
			return nil, err
		}
		return planner(ctx, e)
	}
}
