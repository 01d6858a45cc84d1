// Package replan turns a project's state and its new events into the next state
// and plan. It does no I/O, and serve, solve and replay all run through it.
package replan

import (
	"time"

	"evenkeel/internal/engine/search"
	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/project"
)

// DefaultMaxBytes bounds a plan when the planner sets no bound of its own.
const DefaultMaxBytes = 16 << 20

// Planner holds the settings that all projects share. The zero value works, and
// one planner may serve many batches at once.
type Planner struct {
	// Defaults apply where a document is silent. The zero value means project.DefaultOptions.
	Defaults project.Options
	// Overrides win over the document.
	Overrides project.Overrides
	// Ceiling bounds the time of every plan, under max_schedules too. 0 is no bound.
	Ceiling time.Duration
	// RefineCeiling bounds refine_ms. 0 leaves every plan unrefined.
	RefineCeiling time.Duration
	// Threads is the most that one search uses. 0 means one a core.
	Threads int
	// Cores is shared among searches that run side by side. It may be nil.
	Cores *stop.Cores
	// MaxBytes is the size of plan to which the front is thinned. A plan that is
	// larger even with its front's extremes alone is returned all the same.
	MaxBytes int
	// Progress, if set, hears from a running search now and then.
	Progress func(search.Progress)
}

// Options returns the options in force for a project.
func (p Planner) Options(model *project.Model) project.Options {
	options := p.Defaults
	if options == (project.Options{}) {
		options = project.DefaultOptions()
	}
	options = options.With(model.Options)
	if p.Overrides.Budget != nil {
		options.MaxSchedules = 0 // it would stand in for the budget that was asked for
	}
	options = options.With(p.Overrides)
	if p.Ceiling > 0 {
		options.Budget = min(options.Budget, p.Ceiling)
	}
	return options
}
