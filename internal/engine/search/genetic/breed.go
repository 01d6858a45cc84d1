// Package genetic breeds task orders on islands: it seeds and repairs individuals, crosses and mutates them.
package genetic

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
)

// Breeder is a worker with room for breeding.
type Breeder struct {
	*space.Worker
	father, mother parent
	// loads are by variant and resourceWeights by resource, for the ceilings in weighed.
	loads           []float32
	resourceWeights []float64
	weighed         []int64
	blockPlaces     []blockPlace
}

// NewBreeder equips a worker.
func NewBreeder(w *space.Worker) *Breeder {
	return &Breeder{Worker: w, loads: make([]float32, w.VariantCount()), resourceWeights: make([]float64, len(w.Resources))}
}

// BreedIsland crosses two members of an island.
func (b *Breeder) BreedIsland(parents []*space.Individual) {
	if b.Blocks != nil && b.Chance(blockShare) {
		b.moveBlock(b.pickParent(parents))
		return
	}
	ceilingChance := 0.0
	if b.Weights[pareto.Imbalance] > 0 {
		ceilingChance = 0.2
	}
	backward := b.breed(b.pickParent(parents), b.pickParent(parents), ceilingChance)
	// A child of a backward pass is packed already, and earns another only if it is good.
	if !backward || b.Admits(b.Trial) {
		b.Polish(b.Trial)
	}
}

// BreedFront crosses one plan of the front with others, to fill the front around it.
func (b *Breeder) BreedFront(parents []*space.Individual) {
	if backward := b.breed(parents[0], b.pickParent(parents), 0.45); !backward && b.Chance(0.7) {
		b.Justify(b.Trial)
	}
}

// pickParent favours the first parents.
func (b *Breeder) pickParent(parents []*space.Individual) *space.Individual {
	u := b.Rand.Float64()
	return parents[int(u*u*float64(len(parents)))]
}

// breed decodes a mutated child of two plans, crossed from either end of the project.
func (b *Breeder) breed(father, mother *space.Individual, ceilingChance float64) (backward bool) {
	child := b.Trial
	copy(child.Ceilings, father.Ceilings)
	if b.Chance(ceilingChance) {
		towards := mother
		if slices.Equal(father.Ceilings, mother.Ceilings) || b.Chance(0.5) {
			towards = nil
		}
		b.MoveCeilings(child.Ceilings, father, towards)
	}
	backward = b.Chance(0.5) && b.MayGoBackward()
	b.weigh(father.Ceilings)
	b.view(&b.father, father, backward)
	b.view(&b.mother, mother, backward)
	if backward {
		from, to := b.cross(b.Backward.Order, &b.father, &b.mother)
		b.crossModes(father, mother, b.Backward.Order[from:to])
		b.mutate(b.Backward.Order, b.Backward.Mirror)
		b.DecodeBackward(child, father)
		return true
	}
	from, to := b.cross(child.Order, &b.father, &b.mother)
	b.crossModes(father, mother, child.Order[from:to])
	copy(child.Delays, father.Delays)
	for _, task := range child.Order[from:to] {
		child.Delays[task] = mother.Delays[task]
	}
	b.mutate(child.Order, b.Problem)
	b.Decode(child)
	return false
}

// crossModes gives the child the father's modes, but the mother's for some tasks. It mutates them, and keeps the budgets.
func (b *Breeder) crossModes(father, mother *space.Individual, mothers []int32) {
	if !b.HasModes() {
		return
	}
	modes := b.Trial.Modes
	copy(modes, father.Modes)
	for _, task := range mothers {
		modes[task] = mother.Modes[task]
	}
	b.Choose(modes)
	b.DrawPricing()
	for n := int(b.Rand.ExpFloat64()); n > 0 && len(b.Choosing) > 0; n-- {
		task := b.Choosing[b.Rand.IntN(len(b.Choosing))]
		modes[task] = b.OtherMode(task)
	}
	if !b.KeepBudgets(b.Trial) {
		copy(modes, father.Modes)
	}
}

// mutate moves up to four tasks a short way, within their links.
func (b *Breeder) mutate(order []int32, p *problem.Problem) {
	for range b.Rand.IntN(5) {
		at := b.Rand.IntN(len(order))
		task, reach := order[at], 1+b.Rand.IntN(space.MaxReach/2)
		if b.Chance(0.5) {
			space.Sink(p, order, at, min(at+reach, len(order)-1))
			continue
		}
		for ; reach > 0 && at > 0 && !p.Precedes(order[at-1], task); at, reach = at-1, reach-1 {
			order[at] = order[at-1]
		}
		order[at] = task
	}
}
