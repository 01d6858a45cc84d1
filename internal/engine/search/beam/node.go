package beam

import "math/bits"

// maxRunning is how many tasks a pass lets run at once.
const maxRunning = 14

// node is the beginning of a schedule. Its tasks were placed in the order of their
// starts, so all that bears on the rest is their set, the last start and what still runs.
type node struct {
	// The set is every position before base, and those from base on that have a bit in placed.
	placed, hash uint64
	base         int32
	// time is the last start, and step the model's step at that time.
	time, step int32
	// cost is that of the placed tasks plus an estimate for the others, less a constant.
	cost float32
	// bias is for getting ahead of the guide.
	bias float32
	// urgency is what a period's delay of the others costs.
	urgency float32
	// The first count of the holds are in force, sorted by their ends.
	count int32
	holds [maxRunning + 1]hold
}

// hold is a task that still runs or, as the complement of its position, one whose
// link keeps a successor waiting beyond its finish.
type hold struct{ until, task int32 }

func (h hold) position() int32 { return h.task ^ h.task>>31 }

// grow makes a node of a child.
func (m *model) grow(n, parent *node, c child) {
	t := &m.tasks[c.task]
	placed := parent.placed | 1<<(c.task-parent.base)
	whole := bits.TrailingZeros64(^placed)
	n.placed, n.base, n.hash = placed>>whole, parent.base+int32(whole), parent.hash^t.mark
	n.time, n.step, n.cost, n.urgency, n.count = c.start, parent.step, c.cost-c.bias, parent.urgency-t.urgency, 0
	n.bias = c.bias
	for m.steps[n.step].until <= n.time {
		n.step++
	}
	for _, h := range parent.holds[:parent.count] {
		if h.until > n.time {
			n.holds[n.count] = h
			n.count++
		}
	}
	if t.duration > 0 {
		n.add(hold{c.start + t.duration, c.task})
	}
	if t.reach > t.duration {
		n.add(hold{c.start + t.reach, ^c.task})
	}
}

func (n *node) add(h hold) {
	at := n.count
	for ; at > 0 && n.holds[at-1].until > h.until; at-- {
		n.holds[at] = n.holds[at-1]
	}
	n.holds[at] = h
	n.count++
}

// opens is the first period in which another task may start.
func (n *node) opens() int32 {
	if n.count >= maxRunning {
		return n.holds[n.count-maxRunning].until
	}
	return n.time
}

// end is when the last hold ends.
func (n *node) end() int32 {
	if n.count == 0 {
		return n.time
	}
	return n.holds[n.count-1].until
}
