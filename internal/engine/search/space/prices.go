package space

import (
	"math"

	"evenkeel/internal/engine/problem"
)

// Costs gives each variant a cost in ticks: for its length, for its load on the busy resources, and for what it spends.
type Costs []float32

// lengthShares are the parts of a mode's cost that its length makes up, in each pricing. The rest is its load.
var lengthShares = [...]float64{0.02, 0.15, 0.4, 0.9}

// pricingSteps bounds the variants that one pricing looks at.
const pricingSteps = 150_000

// price finds Lagrange multipliers for the resources and budgets by subgradient steps: what the cheapest modes overuse gets dearer.
func (s *Space) price(lengthShare float64) Costs {
	p, costs := s.Problem.Fork(), make(Costs, s.VariantCount())
	weights, busy := make([]float64, len(s.Resources)), make([]float64, len(s.Resources))
	prices := make([]float64, len(s.Unspent()))
	for step := range min(max(pricingSteps/s.VariantCount(), 4), 40) {
		clear(busy)
		longest := 1e-9
		for _, task := range p.Free {
			for _, d := range p.Tasks[task].Demands {
				busy[d.Resource] += float64(d.Units) * float64(p.Work(task)) / float64(p.Resources[d.Resource].MaxCeiling)
				longest = max(longest, busy[d.Resource])
			}
		}
		for r := range weights {
			weights[r] += (math.Pow(busy[r]/longest, 4) - weights[r]) / float64(1+step)
		}
		for budget, left := range p.Unspent() {
			if tasks := float64(len(s.spenders[budget])); tasks > 0 && step > 0 {
				unit, excess := float64(s.TypicalDuration)/s.SpendingSteps[budget], min(max(-float64(left)/(tasks*s.SpendingSteps[budget]), -1), 1)
				prices[budget] = max(0, prices[budget]+excess*(unit/2+prices[budget])/math.Sqrt(float64(step)))
			}
		}
		for _, task := range p.Choosers {
			for _, mode := range p.PossibleModes(task) {
				t, load, spent := p.TaskIn(task, mode), 0.0, 0.0
				for _, d := range t.Demands {
					load += weights[d.Resource] * float64(d.Units) / float64(p.Resources[d.Resource].MaxCeiling)
				}
				for _, spending := range t.Spends {
					spent += prices[spending.Budget] * float64(spending.Amount)
				}
				costs[p.Variant(task, mode)] = float32(float64(p.WorkIn(task, mode))*(lengthShare+(1-lengthShare)*load) + spent)
			}
			p.Switch(task, s.cheapest(task, costs, func() float32 { return 0 }))
		}
	}
	return costs
}

func (s *Space) cheapest(task int32, costs Costs, noise func() float32) (best problem.Mode) {
	least := float32(math.Inf(1))
	for _, mode := range s.Useful[task] {
		if cost := costs[s.Variant(task, mode)] + noise(); cost < least {
			best, least = mode, cost
		}
	}
	return best
}
