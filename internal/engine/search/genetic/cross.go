package genetic

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
)

// parent is a plan as a pass in one direction sees it.
type parent struct {
	order []int32
	// idle[i] is the time lost before order[i] starts: its start less the work before it.
	idle []float32
}

// view prepares a plan for a forward or a backward pass.
func (b *Breeder) view(p *parent, x *space.Individual, backward bool) {
	p.order = append(p.order[:0], x.Order...)
	if backward {
		b.Reverse(p.order, x.Order, x.Starts, x.Modes, b.Backward.Mirror)
	}
	p.idle = slices.Grow(p.idle[:0], len(p.order))[:len(p.order)]
	if backward {
		b.Finishes(x.Starts, x.Modes, b.Keys)
	}
	loads := b.loads
	for _, task := range b.Choosers {
		loads[task] = loads[b.Variant(task, x.Modes[task])]
	}
	var done float32
	for i, task := range p.order {
		start := x.Starts[task]
		if backward {
			start = -b.Keys[task]
		}
		p.idle[i] = float32(start) - done
		done += loads[task]
	}
}

// weigh sets each task's load: the periods it would take if it had the busy resources to itself.
func (b *Breeder) weigh(ceilings []int64) {
	if slices.Equal(b.weighed, ceilings) {
		return
	}
	b.weighed = append(b.weighed[:0], ceilings...)
	var total float64
	for r := range b.Resources {
		busy := b.Resources[r].Load / float64(max(1, ceilings[r]))
		b.resourceWeights[r] = busy * busy * busy * busy
		total += b.resourceWeights[r]
	}
	for r := range b.resourceWeights {
		b.resourceWeights[r] /= max(total, 1e-30) * float64(max(1, ceilings[r]))
	}
	for _, task := range b.Free {
		b.loads[task] = b.load(&b.Tasks[task], b.Work(task))
	}
	for _, task := range b.Choosers {
		for _, mode := range b.PossibleModes(task) {
			b.loads[b.Variant(task, mode)] = b.load(b.TaskIn(task, mode), b.WorkIn(task, mode))
		}
	}
}

func (b *Breeder) load(t *problem.Task, work int32) float32 {
	var share float64
	for _, d := range t.Demands {
		share += b.resourceWeights[d.Resource] * float64(d.Units)
	}
	return float32(share * float64(work))
}

// stretch draws a few ranges of positions and returns the one in which the mother
// loses least time compared with the father.
func (b *Breeder) stretch(father, mother *parent) (from, to int) {
	n, most := len(father.order), float32(0)
	draws := 8
	if !b.Uses(space.DenseStretches) {
		draws = 1
	}
	for i := range draws {
		// A range may hang over either end, which makes it a one-point crossover.
		length := int(float64(n) * (0.1 + 0.5*b.Rand.Float64()))
		first := b.Rand.IntN(n+length/2) - length*3/4
		first, last := min(max(first, 0), n-1), min(max(first+length, 0), n-1)
		if gain := father.idle[last] - father.idle[first] - (mother.idle[last] - mother.idle[first]); i == 0 || gain > most {
			most, from, to = gain, first, last+1
		}
	}
	return from, to
}

// cross writes an order with the mother's stretch in the father's frame.
func (b *Breeder) cross(child []int32, father, mother *parent) (from, to int) {
	from, to = b.stretch(father, mother)
	if b.Chance(0.5) {
		b.graft(child, father.order, mother.order, from, to)
	} else {
		b.splice(child, father.order, mother.order, from, to)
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
