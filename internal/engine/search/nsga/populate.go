package nsga

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

const (
	// A small project may have fewer schedules than the population has places.
	drawsPerPlace = 5
	// Seeds leave one place in ten to fresh individuals.
	freshEvery = 10
	// Every second random individual has delays, on about one task in ten.
	delayChance = 0.1
)

// populate makes the first generation, of which no two have the same schedule.
// Places that stay empty for want of different schedules go to children.
func (r *run) populate(seeds []sgs.Genes) {
	for _, seed := range seeds {
		if len(r.pool) >= r.Size-r.Size/freshEvery || r.mustStop() {
			break
		}
		i := r.newIndividual()
		copy(i.Order, seed.Order)
		clear(i.Delays)
		copy(i.Delays, seed.Delays)
		copy(i.Genes.Modes, problem.Completed(seed.Modes, r.problem.Modes))
		r.admit(i)
	}
	for draw := 0; draw < drawsPerPlace*r.Size && len(r.pool) < r.Size && !r.mustStop(); draw++ {
		i := r.newIndividual()
		r.randomOrder(i.Order)
		for _, task := range r.problem.Choosers {
			i.Genes.Modes[task] = r.randomMode(task)
		}
		clear(i.Delays)
		for _, task := range i.Order {
			if draw%2 == 1 && r.random.Float64() < delayChance {
				i.Delays[task] = r.randomDelay(task)
			}
		}
		r.admit(i)
	}
}

func (r *run) admit(i *Individual) {
	r.decode(i)
	twin := func(other *Individual) bool {
		return other.Score == i.Score && slices.Equal(other.Starts, i.Starts) && slices.Equal(other.Genes.Modes, i.Genes.Modes)
	}
	if slices.ContainsFunc(r.pool, twin) {
		r.spare = append(r.spare, i)
	} else {
		r.pool = append(r.pool, i)
	}
}
