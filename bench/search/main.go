// Command search measures the search: the quality of its fronts, its speed and its punctuality.
package main

import (
	"runtime"
	"time"

	"github.com/spf13/cobra"

	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

func main() { cli.Main(rootCommand()) }

func rootCommand() *cobra.Command {
	s := &solver{Options: project.DefaultOptions()}
	var algorithm string
	root := &cobra.Command{
		Use:   "search",
		Short: "Measure the search. Each command prints a Markdown table",
		PersistentPreRunE: func(*cobra.Command, []string) error {
			s.Algorithm = project.Algorithm(algorithm)
			return s.Validate()
		},
	}
	flags := root.PersistentFlags()
	flags.StringVar(&algorithm, "algorithm", string(project.Auto), "auto, nsga2, l-nsga2, nsga3 or l-nsga3")
	flags.DurationVar(&s.Budget, "budget", time.Second, "time for each search")
	flags.Int64Var(&s.MaxSchedules, "max-schedules", 0, "bound each search by schedules instead of time")
	flags.Int64Var(&s.Seed, "seed", 1, "seed of the searches")
	flags.IntVar(&s.threads, "threads", runtime.GOMAXPROCS(0), "cores for each search")
	flags.UintVar((*uint)(&s.without), "without", 0, "switch off the tuned.Component values that add up to this `number`")
	root.AddCommand(frontsCommand(s), freshCommand(), referenceCommand(s), exactCommand(s), psplibCommand(s), portfoliosCommand(s), sitesCommand(s), warmCommand(s),
		throughputCommand(s), hoursCommand(s), scaleCommand(s), overshootCommand(s), curveCommand(s), componentsCommand(s), shareCommand())
	return root
}
