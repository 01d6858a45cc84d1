package genetic

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/space"
)

// Archipelago holds islands that are spread along the front, from the shortest plans to the most level ones.
type Archipelago []*Island

// levellingIslands is how many islands weigh the imbalance, each two and a half times as much as the last.
const levellingIslands = 3

// NewArchipelago returns empty islands for the objectives that count.
func NewArchipelago(s *space.Space) (all Archipelago) {
	add := func(shares space.Point) {
		shares = s.OnlyActive(shares)
		if !slices.ContainsFunc(all, func(island *Island) bool { return island.shares == shares }) {
			all = append(all, &Island{shares: shares, Space: s})
		}
	}
	add(space.Point{1, 0.3, 0})
	if s.Active[pareto.Makespan] && s.Active[pareto.Tardiness] {
		add(space.Point{0.2, 1, 0})
	}
	if len(s.Levelled) > 0 {
		for i := range levellingIslands {
			add(space.Point{1, 1, 0.4 * math.Pow(2.5, float64(i))})
		}
	}
	return all
}

// Resize sizes the islands for the budget, and lets their members draw closer as it is used up.
func (all Archipelago) Resize(forecast, progress float64) {
	size, apart := 0.3*math.Sqrt(forecast), 0.05
	if all[0].HasModes() { // which take more generations to sort out
		size /= 2
	}
	if len(all) > 1 {
		size, apart = size/(3*math.Sqrt(float64(len(all)))), 0.02
	}
	for _, island := range all {
		// A member takes twelve bytes a task, and all of them at most 64 MiB.
		island.Size = int(max(8, min(size, 400, 5e6/float64(len(all)*len(island.Tasks)))))
		if len(island.Members) > 0 && island.Uses(space.Spacing) {
			length := float64(island.Members[0].End - island.Now)
			island.apart = int64(apart * float64(len(island.Free)) * max(0, length) * (1 - progress))
		}
	}
}

// Admit offers children to the island that bred them, or to all if none did. Another island
// takes only a child that betters its best member, for islands that share more grow alike.
func (all Archipelago) Admit(children []*space.Individual, home *Island) {
	for _, island := range all {
		for _, child := range children {
			if home == nil || home == island || island.Uses(space.Migration) && len(island.Members) > 0 && island.Weights.Compare(child, island.Members[0]) < 0 {
				island.add(child)
			}
		}
	}
}

// Nearest returns the island whose best plan is nearest to a plan, on the scale of the front.
func (all Archipelago) Nearest(x *space.Individual, ranges space.Point) *Island {
	distance := func(island *Island) (sum float64) {
		if len(island.Members) == 0 {
			return math.Inf(1)
		}
		for k, weight := range island.OnlyActive(space.Point{1, 1, 1}) {
			sum += weight * math.Abs(float64(island.Members[0].Objectives[k]-x.Objectives[k])) / ranges[k]
		}
		return sum
	}
	return slices.MinFunc(all, func(a, b *Island) int { return cmp.Compare(distance(a), distance(b)) })
}

// Elites returns the islands' plans, the best of each first.
func (all Archipelago) Elites() (plans []*space.Individual) {
	for place, found := 0, true; found; place++ {
		found = false
		for _, island := range all {
			if place < len(island.Members) {
				plans, found = append(plans, island.Members[place]), true
			}
		}
	}
	return plans
}
