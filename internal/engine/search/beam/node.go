package beam

import "math/bits"

// maxHolds is how many holds a node may have, which bounds how many tasks run at once.
const maxHolds = 15

// node is the beginning of a schedule, up to a time at which something ends.
// All that bears on the rest is the set of its tasks and what still runs.
type node struct {
	// The set is every position before base, and those from base on that have a bit in placed. base is a whole number of octets.
	placed uint64
	// eligible has the tasks that their links allow to start, and room is what the running ones leave.
	eligible, room uint64
	base           int32
	// step is the model's step at the time.
	time, step int32
	// past is the index of its last decision in the history.
	past int32
	// cost is that of the placed tasks plus an estimate for the others, less a constant.
	cost float32
	// urgency is what a period's delay of the others costs.
	urgency float32
	count   int32
	holds   [maxHolds + 1]hold
}

// hold is a claim that is in force until some time.
type hold struct{ until, claim int32 }

// wholeOctets is how far a node's base moves on, given its placed tasks.
func wholeOctets(placed uint64) int { return bits.TrailingZeros64(^placed) &^ (octet - 1) }

// grow makes a node of a child. It returns the tasks that were left waiting in the parent, and the room that they had there.
func (m *model) grow(n, parent *node, c *child) (waiting, room uint64) {
	placed := parent.placed | c.started
	whole := wholeOctets(placed)
	n.placed, n.base, n.time, n.step = placed>>whole, parent.base+int32(whole), c.time, parent.step
	n.cost, n.urgency, room = c.cost, parent.urgency, parent.room
	for m.steps[n.step].until <= n.time {
		n.step++
	}
	kept := 0
	for _, h := range parent.holds[:parent.count] {
		// Writing always and advancing by 0 or 1 spares an unpredictable branch.
		n.holds[kept&maxHolds] = h
		kept += count(h.until > n.time)
	}
	for started := c.started; started != 0; started &= started - 1 {
		t := &m.tasks[int(parent.base)+bits.TrailingZeros64(started)]
		n.urgency, room = n.urgency-t.urgency, room-t.demand
		for i := t.firstClaim; i < t.endClaim; i++ {
			h := hold{parent.time + m.claims[i].length, i}
			n.holds[kept&maxHolds] = h
			kept += count(h.until > n.time)
		}
	}
	if n.count = int32(kept); kept == 0 || n.step != parent.step {
		return 0, 0
	}
	return parent.eligible >> whole, room
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
