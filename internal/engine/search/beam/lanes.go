package beam

import (
	"cmp"
	"math"
	"math/bits"
	"slices"

	"evenkeel/internal/engine/schedule"
)

const (
	// dipBits is how finely the cost of a trough follows the use.
	dipBits = 6
	// From no use to full use, the cost of a period falls by e to the power of dipSteepness.
	dipSteepness = 8
	// dipWeight discounts troughs, some of which annealing fills. dipCap bounds the cost of one period.
	dipWeight, dipCap = 0.6, 2
)

// lanes holds the busiest resources side by side in one word.
type lanes struct {
	each []lane
	// guards has the bit above each lane, which a subtraction clears if it overdraws that lane.
	guards uint64
}

type lane struct {
	resource     int32
	ceiling      int64
	shift, width uint8
	// dips is the cost of a period, by the room left, less its coarse lowest bits.
	coarse uint8
	dips   [1 << dipBits]float32
}

// pack gives a lane to as many resources as fit.
func (ls *lanes) pack(ceilings []int64, busy []float64) {
	resources := make([]int32, len(busy))
	for r := range resources {
		resources[r] = int32(r)
	}
	slices.SortStableFunc(resources, func(a, b int32) int { return cmp.Compare(busy[b], busy[a]) })
	ls.each, ls.guards = ls.each[:0], 0
	var shift uint8
	for _, r := range resources {
		if width := uint8(bits.Len64(uint64(ceilings[r]))); busy[r] > 0 && shift+width < 64 {
			ls.each = append(ls.each, lane{resource: r, ceiling: ceilings[r], shift: shift, width: width, coarse: max(width, dipBits) - dipBits})
			ls.guards |= 1 << (shift + width)
			shift += width + 1
		}
	}
}

func (l *lane) units(t *schedule.Task) int64 {
	for _, d := range t.Demands {
		if d.Resource == l.resource {
			return d.Units
		}
	}
	return 0
}

func (ls *lanes) demand(t *schedule.Task) (word uint64) {
	for i := range ls.each {
		word |= uint64(ls.each[i].units(t)) << ls.each[i].shift
	}
	return word
}

func (ls *lanes) fits(demand, room uint64) bool {
	return ((room|ls.guards)-demand)&ls.guards == ls.guards
}

func (ls *lanes) dip(room uint64) (cost float32) {
	for i := range ls.each {
		l := &ls.each[i]
		cost += l.dips[room>>l.shift&(1<<l.width-1)>>l.coarse%(1<<dipBits)]
	}
	return cost
}

// priceDips sets what a period costs at each level of use, and returns the guide's costs.
// The lowest use is taken as a soft minimum over the guide's periods, and a period
// costs what it takes off that: the fewer deep troughs are left, the dearer is each.
func (ls *lanes) priceDips(g *guide, weight float64) curve {
	costs := make([]float64, len(g.edges))
	for i := range ls.each {
		l := &ls.each[i]
		slope := dipSteepness / float64(l.ceiling)
		depths := g.running(func(task int32) float64 { return float64(l.units(&g.problem.Tasks[task])) })
		for k, use := range depths {
			depths[k] = math.Exp(-slope * use)
		}
		total, worth := g.curve(depths).total(), weight*float64(g.problem.Resources[l.resource].Cost)/slope
		cost := func(depth float64) float64 { return worth * min(dipWeight*depth/total, dipCap) }
		for room := range l.dips {
			l.dips[room] = float32(cost(math.Exp(-slope * float64(max(0, l.ceiling-int64(room)<<l.coarse)))))
		}
		for k, depth := range depths {
			costs[k] += cost(depth)
		}
	}
	return g.curve(costs)
}
