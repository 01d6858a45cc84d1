package tuned

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/schedule"
)

// Plan is a schedule with the genes that decode to it. It never changes once shared.
type Plan struct {
	schedule.Solution
	Order, Lags []int32
	Ceilings    []int64
	Levels      []schedule.Level
	// smoothed and bred are the objectives as walks and as herds judge them.
	smoothed, bred point
}

func newPlan(p *schedule.Problem) *Plan {
	return &Plan{
		Solution: schedule.Solution{Starts: p.NewStarts()}, Order: slices.Clone(p.Free),
		Lags: make([]int32, len(p.Tasks)), Ceilings: p.OpenCeilings(), Levels: make([]schedule.Level, len(p.Resources)),
	}
}

func (plan *Plan) set(from *Plan) *Plan {
	plan.Score, plan.smoothed, plan.bred = from.Score, from.smoothed, from.bred
	plan.Starts = append(plan.Starts[:0], from.Starts...)
	plan.Order = append(plan.Order[:0], from.Order...)
	plan.Lags = append(plan.Lags[:0], from.Lags...)
	plan.Ceilings = append(plan.Ceilings[:0], from.Ceilings...)
	plan.Levels = append(plan.Levels[:0], from.Levels...)
	return plan
}

func (plan *Plan) makespan() int32 { return int32(plan.Objectives[pareto.Makespan]) }

func objectivesOf(plans []*Plan) []pareto.Vector {
	vectors := make([]pareto.Vector, len(plans))
	for i, plan := range plans {
		vectors[i] = plan.Objectives
	}
	return vectors
}
