package nsga

import (
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

// Config holds the method's settings. Start from PaperConfig.
type Config struct {
	Algorithm project.Algorithm        // one of the paper's four
	Weights   [pareto.Objectives]int64 // 0 takes an objective out; the L- variants also scale by them
	Seed      int64

	Size        int     // N, the population; at least 2
	Generations int     // θ, the most generations; 0 for no bound
	Patience    int     // φ, the generations with an unchanged first front that end a run; 0 for no bound
	Crossover   float64 // the chance that a pair of parents is crossed
	Mutation    float64 // the chance that a child is mutated
	FrontShare  float64 // δ, the share of the population that one front may supply
}

// PaperConfig returns the paper's settings for a number of jobs. It gives those
// for 30, 60 and 120; the ones for 90 and 150 continue their course.
func PaperConfig(algorithm project.Algorithm, jobs int) Config {
	c := Config{
		Algorithm: algorithm, Weights: [pareto.Objectives]int64{1, 1, 1}, Seed: 1,
		Crossover: 0.9, Mutation: 0.05, FrontShare: 0.5,
	}
	switch {
	case jobs <= 45:
		c.Size, c.Generations = 100, 500
	case jobs <= 75:
		c.Size, c.Generations = 125, 700
	case jobs <= 105:
		c.Size, c.Generations = 120, 850
	case jobs <= 135:
		c.Size, c.Generations = 120, 1000
	default:
		c.Size, c.Generations = 120, 1150
	}
	c.Patience = c.Generations / 10
	return c
}

func (c Config) ranksByLorenz() bool {
	return c.Algorithm == project.LNSGA2 || c.Algorithm == project.LNSGA3
}

func (c Config) spreadsByNiches() bool {
	return c.Algorithm == project.NSGA3 || c.Algorithm == project.LNSGA3
}

// active lists the objectives that count.
func (c Config) active() (objectives []int) {
	for k, weight := range c.Weights {
		if weight > 0 {
			objectives = append(objectives, k)
		}
	}
	return objectives
}
