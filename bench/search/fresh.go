package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

// freshSet describes instances on which the search was never tuned.
type freshSet struct {
	count  uint
	draw   int64
	psplib string
}

func freshCommand() *cobra.Command {
	var set freshSet
	cmd := &cobra.Command{
		Use: "fresh FOLDER", Short: "Draw new instances of 30 to 150 tasks", Args: cobra.ExactArgs(1),
		RunE: func(_ *cobra.Command, args []string) error { return set.write(args[0]) },
	}
	cmd.Flags().UintVar(&set.count, "count", 15, "number of instances")
	cmd.Flags().Int64Var(&set.draw, "draw", 3, "seed of the instances")
	cmd.Flags().StringVar(&set.psplib, "psplib", "", "take every second instance from this PSPLIB `folder`, and add due dates")
	return cmd
}

func (set freshSet) write(folder string) error {
	if err := os.MkdirAll(folder, 0o755); err != nil {
		return err
	}
	for n := range set.count {
		name, document, err := set.instance(n)
		if err != nil {
			return err
		}
		text, err := document.MarshalJSON()
		if err != nil {
			return err
		}
		if err := os.WriteFile(filepath.Join(folder, fmt.Sprintf("draw%d-%s.json", set.draw, name)), text, 0o644); err != nil {
			return err
		}
	}
	return nil
}

func (set freshSet) instance(n uint) (string, *project.Document, error) {
	sizes := []uint{30, 60, 90, 120, 150}
	if set.psplib != "" {
		sizes = []uint{30, 60, 120}
	}
	random, jobs := rand.New(rand.NewPCG(uint64(set.draw), uint64(n))), int(sizes[n%uint(len(sizes))])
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

func referenceCommand(s *solver) *cobra.Command {
	return &cobra.Command{
		Use: "reference FILE.json…", Short: "Search each project, and join what is found to the .front file beside it", Args: cobra.MinimumNArgs(1),
		RunE: func(cmd *cobra.Command, paths []string) error {
			bar := report.Progress(len(paths), "reference fronts")
			for _, path := range paths {
				if err := s.extendReference(cmd.Context(), path); err != nil {
					return err
				}
				_ = bar.Add(1)
			}
			return nil
		},
	}
}

func (s solver) extendReference(ctx context.Context, path string) error {
	front := strings.TrimSuffix(path, ".json") + ".front"
	known, err := readFront(front)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	document, err := readProject(path)
	if err != nil {
		return err
	}
	result, err := s.solve(ctx, document.Model(), nil)
	if err != nil {
		return fmt.Errorf("%s: %w", path, err)
	}
	known = slices.Compact(slices.SortedFunc(slices.Values(append(known, result.vectors...)), pareto.Compare))
	return writeFront(front, pareto.Select(known, pareto.Pareto(known)))
}
