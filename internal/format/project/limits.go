package project

import (
	"slices"
	"time"

	"evenkeel/internal/format/worktime"
)

// MaxHorizon bounds every period of every schedule, with room to add two in 32 bits.
const MaxHorizon = 500_000_000

// The limits of a document, whether it comes whole or grows by patches. They may
// rise but never fall: stored documents must open in every later release.
const (
	MaxBytes     = 16 << 20 // of a document or patch as UTF-8, and of the canonical form
	MaxTasks     = 25_000
	MaxResources = 500
	// MaxPortfolioResources is for a document and its subprojects together, each of which may have MaxResources.
	MaxPortfolioResources = 2_000
	MaxSubprojects        = 2_000
	MaxBudgets            = 5_000
	MaxModes              = 500 // of one task
	MaxAllModes           = 200_000
	// MaxModeLinks bounds the links of tasks with modes, counted once for each mode.
	MaxModeLinks  = 2_000_000
	MaxLinks      = 500_000 // of all tasks together
	MaxDemands    = 500_000 // on resources and budgets, of all tasks in all their modes
	MaxWindows    = 100_000 // of all resources together, with their leave
	MaxHolidays   = 20_000  // of one calendar
	MaxExceptions = 20_000  // of one calendar
	MaxCalendars  = 5_000
	MaxRanges     = 24 // of hours in one day
	MaxSummaries  = 25_000
	MaxDepth      = 100 // of the outline
	// MaxMinute bounds the times of a timed project, at 100 years. Only those that end something may be later.
	MaxMinute = 36_525 * worktime.Day
	// MaxPieces bounds the changes of pattern in all distinct working times, and MaxStretches
	// the stretches that time off cuts the tasks' demands into.
	MaxPieces    = 4_000_000
	MaxStretches = 20_000_000
	MaxIDBytes   = 256
	MaxMetaBytes = 1 << 20
	MaxMetaDepth = 32

	// MaxPeriod bounds times, durations and lags. It takes in 9999-12-31, which
	// ERPs write for "no end", on any calendar.
	MaxPeriod = 5_000_000

	MaxAmount = 1_000_000_000 * One
	// MaxSpending bounds a budget, and what one task or mode spends of it.
	MaxSpending = 1000 * MaxAmount
)

const (
	maxObjective = 1 << 62
	maxRatio     = 1e12

	// maxBudget stands in for longer budgets, which a time.Duration may not hold.
	maxBudget = 365 * 24 * time.Hour

	// horizonRoom is how many times the length of a serial schedule must stay safe
	// from overflow, since levelling delays tasks on purpose.
	horizonRoom = 8
)

// tally adds up what the limits bound.
type tally struct {
	bytes, links, demands, windows, modes, modeLinks int
}

func (t tally) check() error {
	switch {
	case t.links > MaxLinks:
		return Faultf(TooLarge, "the project has more than %d links", MaxLinks)
	case t.demands > MaxDemands:
		return Faultf(TooLarge, "the project has more than %d demands", MaxDemands)
	case t.modes > MaxAllModes:
		return Faultf(TooLarge, "the project has more than %d modes", MaxAllModes)
	case t.modeLinks > MaxModeLinks:
		return Faultf(TooLarge, "the project has more than %d links, counting a task's once for each of its modes", MaxModeLinks)
	case t.windows > MaxWindows:
		return Faultf(TooLarge, "the project has more than %d windows and spans of leave", MaxWindows)
	case t.bytes > MaxBytes:
		return Faultf(TooLarge, "the project would take %d bytes; the limit is %d", t.bytes, MaxBytes)
	}
	return nil
}

func (d *Document) checkSize() error {
	frame := *d
	frame.tasks, frame.summaries, frame.resources, frame.subprojects = nil, nil, nil, nil
	total := tally{bytes: len(frame.encode())}
	if len(d.resources) > 0 {
		total.bytes += len(`"resources":{},`)
	}
	if len(d.summaries) > 0 {
		total.bytes += len(`"summaries":{},`)
	}
	if len(d.subprojects) > 0 {
		total.bytes += len(`"subprojects":{},`)
	}
	for _, subproject := range d.subprojects {
		total.bytes += subproject.value.bytes
	}
	for _, row := range slices.Concat(d.flat.tasks, d.flat.summaries) {
		task := row.value
		if task.Subproject == "" {
			total.bytes += task.bytes
		}
		total.links, total.modes, total.modeLinks = total.links+len(task.after), total.modes+len(task.modes), total.modeLinks+len(task.modes)*len(task.after)
		total.demands += max(1, len(task.modes)) * (len(task.demand) + len(task.spends))
		for _, mode := range task.modes {
			total.demands += len(mode.value.demand) + len(mode.value.spends)
		}
	}
	for _, resource := range d.flat.resources {
		if resource.value.Subproject == "" {
			total.bytes += resource.value.bytes
		}
		total.windows += len(resource.value.windows) + len(resource.value.leave)
	}
	if err := total.check(); err != nil {
		return within(wholeDocument, err)
	}
	return nil
}
