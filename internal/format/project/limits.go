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
	MaxBytes      = 16 << 20 // of a document or patch as UTF-8, and of the canonical form
	MaxTasks      = 25_000
	MaxResources  = 500
	MaxLinks      = 500_000 // of all tasks together
	MaxDemands    = 500_000 // of all tasks together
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
	bytes, links, demands, windows int
}

func (t tally) check() error {
	switch {
	case t.links > MaxLinks:
		return Faultf(TooLarge, "the project has more than %d links", MaxLinks)
	case t.demands > MaxDemands:
		return Faultf(TooLarge, "the project has more than %d demands", MaxDemands)
	case t.windows > MaxWindows:
		return Faultf(TooLarge, "the project has more than %d windows and spans of leave", MaxWindows)
	case t.bytes > MaxBytes:
		return Faultf(TooLarge, "the project would take %d bytes; the limit is %d", t.bytes, MaxBytes)
	}
	return nil
}

func (d *Document) checkSize() error {
	frame := *d
	frame.tasks, frame.summaries, frame.resources = nil, nil, nil
	total := tally{bytes: len(frame.encode())}
	if len(d.resources) > 0 {
		total.bytes += len(`"resources":{},`)
	}
	if len(d.summaries) > 0 {
		total.bytes += len(`"summaries":{},`)
	}
	for _, task := range slices.Concat(d.tasks, d.summaries) {
		total.bytes += task.value.bytes
		total.links += len(task.value.after)
		total.demands += len(task.value.demand)
	}
	for _, resource := range d.resources {
		total.bytes += resource.value.bytes
		total.windows += len(resource.value.windows) + len(resource.value.leave)
	}
	if err := total.check(); err != nil {
		return within(wholeDocument, err)
	}
	return nil
}
