package beam

import (
	"math/rand/v2"

	"evenkeel/internal/engine/problem"
)

const (
	// A pass takes the shares this far towards what its guide shows, and the next keeps the lesser part.
	passCorrection, lastingCorrection = 0.65, 0.4
	// shareNoise keeps a guide from leading to the same pass twice.
	shareNoise = 0.04
	// fill is how busy the guide keeps the machine. At 1 no idle period would look wasted.
	fill = 0.91
)

// shares are what the passes have learnt: by variant, how much of the machine a task takes while it runs.
type shares []float64

// busyness is, by resource, the periods that its work takes under its ceiling.
func busyness(p *problem.Problem, ceilings []int64) []float64 {
	busy := make([]float64, len(p.Resources))
	for r := range busy {
		busy[r] = p.Resources[r].Load / float64(max(1, ceilings[r]))
	}
	return busy
}

// learn returns the shares for one pass, by task. They begin as the demands on the busy resources,
// but a task that the guide runs in poor company takes more of the machine than those say.
func (s *shares) learn(g *guide, ceilings []int64, busy []float64, rng *rand.Rand) []float64 {
	if *s == nil {
		*s = make(shares, g.VariantCount())
	}
	shares, total, load := make([]float64, len(g.Tasks)), 1e-9, 0.0
	for _, periods := range busy {
		total += periods * periods
	}
	for _, task := range g.order {
		if shares[task] = (*s)[g.Variants[task]]; shares[task] == 0 {
			for _, d := range g.Tasks[task].Demands {
				shares[task] += busy[d.Resource] * busy[d.Resource] / total * float64(d.Units) / float64(ceilings[d.Resource])
			}
		}
	}
	use := g.use(shares)
	for _, task := range g.order {
		if share := shares[task]; share > 0 {
			assumed, taken := share*g.length()/max(use.total(), share), share/max(use.during(task), share)
			(*s)[g.Variants[task]] = assumed + lastingCorrection*(taken-assumed)
			shares[task] = (assumed + passCorrection*(taken-assumed)) * (1 + shareNoise*(2*rng.Float64()-1))
			load += shares[task] * float64(g.duration(task))
		}
	}
	for task := range shares {
		shares[task] *= fill * g.length() / max(load, 1e-9)
	}
	return shares
}
