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
	// From no use to full use, the cost of a period falls by e to the power of troughSteepness.
	troughSteepness = 12
	// troughWeight scales the costs of troughs, and troughCap bounds that of one period.
	troughWeight, troughCap = 1.2, 2
)

// The lowest field counts holds.
const oneHold = 1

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
	pk.each, pk.guards = pk.each[:0], maxHolds+1
	shift := uint8(bits.Len64(pk.guards))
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

// weighTroughs sets what a period costs at each level of use. The lowest use is taken as a soft minimum
// over the guide's periods, and a period costs what it takes off that: the fewer deep troughs are left, the dearer is each.
func (pk *packing) weighTroughs(g *guide, weight float64) {
	for i := range pk.each {
		f := &pk.each[i]
		slope := troughSteepness / float64(max(1, f.ceiling))
		depths := g.running(func(task int32) float64 { return float64(g.Tasks[task].Units(f.resource)) })
		for k, use := range depths {
			depths[k] = math.Exp(-slope * use)
		}
		total, worth := g.curve(depths).total(), weight*float64(g.Resources[f.resource].Cost)/slope
		for room := range f.troughCosts {
			depth := math.Exp(-slope * float64(max(0, f.ceiling-int64(room)<<f.coarse)))
			f.troughCosts[room] = float32(worth * min(troughWeight*depth/total, troughCap))
		}
	}
}
