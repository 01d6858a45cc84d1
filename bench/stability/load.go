package main

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"

	"evenkeel/internal/format/project"
)

// load gives every trial a seed of its own, since projects often share task ids
// and would then share their luck.
func (s *settings) load(folder string) (trials []trial, err error) {
	entries, err := os.ReadDir(folder)
	if err != nil {
		return nil, err
	}
	for i, entry := range entries {
		if filepath.Ext(entry.Name()) != ".json" {
			continue
		}
		data, err := os.ReadFile(filepath.Join(folder, entry.Name()))
		if err != nil {
			return nil, err
		}
		document, err := project.Parse(data)
		if err != nil {
			return nil, fmt.Errorf("%s: %w", entry.Name(), err)
		}
		for run := 0; run < s.seeds && slices.Contains(s.sizes, len(document.Model().Tasks)); run++ {
			seed := int64(run*len(entries) + i + 1)
			trials = append(trials, trial{entry.Name(), document, seed, nil})
		}
	}
	if len(trials) == 0 {
		return nil, fmt.Errorf("%s has no project document with %v tasks", folder, s.sizes)
	}
	return trials, nil
}
