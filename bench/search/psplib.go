package main

import (
	"bytes"
	"context"
	"encoding/csv"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"evenkeel/bench/internal/journal"
	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

// knownInstance is a line of best-known.csv.
type knownInstance struct {
	name, path         string
	criticalPath, best int64
}

func psplibCommand(s *solver) *cobra.Command {
	var sets []string
	var bounds []int64
	var step, skip uint
	var results string
	cmd := &cobra.Command{
		Use:   "psplib FOLDER",
		Short: "Makespan alone on PSPLIB and MMLIB, by time or by schedules",
		Args:  cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			makespans, err := journal.Open[int64](results)
			if err != nil {
				return err
			}
			defer makespans.Close()
			if len(bounds) == 0 {
				bounds = []int64{s.MaxSchedules}
			}
			report.Header(cmd.OutOrStdout(), "set", "instances", "search", "% over the critical path", "the best known are", "% over the best known", "at the best known")
			for _, set := range sets {
				known, err := readBestKnown(args[0], set)
				if err != nil {
					return err
				}
				for _, bound := range bounds {
					bounded := *s
					bounded.MaxSchedules, bounded.Weights = bound, [3]project.Amount{pareto.Makespan: project.One}
					if err := bounded.writeMakespans(cmd.Context(), cmd.OutOrStdout(), set, every(known[min(int(skip), len(known)-1):], step), makespans); err != nil {
						return err
					}
				}
			}
			return nil
		},
	}
	cmd.Flags().StringSliceVar(&sets, "sets", []string{"j30", "j60", "j120"}, "subfolders to take")
	cmd.Flags().Int64SliceVar(&bounds, "schedules", nil, "a row for each of these bounds, such as 1000,5000,50000")
	cmd.Flags().UintVar(&step, "every", 1, "take each n-th instance; 10 takes one of each parameter class")
	cmd.Flags().UintVar(&skip, "skip", 0, "leave out the first n instances")
	cmd.Flags().StringVar(&results, "results", "", "keep each result in this `file`, and resume from it")
	return cmd
}

func (s solver) writeMakespans(ctx context.Context, out io.Writer, set string, known []knownInstance, makespans *journal.Journal[int64]) error {
	var overPath, bestOverPath, overBest []float64
	percent := func(value, base int64) float64 { return 100 * float64(value-base) / float64(base) }
	matched, bar := 0, report.Progress(len(known), set)
	for _, k := range known {
		makespan, err := makespans.Once(k.name+": "+s.String(), func() (int64, error) {
			document, err := readProject(k.path)
			if err != nil {
				return 0, err
			}
			result, err := s.solve(ctx, document.Model(), nil)
			ideal, _ := pareto.Bounds(result.vectors)
			return ideal[pareto.Makespan], err
		})
		if err != nil {
			return fmt.Errorf("%s: %w", k.name, err)
		}
		overPath, overBest = append(overPath, percent(makespan, k.criticalPath)), append(overBest, percent(makespan, k.best))
		if bestOverPath = append(bestOverPath, percent(k.best, k.criticalPath)); makespan <= k.best {
			matched++
		}
		_ = bar.Add(1)
	}
	report.Row(out, "%s | %d | %v | %.2f | %.2f | %.3f | %d", set, len(known), s,
		report.Average(overPath), report.Average(bestOverPath), report.Average(overBest), matched)
	return nil
}

// readBestKnown lists the instances in a set's subfolder, in the order of the folder's best-known.csv.
func readBestKnown(folder, set string) (known []knownInstance, err error) {
	path := filepath.Join(folder, "best-known.csv")
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	columns := []string{"instance", "critical_path", "lower_bound", "best_known"}
	if len(rows) == 0 || !slices.Equal(rows[0], columns) {
		return nil, fmt.Errorf("%s: the columns must be %q", path, strings.Join(columns, ","))
	}
	files, err := os.ReadDir(filepath.Join(folder, set))
	if err != nil {
		return nil, err
	}
	paths := map[string]string{}
	for _, file := range files {
		paths[strings.TrimSuffix(file.Name(), filepath.Ext(file.Name()))] = filepath.Join(folder, set, file.Name())
	}
	for _, row := range rows[1:] {
		k := knownInstance{name: row[0], path: paths[row[0]]}
		if k.path == "" {
			continue
		}
		if k.criticalPath, err = strconv.ParseInt(row[1], 10, 64); err == nil {
			k.best, err = strconv.ParseInt(row[3], 10, 64)
		}
		if err != nil {
			return nil, fmt.Errorf("%s: %s: %w", path, k.name, err)
		}
		known = append(known, k)
	}
	if len(known) == 0 {
		return nil, fmt.Errorf("%s has no instance of the set %s", path, set)
	}
	return known, nil
}
