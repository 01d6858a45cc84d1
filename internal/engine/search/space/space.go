// Package space holds what the methods of the tuned search share: the search space,
// its individuals, the archive, and the worker that decodes.
package space

import (
	"math"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// Space is what every part of a search knows of the problem. It is read-only.
type Space struct {
	*problem.Problem
	Preference pareto.Preference
	without    Component
	// Active marks the objectives that have weight and can differ between schedules.
	Active [pareto.Objectives]bool
	// Resolution are, by objective, the size of a small change.
	Resolution      Point
	Bound           problem.Score
	TypicalDuration int32
	// Levelled lists the resources whose ceiling can lower the imbalance.
	Levelled []int
	// varies says that windows, fixed tasks or targets make one period differ from another.
	varies bool
	Open   []int64
	Zeros  []int32

	// Useful gives each chooser's modes that are worth trying, and Choosing lists the tasks that have several.
	Useful   [][]problem.Mode
	Choosing []int32
	// spenders lists, by budget, those whose modes differ in it.
	spenders [][]int32
	// SpendingSteps is, by budget, how much more than the least their modes spend in the mean.
	SpendingSteps []float64
	pricings      []Costs
	// Blocks lists the free tasks and junctions of each subproject. It is nil unless there are several.
	Blocks [][]int32
}

// New describes a problem for a search with the given components switched off.
func New(p *problem.Problem, preference pareto.Preference, without Component) *Space {
	s := &Space{
		Problem: p, Preference: preference, without: without, Bound: p.Ideal(), TypicalDuration: p.MeanDuration(),
		varies: len(p.Targets) > 0, Open: p.OpenCeilings(), Zeros: make([]int32, len(p.Tasks)),
	}
	var weight, weighted int64
	for _, task := range p.Free {
		weight += p.Tasks[task].Weight
		weighted += min(1, p.Tasks[task].Weight)
	}
	s.Resolution[pareto.Makespan] = float64(p.Grain())
	s.Resolution[pareto.Tardiness] = float64(p.Grain()) * float64(weight) / float64(max(1, weighted))
	levelling := preference.Weights[pareto.Imbalance] > 0 && s.Uses(Ceilings)
	for i := range p.Resources {
		r := &p.Resources[i]
		s.varies = s.varies || len(r.Steps) > 1
		if r.MaxCeiling > 0 {
			s.Resolution[pareto.Imbalance] += float64(r.Cost<<r.Coarse) / float64(len(p.Resources))
		}
		if levelling && r.Cost > 0 && r.MinCeiling < r.MaxCeiling {
			s.Levelled = append(s.Levelled, i)
		}
	}
	for k, weight := range preference.Weights {
		s.Active[k] = weight > 0 && s.Resolution[k] > 0
	}
	s.findBlocks()
	if p.HasModes() {
		s.findUsefulModes()
		for _, share := range lengthShares {
			s.pricings = append(s.pricings, s.price(share))
		}
	}
	return s
}

func (s *Space) findBlocks() {
	index := map[string]int{}
	for _, task := range s.Free {
		id := s.Source(task).Subproject
		if _, known := index[id]; !known {
			index[id], s.Blocks = len(s.Blocks), append(s.Blocks, nil)
		}
		s.Blocks[index[id]] = append(s.Blocks[index[id]], task)
	}
	if len(s.Blocks) < 2 || !s.Uses(Subprojects) {
		s.Blocks = nil
	}
}

// Fork returns the space with a problem whose modes may be changed.
func (s *Space) Fork() *Space {
	fork := *s
	fork.Problem = s.Problem.Fork()
	return &fork
}

// Uses reports whether a component is switched on.
func (s *Space) Uses(c Component) bool { return s.without&c == 0 }

// Key is a score's place in the archive: its objectives without those of no weight.
func (s *Space) Key(score problem.Score) pareto.Vector {
	return s.Preference.Active(score.Objectives)
}

// MayDelay reports whether waiting can improve a schedule. Otherwise some order's
// earliest starts are as good as any.
func (s *Space) MayDelay() bool { return (s.Active[pareto.Imbalance] || s.Leads) && s.Uses(Delays) }

// OnlyActive zeroes the objectives that do not count.
func (s *Space) OnlyActive(p Point) Point {
	for k, active := range s.Active {
		if !active {
			p[k] = 0
		}
	}
	return p
}

// judge sets how annealing and islands see an individual. Whole units of imbalance hide progress, so
// both also count how long each resource stays near its lowest use. Islands count troughs
// half: bred plans start every task early, and annealing fills their troughs afterwards.
func (s *Space) judge(x *Individual) {
	x.Smoothed = pointOf(x.Objectives)
	var troughs float64
	for i, level := range x.Levels {
		r := &s.Resources[i]
		if troughs += float64(r.Cost * level.Low); s.Uses(Smoothing) {
			x.Smoothed[pareto.Imbalance] += float64(r.Cost<<r.Coarse) * 0.3 * log2(level.NearLow+1)
		}
	}
	x.bred = x.Smoothed
	x.bred[pareto.Imbalance] += troughs / 2
}

// log2 is exact at powers of two and linear between them.
func log2(x int64) float64 { return float64(math.Float64bits(float64(x)))/(1<<52) - 1023 }
