package main

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"

	"github.com/spf13/cobra"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/projectfile"
)

// sample is a project with the best front known for it.
type sample struct {
	name      string
	document  *project.Document
	reference []pareto.Vector
}

// sampleCommand makes a command that measures the projects in a folder.
func sampleCommand(use, short string, measure func(*cobra.Command, []sample) error) *cobra.Command {
	var only string
	cmd := &cobra.Command{
		Use: use + " FOLDER", Short: short, Args: cobra.ExactArgs(1),
		RunE: func(cmd *cobra.Command, args []string) error {
			samples, err := readSamples(args[0], only)
			if err != nil {
				return err
			}
			return measure(cmd, samples)
		},
	}
	cmd.Flags().StringVar(&only, "only", "*", "take only the instances whose names match this `pattern`")
	return cmd
}

// readSamples reads each NAME.json that has a NAME.front beside it.
func readSamples(folder, pattern string) (samples []sample, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for _, entry := range entries {
		name, isFront := strings.CutSuffix(entry.Name(), ".front")
		wanted, err := filepath.Match(pattern, name)
		if err != nil {
			return nil, fmt.Errorf("--only: %w", err)
		}
		if !isFront || !wanted {
			continue
		}
		s := sample{name: name}
		if s.document, err = readProject(filepath.Join(folder, name+".json")); err != nil {
			return nil, err
		}
		if s.reference, err = readFront(filepath.Join(folder, entry.Name())); err != nil {
			return nil, err
		}
		samples = append(samples, s)
	}
	if len(samples) == 0 {
		return nil, fmt.Errorf("%s has no %s.front", folder, pattern)
	}
	return samples, nil
}

func readProject(path string) (*project.Document, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	document, err := projectfile.Read(path, text)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", path, err)
	}
	return document, nil
}

// readFront reads a plan a line: its makespan, tardiness and imbalance.
func readFront(path string) (vectors []pareto.Vector, err error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	for number, line := range strings.Split(strings.TrimSpace(string(text)), "\n") {
		var values [pareto.Objectives]float64
		if _, err := fmt.Sscanln(line, &values[0], &values[1], &values[2]); err != nil {
			return nil, fmt.Errorf("%s: line %d is not three numbers: %w", path, number+1, err)
		}
		var v pareto.Vector
		for k, value := range values {
			v[k] = int64(math.Round(value * float64(pareto.Unit[k])))
		}
		vectors = append(vectors, v)
	}
	return vectors, nil
}

func writeFront(path string, vectors []pareto.Vector) error {
	var text []byte
	for _, v := range vectors {
		decimal := func(k int) string { return strconv.FormatFloat(float64(v[k])/float64(pareto.Unit[k]), 'f', -1, 64) }
		text = fmt.Appendln(text, decimal(0), decimal(1), decimal(2))
	}
	return os.WriteFile(path, text, 0o644)
}

// withTasks keeps the samples of the given sizes.
func withTasks(samples []sample, sizes ...int) (kept []sample, err error) {
	for _, size := range sizes {
		for _, s := range samples {
			if len(s.document.Model().Tasks) == size {
				kept = append(kept, s)
			}
		}
	}
	if len(kept) == 0 {
		return nil, fmt.Errorf("no instance has a number of tasks among %v", sizes)
	}
	return kept, nil
}

// every keeps the first item and each n-th after it.
func every[T any](items []T, n uint) (kept []T) {
	for i, item := range items {
		if uint(i)%max(n, 1) == 0 {
			kept = append(kept, item)
		}
	}
	return kept
}

// generated is a project by the paper's recipe, at its middle levels.
func generated(tasks, resources int, demandRate float64) (*project.Document, error) {
	return generate.Recipe{Jobs: tasks, Resources: resources, NC: generate.PaperNC(tasks), DR: demandRate, DF: 0.7, DP: 0.5, Seed: 1}.Generate()
}
