package beam

import (
	"math/rand/v2"

	"evenkeel/internal/engine/problem"
)

// These settings come from factorial screening, as those of the tuned search do.
const (
	// A pass takes the shares this far towards what its guide shows, and the next keeps the lesser part.
	passCorrection, lastingCorrection = 0.7, 0.3
	// shareNoise keeps a guide from leading to the same pass twice.
	shareNoise = 0.04
	// fill is how busy the guide keeps the machine. At 1 no idle period would look wasted.
	fill = 0.94
	// Each guide's troughs replace troughRenewal of a task's trough cost, and count by troughDiscount.
	troughRenewal, troughDiscount = 0.5, 0.8
)

// weights are what the passes have learnt, by task.
type weights struct {
	// shares say how much of the machine a task takes while it runs.
	shares []float64
	// troughCost is the cost of the troughs in which a task tends to run. It is a reward
	// for placing the task while there are still others to fill them.
	troughCost []float64
}

// busyness is, by resource, the periods that its work takes under its ceiling.
func busyness(p *problem.Problem, ceilings []int64) []float64 {
	busy := make([]float64, len(p.Resources))
	for r := range busy {
		busy[r] = p.Resources[r].Load / float64(max(1, ceilings[r]))
	}
	return busy
}

func sharesByDemand(p *problem.Problem, ceilings []int64, busy []float64) []float64 {
	shares := make([]float64, len(p.Tasks))
	for _, task := range p.Free {
		for _, d := range p.Tasks[task].Demands {
			shares[task] += busy[d.Resource] * busy[d.Resource] * float64(d.Units) / float64(ceilings[d.Resource])
		}
	}
	return shares
}

// learnShares returns the shares for one pass. A task that the guide runs in
// poor company takes more of the machine than its demands say.
func (pr *weights) learnShares(g *guide, rng *rand.Rand) []float64 {
	use := g.use(pr.shares)
	shares, load := make([]float64, len(pr.shares)), 0.0
	for _, task := range g.order {
		if share := pr.shares[task]; share > 0 {
			assumed, taken := share*g.length()/use.total(), share/max(use.during(task), share)
			pr.shares[task] = assumed + lastingCorrection*(taken-assumed)
			shares[task] = (assumed + passCorrection*(taken-assumed)) * (1 + shareNoise*(2*rng.Float64()-1))
			load += shares[task] * float64(g.problem.Work(task))
		}
	}
	for task, share := range shares {
		if share > 0 {
			shares[task] *= fill * g.length() / load
		}
	}
	return shares
}

// learnTroughCosts divides the cost of each period's troughs among the tasks that run in it.
func (pr *weights) learnTroughCosts(g *guide, troughs curve) {
	company := g.curve(g.running(func(int32) float64 { return 1 }))
	for _, task := range g.order {
		cost := troughs.during(task) * float64(g.problem.Work(task)) / max(1, company.during(task))
		pr.troughCost[task] += troughRenewal * (troughDiscount*cost - pr.troughCost[task])
	}
}
