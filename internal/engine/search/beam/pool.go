package beam

import (
	"math"
	"math/bits"
	"slices"
)

// child is a node's next task, not yet made a node of its own.
type child struct {
	key uint64
	// bias is the part of the cost that only guides the search.
	cost, bias   float32
	start        int32
	parent, task int32
}

// pool chooses among the children of one level.
type pool struct {
	children, chosen []child
	grades           []uint8
	graded           []int32 // indexes into children, by grade
	slots            []int32 // open addressing; an index into chosen plus one
}

// choose returns about the width cheapest children, and of those with one key only the cheapest.
func (p *pool) choose(width int) []child {
	p.grade()
	size := 4 << bits.Len(uint(width))
	p.slots, p.chosen = slices.Grow(p.slots[:0], size)[:size], p.chosen[:0]
	clear(p.slots)
	for _, i := range p.graded {
		c := &p.children[i]
		slot := int(c.key>>32) & (size - 1)
		for p.slots[slot] != 0 && p.chosen[p.slots[slot]-1].key != c.key {
			slot = (slot + 1) & (size - 1)
		}
		if twin := p.slots[slot]; twin != 0 {
			if other := &p.chosen[twin-1]; c.cost-c.bias < other.cost-other.bias {
				*other = *c
			}
			continue
		}
		if len(p.chosen) == width {
			break
		}
		p.chosen = append(p.chosen, *c)
		p.slots[slot] = int32(len(p.chosen))
	}
	p.children = p.children[:0]
	return p.chosen
}

// grade sorts the children roughly, by the logarithm of their cost above the least.
// Counting takes no branch that depends on a cost, unlike sorting or selecting.
func (p *pool) grade() {
	n := len(p.children)
	least, most := p.children[0].cost, p.children[0].cost
	for i := range p.children {
		if cost := p.children[i].cost; cost < least {
			least = cost
		} else if cost > most {
			most = cost
		}
	}
	// Sixteen grades an octave, down from the dearest child.
	const fraction = 23 - 4
	lowest := int32(math.Float32bits(most-least)>>fraction) - math.MaxUint8
	p.grades, p.graded = slices.Grow(p.grades[:0], n)[:n], slices.Grow(p.graded[:0], n)[:n]
	var places [math.MaxUint8 + 1]int32
	for i := range p.children {
		grade := uint8(max(0, int32(math.Float32bits(p.children[i].cost-least)>>fraction)-lowest))
		p.grades[i] = grade
		places[grade]++
	}
	var place int32
	for grade, count := range places {
		places[grade], place = place, place+count
	}
	for i, grade := range p.grades {
		p.graded[places[grade]] = int32(i)
		places[grade]++
	}
}
