// Package tuned is the search behind the algorithm "auto". docs/search.md explains it.
package tuned

import (
	"context"
	"slices"

	"evenkeel/internal/budget"
	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// Config describes one search.
type Config struct {
	Preference front.Preference
	Seed       int64
	Limit      budget.Limit
	Cores      *budget.Cores
	Threads    int
	// Seeds are decoded first, in order.
	Seeds    []schedule.Genes
	Progress func(schedules int64, plans int, best front.Vector)
	Without  Component
}

// Component is a set of parts of the search.
type Component uint

// The parts that can be switched off, to measure what each gives.
const (
	Ceilings Component = 1 << iota
	Justification
	Breeding
	Annealing
	Lags
	Smoothing
	EarlyExit
	LorenzFocus
)

// Knob is for experiments.
var Knob = map[string]float64{}

func knob(name string, value float64) float64 {
	if v, ok := Knob[name]; ok {
		return v
	}
	return value
}

// Plan is a schedule with the genes that decode to it. It never changes once shared.
type Plan struct {
	schedule.Solution
	Order, Lags []int32
	Ceilings    []int64
	Levels      []schedule.Level
}

func newPlan(p *schedule.Problem) *Plan {
	return &Plan{
		Solution: schedule.Solution{Starts: p.NewStarts()}, Order: slices.Clone(p.Free),
		Lags: make([]int32, len(p.Tasks)), Ceilings: p.OpenCeilings(), Levels: make([]schedule.Level, len(p.Resources)),
	}
}

func (plan *Plan) set(from *Plan) *Plan {
	plan.Score = from.Score
	plan.Starts = append(plan.Starts[:0], from.Starts...)
	plan.Order = append(plan.Order[:0], from.Order...)
	plan.Lags = append(plan.Lags[:0], from.Lags...)
	plan.Ceilings = append(plan.Ceilings[:0], from.Ceilings...)
	plan.Levels = append(plan.Levels[:0], from.Levels...)
	return plan
}

// Result is what a search found.
type Result struct {
	Front     []*Plan
	Schedules int64
	Stopped   budget.Stop

	preference front.Preference
	herd       []*Plan
}

// Keep returns at most n plans to start the next search from, the compromise first.
func (r Result) Keep(n int) []*Plan {
	kept := front.Select(r.Front, r.preference.Thin(objectivesOf(r.Front), n))
	first := r.preference.Choose(objectivesOf(kept)).Compromise
	kept[0], kept[first] = kept[first], kept[0]
	return append(kept, r.herd[:min(len(r.herd), n-len(kept))]...)
}

func objectivesOf(plans []*Plan) []front.Vector {
	vectors := make([]front.Vector, len(plans))
	for i, plan := range plans {
		vectors[i] = plan.Objectives
	}
	return vectors
}

// Run searches until the limit, convergence or the end of ctx, and decodes at least one schedule.
func Run(ctx context.Context, p *schedule.Problem, config Config) Result {
	d := newDirector(newTerrain(p, config))
	stopped := newPipeline(d).run(ctx)
	return Result{
		Front: d.archive.plans, Schedules: d.schedules, Stopped: stopped,
		preference: config.Preference, herd: d.leaders(),
	}
}
