package genetic

import "evenkeel/internal/engine/search/space"

// view writes a plan's order as a pass in one direction sees it.
func (b *Breeder) view(order []int32, x *space.Individual, backward bool) []int32 {
	if order = append(order[:0], x.Order...); backward {
		b.Reverse(order, x.Order, x.Starts, x.Modes, b.Backward.Mirror)
	}
	return order
}

// cross writes an order with a stretch of the mother's in the father's frame. The
// stretch may hang over either end, which makes it a one-point crossover.
func (b *Breeder) cross(child, father, mother []int32) (from, to int) {
	n := len(father)
	length := int(float64(n) * (0.1 + 0.5*b.Rand.Float64()))
	first := b.Rand.IntN(n+length/2) - length*3/4
	if from, to = min(max(first, 0), n-1), min(max(first+length, 0), n-1)+1; b.Chance(0.5) {
		b.graft(child, father, mother, from, to)
	} else {
		b.splice(child, father, mother, from, to)
	}
	return from, to
}

// splice keeps the father's beginning, goes on with the mother's first tasks that
// are left, and ends in the father's order.
func (b *Breeder) splice(child, father, mother []int32, from, to int) {
	left := b.Keys
	for _, task := range father[from:] {
		left[task] = 1
	}
	for _, task := range father[:from] {
		left[task] = 0
	}
	at := copy(child, father[:from])
	// Writing always and advancing by 0 or 1 spares an unpredictable branch.
	for i := 0; at < to; i++ {
		task := mother[i]
		child[at] = task
		at, left[task] = at+int(left[task]), 0
	}
	for i := from; at < len(child); i++ {
		child[at] = father[i]
		at += int(left[father[i]])
	}
}

// graft keeps the mother's stretch whole, and sorts what she has on each side as the father does.
func (b *Breeder) graft(child, father, mother []int32, from, to int) {
	side, next := b.Keys, [3]int{0, from, to}
	for part, tasks := range [3][]int32{mother[:from], mother[from:to], mother[to:]} {
		for _, task := range tasks {
			side[task] = int32(part)
		}
	}
	for _, task := range father {
		child[next[side[task]]] = task
		next[side[task]]++
	}
	copy(child[from:to], mother[from:to])
}
