package genetic

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
)

// Island is a population bred for one trade-off. It keeps its members apart, so that
// it explores early and converges only as the budget ends.
type Island struct {
	*space.Space
	// shares are the objectives' weights on the scale of the front.
	shares space.Point
	// Weights are those shares on the raw objectives.
	Weights space.Point
	// Members are sorted, best first. The slice is replaced and never edited.
	Members []*space.Individual
	Size    int
	// apart is the least distance between members.
	apart int64
	// Seeded counts the schedules spent on fresh members.
	Seeded int64
}

// Reweigh follows the front's ranges as they change.
func (island *Island) Reweigh(ranges space.Point) {
	for k, share := range island.shares {
		island.Weights[k] = share / ranges[k]
	}
	island.Members = slices.Clone(island.Members)
	slices.SortStableFunc(island.Members, island.Weights.Compare)
}

// Cutoff returns the member that a newcomer has to equal, or nil while there is room.
func (island *Island) Cutoff() *space.Individual {
	if len(island.Members) < island.Size {
		return nil
	}
	return island.Members[island.Size-1]
}

// add lets a plan in unless a better member is near it. It displaces the other members near it.
func (island *Island) add(x *space.Individual) {
	if worst := island.Cutoff(); worst != nil && island.Weights.Compare(x, worst) > 0 {
		return
	}
	at, _ := slices.BinarySearchFunc(island.Members, x, island.Weights.Compare)
	near := func(other *space.Individual) bool { return problem.Near(x.Starts, other.Starts, island.apart) }
	if slices.ContainsFunc(island.Members[:at], near) {
		return
	}
	plans := append(append(make([]*space.Individual, 0, len(island.Members)+1), island.Members[:at]...), x)
	for _, other := range island.Members[at:] {
		if len(plans) < island.Size && !near(other) {
			plans = append(plans, other)
		}
	}
	island.Members = plans
}
