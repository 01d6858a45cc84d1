package nsga

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
)

// crowding is NSGA-II's rule: a front's extremes first, then the groups
// farthest from their neighbours.
type crowding struct{ sorted []*group }

func newCrowding(pool int) *crowding { return &crowding{sorted: make([]*group, 0, pool)} }

func (*crowding) begin([][]*group) {}

func (c *crowding) take(whole, candidates []*group, n int) {
	sorted := append(c.sorted[:0], whole...)
	for k := range pareto.Objectives {
		slices.SortStableFunc(sorted, func(a, b *group) int { return cmp.Compare(a.key[k], b.key[k]) })
		first, last := sorted[0], sorted[len(sorted)-1]
		span := float64(last.key[k] - first.key[k])
		if span == 0 {
			continue
		}
		first.distance, last.distance = math.Inf(1), math.Inf(1)
		for i := 1; i < len(sorted)-1; i++ {
			sorted[i].distance += float64(sorted[i+1].key[k]-sorted[i-1].key[k]) / span
		}
	}
	slices.SortStableFunc(candidates, func(a, b *group) int { return cmp.Compare(b.distance, a.distance) })
	for _, g := range candidates[:n] {
		g.taken++
	}
}
