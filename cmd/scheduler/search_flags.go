package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"evenkeel/internal/engine/replan"
	"evenkeel/internal/format/project"
)

// searchFlags are the flags that solve and replay share.
type searchFlags struct {
	options                      project.Options
	algorithm, weights, lateness string
	threads                      int
}

func addSearchFlags(cmd *cobra.Command) *searchFlags {
	f, defaults, flags := &searchFlags{}, project.DefaultOptions(), cmd.Flags()
	flags.SortFlags = false
	flags.StringVar(&f.algorithm, "algorithm", string(defaults.Algorithm), "auto, nsga2, l-nsga2, nsga3 or l-nsga3")
	flags.DurationVar(&f.options.Budget, "budget", defaults.Budget, "time for each plan, such as 250ms")
	flags.Int64Var(&f.options.MaxSchedules, "max-schedules", 0, "stop after `N` schedules instead of a time, which makes the plan repeatable")
	flags.Int64Var(&f.options.Seed, "seed", defaults.Seed, "seed of the search")
	flags.StringVar(&f.weights, "weights", "1,1,1", "weights `M,T,I` of makespan, tardiness and imbalance; 0 ignores one")
	flags.Float64Var(&f.options.Stretch, "stretch", defaults.Stretch, "share by which the plan may run longer than the shortest")
	flags.StringVar(&f.lateness, "lateness", defaults.Lateness.String(), "`share` by which the plan may be later than the least late, or any")
	flags.Float64Var(&f.options.Stability, "stability", defaults.Stability, "quality to give up for moving fewer tasks; 0 gives up none")
	flags.IntVar(&f.threads, "threads", 0, "threads for the search (default one a core)")
	return f
}

// planner lets the flags that were given, and only those, override the document.
func (f *searchFlags) planner(cmd *cobra.Command) (replan.Planner, error) {
	overrides := project.Overrides{
		Budget: ifGiven(cmd, "budget", f.options.Budget), MaxSchedules: ifGiven(cmd, "max-schedules", f.options.MaxSchedules),
		Seed: ifGiven(cmd, "seed", f.options.Seed), Stretch: ifGiven(cmd, "stretch", f.options.Stretch),
		Stability: ifGiven(cmd, "stability", f.options.Stability),
	}
	algorithm, err := project.ParseAlgorithm(f.algorithm)
	if err != nil {
		return replan.Planner{}, fmt.Errorf("--algorithm: %w", err)
	}
	overrides.Algorithm = ifGiven(cmd, "algorithm", algorithm)
	lateness, err := project.ParseLateness(f.lateness)
	if err != nil {
		return replan.Planner{}, fmt.Errorf("--lateness: %w", err)
	}
	overrides.Lateness = ifGiven(cmd, "lateness", lateness)
	weights, err := project.ParseWeights(f.weights)
	if err != nil {
		return replan.Planner{}, fmt.Errorf("--weights: %w", err)
	}
	for i, weight := range weights {
		overrides.Weights[i] = ifGiven(cmd, "weights", weight)
	}
	if err := project.DefaultOptions().With(overrides).Validate(); err != nil {
		return replan.Planner{}, errors.New("--" + strings.NewReplacer("budget_ms", "budget", "_", "-").Replace(err.Error()))
	}
	if f.threads < 0 {
		return replan.Planner{}, errors.New("--threads: must not be negative")
	}
	return replan.Planner{Overrides: overrides, Threads: f.threads}, nil
}

func ifGiven[T any](cmd *cobra.Command, flag string, value T) *T {
	if cmd.Flags().Changed(flag) {
		return &value
	}
	return nil
}

// oneFile is cobra.ExactArgs(1) with a message that says what to do.
func oneFile(cmd *cobra.Command, args []string) error {
	if len(args) != 1 {
		return fmt.Errorf("%s takes one FILE, or - for standard input, and got %d\nSee '%s --help'", cmd.Name(), len(args), cmd.CommandPath())
	}
	return nil
}
