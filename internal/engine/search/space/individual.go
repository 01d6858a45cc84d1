package space

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
	"evenkeel/internal/engine/sgs"
)

// Individual is a schedule with the genes that decode to it. It never changes once shared.
type Individual struct {
	problem.Solution
	Order, Delays []int32
	Ceilings      []int64
	Levels        []profile.Level
	// Smoothed and bred are the objectives as annealing and as islands judge them.
	Smoothed, bred Point
}

func newIndividual(p *problem.Problem) *Individual {
	return &Individual{
		Solution: problem.Solution{Starts: p.NewStarts(), Modes: slices.Clone(p.Modes)}, Order: slices.Clone(p.Free),
		Delays: make([]int32, len(p.Tasks)), Ceilings: p.OpenCeilings(), Levels: make([]profile.Level, len(p.Resources)),
	}
}

// Set makes x a copy of another individual.
func (x *Individual) Set(from *Individual) *Individual {
	x.Score, x.Smoothed, x.bred = from.Score, from.Smoothed, from.bred
	x.Starts = append(x.Starts[:0], from.Starts...)
	x.Modes = append(x.Modes[:0], from.Modes...)
	x.Order = append(x.Order[:0], from.Order...)
	x.Delays = append(x.Delays[:0], from.Delays...)
	x.Ceilings = append(x.Ceilings[:0], from.Ceilings...)
	x.Levels = append(x.Levels[:0], from.Levels...)
	return x
}

// Genes shares the individual's memory.
func (x *Individual) Genes() sgs.Genes {
	return sgs.Genes{Order: x.Order, Delays: x.Delays, Modes: x.Modes, Ceilings: x.Ceilings}
}

// ObjectivesOf returns the objectives of each individual.
func ObjectivesOf(plans []*Individual) []pareto.Vector {
	vectors := make([]pareto.Vector, len(plans))
	for i, x := range plans {
		vectors[i] = x.Objectives
	}
	return vectors
}
