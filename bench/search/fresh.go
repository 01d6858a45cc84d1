package main

import (
	"context"
	"fmt"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

// referenceRuns with different seeds share the effort for a reference front, so
// that one run's blind spot is not the reference's.
const referenceRuns = 2

// freshSet describes instances on which the search was never tuned.
type freshSet struct {
	count  uint
	draw   int64
	effort float64
	psplib string
}

func freshCommand(s *solver) *cobra.Command {
	var set freshSet
	cmd := &cobra.Command{
		Use:   "fresh FOLDER",
		Short: "Like fronts, on new instances against long runs of the tuned search",
		Long: `Draw instances of 30, 60 and 120 tasks, find a reference front for each by long
runs, and measure as fronts does. Both are kept in FOLDER and used again.`,
		Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			if err := set.write(cmd.Context(), args[0], *s); err != nil {
				return err
			}
			samples, err := readSamples(args[0], fmt.Sprintf("draw%d-*", set.draw))
			if err != nil {
				return err
			}
			return s.writeShares(cmd, samples)
		},
	}
	cmd.Flags().UintVar(&set.count, "count", 24, "number of instances")
	cmd.Flags().Int64Var(&set.draw, "draw", 3, "seed of the instances")
	cmd.Flags().Float64Var(&set.effort, "effort", 8, "a reference front gets this many times the bound of a search")
	cmd.Flags().StringVar(&set.psplib, "psplib", "", "take every second instance from this PSPLIB `folder`, and add due dates")
	return cmd
}

func (set freshSet) write(ctx context.Context, folder string, s solver) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	long := s.times(set.effort / referenceRuns)
	long.Algorithm, long.without = project.Auto, 0
	bar := report.Progress(int(set.count), "reference fronts")
	for n := range set.count {
		name, document, err := set.instance(n)
		if err != nil {
			return err
		}
		path := filepath.Join(folder, fmt.Sprintf("draw%d-%s", set.draw, name))
		if _, err := os.Stat(path + ".front"); err != nil {
			if err := writeSample(ctx, path, document, long); err != nil {
				return err
			}
		}
		_ = bar.Add(1)
	}
	return nil
}

func (set freshSet) instance(n uint) (string, *project.Document, error) {
	random, jobs := rand.New(rand.NewPCG(uint64(set.draw), uint64(n))), []int{30, 60, 120}[n%3]
	if set.psplib == "" || n%2 == 0 {
		for cases := generate.Suite(set.draw); ; {
			if c := cases[random.IntN(len(cases))]; c.Jobs == jobs {
				document, err := c.Generate()
				return c.Name(), document, err
			}
		}
	}
	known, err := readBestKnown(set.psplib, fmt.Sprint("j", jobs))
	if err != nil {
		return "", nil, err
	}
	drawn := known[random.IntN(len(known))]
	document, err := readProject(drawn.path)
	if err == nil {
		document, err = generate.WithDueDates(document, 0.5, set.draw)
	}
	return drawn.name, document, err
}

func writeSample(ctx context.Context, path string, document *project.Document, long solver) error {
	var found []pareto.Vector
	for range referenceRuns {
		long.Seed += 1_000_003
		result, err := long.solve(ctx, document.Model(), nil)
		if err != nil {
			return err
		}
		found = append(found, result.vectors...)
	}
	text, err := document.MarshalJSON()
	if err != nil {
		return err
	}
	if err := os.WriteFile(path+".json", text, 0o644); err != nil {
		return err
	}
	return writeFront(path+".front", pareto.Select(found, pareto.Pareto(found)))
}
