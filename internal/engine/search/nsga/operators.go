package nsga

import (
	"math/rand/v2"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

// operators make and vary chromosomes, and keep every order true to the links.
// Delays are stored by task, so each stays with its task wherever that moves.
type operators struct {
	problem *problem.Problem
	random  *rand.Rand
	marked  []bool // by task; all false between calls
	waiting []int  // by task
}

func newOperators(p *problem.Problem, random *rand.Rand) operators {
	return operators{problem: p, random: random, marked: make([]bool, len(p.Tasks)), waiting: make([]int, len(p.Tasks))}
}

// randomOrder draws each next task evenly from those whose predecessors are in the order.
func (o *operators) randomOrder(order []int32) {
	known := order[:0] // the chosen tasks, then the available ones
	for _, task := range o.problem.Free {
		if o.waiting[task] = len(o.problem.Preds[task]); o.waiting[task] == 0 {
			known = append(known, task)
		}
	}
	for at := range order {
		pick := at + o.random.IntN(len(known)-at)
		known[at], known[pick] = known[pick], known[at]
		for _, arc := range o.problem.Succs[known[at]] {
			if o.waiting[arc.Task]--; o.waiting[arc.Task] == 0 {
				known = append(known, arc.Task)
			}
		}
	}
}

// randomMode draws evenly among a chooser's possible modes.
func (o *operators) randomMode(task int32) problem.Mode {
	modes := o.problem.PossibleModes(task)
	return modes[o.random.IntN(len(modes))]
}

// randomDelay is from one period to the task's own duration.
func (o *operators) randomDelay(task int32) int32 {
	return 1 + o.random.Int32N(max(o.problem.Work(task), 1))
}

// crossoverPoints draws two points or, as often, one point and the end.
func (o *operators) crossoverPoints() (from, to int) {
	n := len(o.problem.Free)
	if n < 2 {
		return 0, 0
	}
	from = 1 + o.random.IntN(n-1)
	if n == 2 || o.random.IntN(2) == 0 {
		return from, n
	}
	if to = 1 + o.random.IntN(n-2); to >= from {
		return from, to + 1
	}
	return to, from
}

// cross makes child a copy of father, but for the tasks at the positions from
// up to to: those take the mother's order, delays and modes.
func (o *operators) cross(child, father, mother sgs.Genes, from, to int) {
	copy(child.Order, father.Order)
	copy(child.Delays, father.Delays)
	copy(child.Modes, father.Modes)
	for _, task := range father.Order[from:to] {
		o.marked[task] = true
	}
	for i := 0; from < to; i++ {
		if task := mother.Order[i]; o.marked[task] {
			o.marked[task] = false
			child.Order[from], child.Delays[task] = task, mother.Delays[task]
			if from++; child.Modes != nil {
				child.Modes[task] = mother.Modes[task]
			}
		}
	}
}

// mutate moves a random task past a random other one between its last
// predecessor and its first successor, switches its delay on or off, and draws its mode anew.
func (o *operators) mutate(g sgs.Genes) {
	if len(g.Order) == 0 {
		return
	}
	at := o.random.IntN(len(g.Order))
	task := g.Order[at]
	if first, last := o.window(g.Order, at); first < last {
		if reference := first + o.random.IntN(last-first); reference < at {
			copy(g.Order[reference+1:], g.Order[reference:at])
			g.Order[reference] = task
		} else {
			copy(g.Order[at:], g.Order[at+1:reference+2])
			g.Order[reference+1] = task
		}
	}
	if o.problem.PossibleModes(task) != nil {
		g.Modes[task] = o.randomMode(task)
	}
	if g.Delays[task] > 0 {
		g.Delays[task] = 0
	} else {
		g.Delays[task] = o.randomDelay(task)
	}
}

// window returns the first and last position that the task at a position may take.
func (o *operators) window(order []int32, at int) (first, last int) {
	o.markNeighbours(order[at], true)
	for first = at; first > 0 && !o.marked[order[first-1]]; {
		first--
	}
	for last = at; last+1 < len(order) && !o.marked[order[last+1]]; {
		last++
	}
	o.markNeighbours(order[at], false)
	return first, last
}

func (o *operators) markNeighbours(task int32, mark bool) {
	for _, arc := range o.problem.Preds[task] {
		o.marked[arc.Task] = mark
	}
	for _, arc := range o.problem.Succs[task] {
		o.marked[arc.Task] = mark
	}
}
