package tuned

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
)

// herds are spread along the front, from the shortest plans to the most level ones.
type herds []*herd

// levellingHerds is how many herds weigh the imbalance, each a third more than the last.
const levellingHerds = 6

func newHerds(t *terrain) (all herds) {
	add := func(shares point) {
		shares = t.onlyActive(shares)
		if !slices.ContainsFunc(all, func(h *herd) bool { return h.shares == shares }) {
			all = append(all, &herd{shares: shares, standard: standard{terrain: t}})
		}
	}
	add(point{1, 0.3, 0})
	if t.active[pareto.Makespan] && t.active[pareto.Tardiness] {
		add(point{0.2, 1, 0})
	}
	if len(t.levelled) > 0 {
		for i := range levellingHerds {
			add(point{1, 1, 0.9 * math.Pow(4.0/3, float64(i))})
		}
	}
	return all
}

// tend sizes the herds for the budget, and lets their members draw closer as it is used up.
func (all herds) tend(outlook, progress float64) {
	size := 0.3 * math.Sqrt(outlook)
	if len(all) > 1 {
		size /= 2 * math.Sqrt(float64(len(all)))
	}
	for _, h := range all {
		// A member takes twelve bytes a task, and all of them at most 64 MiB.
		h.size = int(max(8, min(size, 400, 5e6/float64(len(all)*len(h.Tasks)))))
		if len(h.plans) > 0 && h.uses(Spacing) {
			length := float64(h.plans[0].makespan() - h.Now)
			h.apart = int64(0.05 * float64(len(h.Free)) * max(0, length) * (1 - progress))
		}
	}
}

// welcome offers children to the herd that bred them, or to all if none did. Another herd
// takes only a child that betters its leader, for herds that share more grow alike.
func (all herds) welcome(children []*Plan, home *herd) {
	for _, h := range all {
		for _, child := range children {
			if home == nil || home == h || h.uses(Migration) && len(h.plans) > 0 && h.compare(child, h.plans[0]) < 0 {
				h.add(child)
			}
		}
	}
}

// nearest returns the herd whose best plan is nearest to a plan, on the scale of the front.
func (all herds) nearest(plan *Plan, ranges point) *herd {
	distance := func(h *herd) (sum float64) {
		if len(h.plans) == 0 {
			return math.Inf(1)
		}
		for k, weight := range h.onlyActive(point{1, 1, 1}) {
			sum += weight * math.Abs(float64(h.plans[0].Objectives[k]-plan.Objectives[k])) / ranges[k]
		}
		return sum
	}
	return slices.MinFunc(all, func(a, b *herd) int { return cmp.Compare(distance(a), distance(b)) })
}

// leaders returns the herds' plans, the best of each first.
func (all herds) leaders() (plans []*Plan) {
	for place, found := 0, true; found; place++ {
		found = false
		for _, h := range all {
			if place < len(h.plans) {
				plans, found = append(plans, h.plans[place]), true
			}
		}
	}
	return plans
}
