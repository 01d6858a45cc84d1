package beam

import (
	"math"
	"math/bits"
	"slices"
)

// child is a node's next set of tasks, not yet made a node of its own.
type child struct {
	started uint64
	key     uint32
	cost    float32
	// time is when something ends next, and parent counts through the ring of layers.
	time, parent int32
}

// pool gathers the children of one layer. Those that cost as much as cutoff have no chance.
type pool struct {
	children      []child
	least, cutoff float32
}

func (p *pool) empty() {
	p.children, p.least, p.cutoff = p.children[:0], math.MaxFloat32, math.MaxFloat32
}

// chooser is room for choosing among children.
type chooser struct {
	chosen []child
	graded []int32 // indexes into children, by grade
	slots  []int32 // open addressing; an index into chosen plus one
}

// choose leaves in a pool about the width cheapest children, and of those with one key only the cheapest.
func (p *chooser) choose(pool *pool, width int) {
	p.grade(pool)
	size := 4 << bits.Len(uint(width))
	p.slots, p.chosen = slices.Grow(p.slots[:0], size)[:size], p.chosen[:0]
	clear(p.slots)
	for _, i := range p.graded {
		c := &pool.children[i]
		if c.cost > pool.cutoff {
			continue
		}
		slot := int(c.key>>8) & (size - 1)
		for p.slots[slot] != 0 && p.chosen[p.slots[slot]-1].key != c.key {
			slot = (slot + 1) & (size - 1)
		}
		if twin := p.slots[slot]; twin != 0 {
			if other := &p.chosen[twin-1]; c.cost < other.cost {
				*other = *c
			}
			continue
		}
		if len(p.chosen) == width {
			pool.cutoff = c.cost
			break
		}
		p.chosen = append(p.chosen, *c)
		p.slots[slot] = int32(len(p.chosen))
	}
	pool.children, p.chosen = p.chosen, pool.children
}

// grade sorts a pool's children roughly by cost. Counting takes no branch that depends on a cost, unlike sorting or selecting.
func (p *chooser) grade(pool *pool) {
	const grades = 128
	scale := (grades - 2) / max(pool.cutoff-pool.least, 1e-30)
	grade := func(i int) int { return min(int((pool.children[i].cost-pool.least)*scale), grades-1) & (grades - 1) }
	var places [grades]int32
	for i := range pool.children {
		places[grade(i)]++
	}
	var place int32
	for grade, count := range places {
		places[grade], place = place, place+count
	}
	p.graded = slices.Grow(p.graded[:0], len(pool.children))[:len(pool.children)]
	for i := range pool.children {
		at := &places[grade(i)]
		p.graded[*at] = int32(i)
		*at++
	}
}
