package beam

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"evenkeel/internal/engine/problem"
)

const (
	// troughBits is how finely the cost of a trough follows the use.
	troughBits = 6
	// From no use to full use, the cost of a period falls by e to the power of dipSteepness.
	troughSteepness = 8
	// troughWeight discounts troughs, some of which annealing fills. dipCap bounds the cost of one period.
	troughWeight, troughCap = 0.6, 2
)

// packing holds the busiest resources side by side in one word.
type packing struct {
	each []field
	// guards has the bit above each field, which a subtraction clears if it overdraws that field.
	guards uint64
}

type field struct {
	resource     int32
	ceiling      int64
	shift, width uint8
	// troughCosts is the cost of a period, by the room left, less its coarse lowest bits.
	coarse      uint8
	troughCosts [1 << troughBits]float32
}

// pack gives a field to as many resources as fit.
func (pk *packing) pack(ceilings []int64, busy []float64) {
	resources := make([]int32, len(busy))
	for r := range resources {
		resources[r] = int32(r)
	}
	slices.SortStableFunc(resources, func(a, b int32) int { return cmp.Compare(busy[b], busy[a]) })
	pk.each, pk.guards = pk.each[:0], 0
	var shift uint8
	for _, r := range resources {
		if width := uint8(bits.Len64(uint64(ceilings[r]))); busy[r] > 0 && shift+width < 64 {
			pk.each = append(pk.each, field{resource: r, ceiling: ceilings[r], shift: shift, width: width, coarse: max(width, troughBits) - troughBits})
			pk.guards |= 1 << (shift + width)
			shift += width + 1
		}
	}
}

func (pk *packing) demand(t *problem.Task) (word uint64) {
	for i := range pk.each {
		word |= uint64(t.Units(pk.each[i].resource)) << pk.each[i].shift
	}
	return word
}

func (pk *packing) fits(demand, room uint64) bool {
	return ((room|pk.guards)-demand)&pk.guards == pk.guards
}

func (pk *packing) troughCost(room uint64) (cost float32) {
	for i := range pk.each {
		f := &pk.each[i]
		cost += f.troughCosts[room>>f.shift&(1<<f.width-1)>>f.coarse%(1<<troughBits)]
	}
	return cost
}

// weighTroughs sets what a period costs at each level of use, and returns the guide's costs.
// The lowest use is taken as a soft minimum over the guide's periods, and a period
// costs what it takes off that: the fewer deep troughs are left, the dearer is each.
func (pk *packing) weighTroughs(g *guide, weight float64) curve {
	costs := make([]float64, len(g.edges))
	for i := range pk.each {
		f := &pk.each[i]
		slope := troughSteepness / float64(f.ceiling)
		depths := g.running(func(task int32) float64 { return float64(g.problem.Tasks[task].Units(f.resource)) })
		for k, use := range depths {
			depths[k] = math.Exp(-slope * use)
		}
		total, worth := g.curve(depths).total(), weight*float64(g.problem.Resources[f.resource].Cost)/slope
		cost := func(depth float64) float64 { return worth * min(troughWeight*depth/total, troughCap) }
		for room := range f.troughCosts {
			f.troughCosts[room] = float32(cost(math.Exp(-slope * float64(max(0, f.ceiling-int64(room)<<f.coarse)))))
		}
		for k, depth := range depths {
			costs[k] += cost(depth)
		}
	}
	return g.curve(costs)
}
