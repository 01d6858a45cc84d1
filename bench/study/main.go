// Command study repeats the experiment of Wang, Yalaoui and Dugardin, and sets
// the tuned search beside their four methods.
package main

import (
	"cmp"
	"errors"
	"fmt"
	"runtime"

	"github.com/spf13/cobra"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/wiring/cli"
)

func main() { cli.Main(studyCommand()) }

type settings struct {
	results, out       string
	instances, workers int
	noAuto, reportOnly bool
}

func studyCommand() *cobra.Command {
	var s settings
	cmd := &cobra.Command{
		Use:   "study",
		Short: "Run the paper's four methods and the tuned search over the suite",
		Long: `Run the paper's four methods and the tuned search over the suite, print the
verdicts, and write the tables (study.md) and the figure (study.svg).

Each run is stored as it ends, so the command can be stopped and started again.
To run a method anew, delete its file from the results folder.`,
		Args: cobra.NoArgs,
		RunE: func(cmd *cobra.Command, _ []string) error { return s.run(cmd) },
	}
	cmd.AddCommand(deltaCommand(&s))
	flags, shared := cmd.Flags(), cmd.PersistentFlags()
	shared.StringVar(&s.results, "results", ".cache/study", "`folder` of the stored runs")
	flags.StringVar(&s.out, "out", "", "`folder` for the tables and the figure, whose method.md is also updated (default: that of the results)")
	flags.IntVar(&s.instances, "instances", len(generate.Suite(1)), "how many of the suite's instances; each 135 hold every combination once")
	shared.IntVar(&s.workers, "workers", runtime.GOMAXPROCS(0), "instances at a time")
	flags.BoolVar(&s.noAuto, "no-auto", false, "run only the paper's methods")
	flags.BoolVar(&s.reportOnly, "report-only", false, "run nothing, and report on the stored runs")
	return cmd
}

func (s settings) run(cmd *cobra.Command) (err error) {
	cases := generate.Suite(1)
	if s.instances < 1 || s.instances > len(cases) || s.workers < 1 {
		return fmt.Errorf("--instances must be from 1 to %d, and --workers at least 1", len(cases))
	}
	cases = cases[:s.instances]
	stored, err := openResults(s.results)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, stored.close()) }()
	upTo := len(methods)
	if s.noAuto {
		upTo = auto
	}
	if !s.reportOnly {
		if err := stored.complete(cmd.Context(), cases, upTo, s.workers); err != nil {
			return fmt.Errorf("%w; the runs so far are in %s", err, s.results)
		}
	}
	return publish(cmd.OutOrStdout(), cmp.Or(s.out, s.results), stored.trials(cases, auto), stored.trials(cases, len(methods)))
}
