package main

import (
	"fmt"
	"io"
	"time"

	"github.com/schollz/progressbar/v3"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

const redrawEvery = 100 * time.Millisecond

// progressOn returns a function that shows a search's progress, and one that
// wipes the line. The first is nil unless w is a terminal.
func progressOn(w io.Writer, model *project.Model, options project.Options) (show func(search.Progress), wipe func()) {
	if !cli.IsTerminal(w) {
		return nil, func() {}
	}
	const full = 100
	bar := progressbar.NewOptions(full, progressbar.OptionSetWriter(w), progressbar.OptionSetWidth(12),
		progressbar.OptionSetPredictTime(false), progressbar.OptionSetElapsedTime(false),
		progressbar.OptionShowDescriptionAtLineEnd(), progressbar.OptionClearOnFinish())
	var drawn time.Duration
	show = func(progress search.Progress) {
		if progress.Elapsed-drawn < redrawEvery {
			return
		}
		drawn = progress.Elapsed
		done := float64(progress.Elapsed) / float64(options.Budget)
		if options.MaxSchedules > 0 {
			done = float64(progress.Schedules) / float64(options.MaxSchedules)
		}
		bar.Describe(describeProgress(model, progress))
		_ = bar.Set(min(int(done*full), full-1)) // a full bar would finish, and stop drawing
	}
	return show, func() { _ = bar.Finish() }
}

func describeProgress(model *project.Model, progress search.Progress) string {
	if progress.Plans == 0 {
		return count(progress.Schedules, "schedule")
	}
	shortest := pareto.Decimals(progress.Best).Makespan.String()
	if model.Timed() {
		shortest = cli.Instant(model.Stamp(int(progress.Best[pareto.Makespan])), true)
	}
	return fmt.Sprintf("%s, shortest %s, %s", count(int64(progress.Plans), "plan"), shortest, count(progress.Schedules, "schedule"))
}
