package genetic

import (
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/space"
)

// Seed hands back a fresh individual, whose order strays from its priority rule by noise, from 0 to 1.
func (b *Breeder) Seed(noise float64) {
	b.fresh(b.Trial, noise)
	b.Decode(b.Trial)
	b.Polish(b.Trial)
}

// First decodes the plan of the priority rule alone.
func (b *Breeder) First() {
	b.seedModes(b.Trial, 0)
	b.Prioritise(b.Trial.Order, b.Active[pareto.Tardiness], 0)
	b.Decode(b.Trial)
}

func (b *Breeder) seedModes(x *space.Individual, noise float64) {
	if b.HasModes() {
		b.SeedModes(noise)
		b.KeepModes(x)
	}
}

// fresh writes genes from a priority rule with noise, under random ceilings.
func (b *Breeder) fresh(x *space.Individual, noise float64) {
	b.seedModes(x, noise)
	byDue := b.Active[pareto.Tardiness] && b.Weights[pareto.Tardiness] > 0 && b.Chance(0.7)
	b.Prioritise(x.Order, byDue, noise*(0.3+0.7*b.Rand.Float64()))
	if b.Blocks != nil && byDue && b.Chance(0.8) {
		b.sequenceBlocks(x.Order, noise)
	}
	clear(x.Delays)
	copy(x.Ceilings, b.Open)
	if len(b.Levelled) == 0 || b.Weights[pareto.Imbalance] == 0 || b.Chance(0.1) {
		return
	}
	// Give each resource the ceiling at which its work takes the same time.
	var shortest, longest float64
	for _, r := range b.Levelled {
		shortest = max(shortest, b.Resources[r].Load/float64(b.Resources[r].MaxCeiling))
		longest = max(longest, b.Resources[r].Load/float64(max(1, b.Resources[r].MinCeiling)))
	}
	time := max(1, shortest*math.Pow(1.2*longest/max(1, shortest), b.Rand.Float64()))
	for _, r := range b.Levelled {
		resource := &b.Resources[r]
		x.Ceilings[r] = min(max(int64(b.Resources[r].Load/time+b.Rand.Float64()), resource.MinCeiling), resource.MaxCeiling)
	}
}

// Prioritise orders tasks by their latest start: for the shortest project, or for
// their due dates. Deadlines always count. Noise is a share of the project's length.
func (b *Breeder) Prioritise(order []int32, byDue bool, noise float64) {
	keys, end := b.Keys, b.Bound.End
	// Due dates and deadlines past the bound must still order the undated work that leads to them.
	undated := end
	for _, target := range b.Targets {
		undated = max(undated, min(target.Latest, b.End))
	}
	for _, task := range b.Free {
		if t := &b.Tasks[task]; byDue && t.Weight > 0 {
			undated = max(undated, int32(min(int64(t.Due), int64(b.Now)+b.Span())))
		}
	}
	for _, task := range b.Free {
		t := &b.Tasks[task]
		keys[task] = b.StartFor(task, undated)
		if byDue && t.Weight > 0 {
			keys[task] = b.StartFor(task, t.Due)
		}
	}
	for _, target := range b.Targets {
		keys[target.Task] = min(keys[target.Task], target.Latest-end/2)
	}
	for _, task := range slices.Backward(b.Free) {
		for _, arc := range b.Succs[task] {
			keys[task] = min(keys[task], b.Before(arc, keys[arc.Task]))
		}
	}
	for _, task := range b.Free {
		keys[task] += b.Work(task)/2 + int32(b.Rand.Float64()*noise*1.2*float64(max(end-b.Now, 2*b.TypicalDuration)))
	}
	copy(order, b.Free)
	b.SortByKeys(order)
}
