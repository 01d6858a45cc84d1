//go:build linux

package main

import (
	"fmt"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/dev/simulate"
	"evenkeel/internal/format/event"
)

const mebibyte = 1 << 20

// workload gives count events, in turn to the projects numbered from first. Each is
// an instance of its own from the paper's generator, and begins with its definition.
func workload(first, projects, tasks, count int) ([]event.Event, error) {
	events := make([]event.Event, count)
	for i := range projects {
		seed := int64(first + i)
		recipe := generate.Recipe{Jobs: tasks, Resources: generate.PaperResources, NC: 2, DR: 0.6, DF: 0.7, DP: 0.5, Seed: seed}
		document, err := recipe.Generate()
		if err != nil {
			return nil, err
		}
		stream, err := simulate.NewStream(fmt.Sprintf("project-%07d", seed), document, seed, "bench", nil)
		for turn := i; err == nil && turn < count; turn += projects {
			events[turn], err = stream.Next()
		}
		if err != nil {
			return nil, err
		}
	}
	return events, nil
}
