package beam

import "math/bits"

const (
	// maxSets bounds a node's children. From half as many on, a task starts wherever it fits.
	maxSets = 64
	// Few tasks can end a project without a trough, and they fit well anywhere. So the
	// guide's last reservedTasks wait until no more than reserveLead others are left.
	reservedTasks, reserveLead = 10, 6
	// Among the last closingTasks few sets are left, and the schedules of one set have to be told apart.
	closingTasks = 20
)

// set is some tasks that can start together, with the node as it would then be.
type set struct {
	room, started uint64
	// next is when something ends next, and pressed counts the waiting tasks that endanger a target.
	next, pressed        int32
	cost, share, urgency float32
}

// expand offers the pools each set of tasks that can start in a node. A task that was left
// waiting although it had room may not: it would better have started then.
func (s *Search) expand(n *node, index int32, waiting, waitingRoom uint64) {
	step, none := &s.steps[n.step], &s.sets[0]
	room, next, share := step.room, step.until, float32(0)
	// clock is when the machine will have worked off the placed tasks, counted from now.
	clock, linked := float32(n.time-s.now), uint64(0)
	for _, h := range n.holds[:n.count] {
		c := &s.claims[h.claim]
		room, share, next = room-c.demand, share+c.share, min(next, h.until)
		clock += c.share * float32(h.until-n.time)
		linked |= c.successors << max(0, c.position-n.base) >> max(0, n.base-c.position)
	}
	open := ^n.placed
	if left := uint(len(s.tasks) - int(n.base)); left < 64 {
		if open &= 1<<left - 1; open == 0 && n.count == 0 {
			if n.cost < s.least {
				s.best, s.least = n.past, n.cost
			}
			return
		}
	}
	octets, tasks := (*[64 / octet]subsets)(s.subsets[n.base/octet:]), s.tasks[n.base:]
	var before [64 / octet]burden
	var sum burden
	for i := range octets {
		subset := &octets[i][uint8(open>>(i*octet))]
		before[i], sum = sum, burden{sum.load + subset.load, sum.urgency + subset.urgency}
		linked |= subset.successors << (i * octet)
	}
	if last := len(s.tasks) - reservedTasks - int(n.base); last < 64 && s.levelling() && bits.OnesCount64(open&(1<<max(0, last)-1)) > reserveLead {
		linked |= ^uint64(0) << last
	}
	n.eligible, n.room = open&^linked, room
	var fitting, fitted uint64
	pressed := 0
	for left := n.eligible; left != 0; left &= left - 1 {
		t, bit := &tasks[bits.TrailingZeros64(left)], left&-left
		if t.release > n.time {
			n.eligible &^= bit
			continue
		}
		fitting |= bit & -uint64(count(s.fits(t.demand, room)))
		fitted |= bit & -uint64(count(s.fits(t.demand, waitingRoom)))
		pressed += count(t.latest <= n.time)
	}
	none.room, none.started, none.next, none.cost, none.share, none.urgency, none.pressed = room, 0, next, n.cost, share, n.urgency, int32(pressed)
	size := 1
	for left := fitting &^ (waiting & fitted); left != 0; left &= left - 1 {
		at, bit := uint(bits.TrailingZeros64(left))%64, left&-left
		t, passed, near := &tasks[at], before[at/octet], &octets[at/octet][uint8(open&(bit-1)>>(at&^(octet-1)))]
		// The task's true cost replaces its estimate, and it delays those that it passes.
		cost := t.weight*float32(max(0, n.time-t.late)) - t.offset - t.urgency*(clock+passed.load+near.load) + t.load*(passed.urgency+near.urgency-n.urgency)
		size = s.join(n, t, bit, cost+missWeight*s.urgency*float32(max(0, n.time-t.latest)), size)
	}
	s.tried += size
	s.offer(n, index, size)
}

// join adds a task to each of so many sets in which it has room, and returns how many there are then.
func (s *Search) join(n *node, t *task, bit uint64, cost float32, size int) int {
	ends, eased := n.time+t.shortest, int32(count(t.latest <= n.time))
	forced, drops := size > maxSets/2 || t.share == 0, n.time+t.duration > s.steps[n.step].drop
	for i := range size {
		old, with := &s.sets[i%maxSets], &s.sets[size%maxSets]
		fits := s.fits(t.demand, old.room)
		if drops {
			fits = fits && s.fitsLater(n, old.started|bit)
		}
		if !forced {
			size += count(fits)
		} else if with = old; !fits {
			continue
		}
		with.room, with.started, with.next, with.cost = old.room-t.demand, old.started|bit, min(old.next, ends), old.cost+cost+t.load*old.urgency
		with.share, with.urgency, with.pressed = old.share+t.share, old.urgency-t.urgency, old.pressed-eased
	}
	return size
}

// offer takes each set to the time at which something ends, and puts it in that layer's pool.
func (s *Search) offer(n *node, index int32, size int) {
	supply, missCost, layersPerTick := s.steps[n.step].supply, missWeight*s.urgency, layersPerTask/s.duration
	for i := range size {
		c := &s.sets[i%maxSets]
		// Idle time delays all the tasks that are left.
		rate := (supply-c.share)*c.urgency + missCost*float32(c.pressed)
		if s.levelling() {
			rate += s.troughCost(c.room)
		}
		cost := c.cost + rate*float32(c.next-n.time)
		layer := min(max(int32(float32(c.next-s.now)*layersPerTick), s.layer+1), s.layer+ring-1)
		if p := &s.pools[uint32(layer)%ring]; cost < p.cutoff && c.next < never {
			placed := n.placed | c.started
			whole := wholeOctets(placed)
			key := placed>>whole ^ placed>>whole>>32 + uint64(int(n.base)+whole)*0xc2b2ae3d27d4eb4f
			if int(n.base)+whole+closingTasks >= len(s.tasks) {
				key = key*0x9e3779b97f4a7c15 + c.room + uint64(c.next)<<32
			}
			if cost < p.least {
				p.least, p.cutoff = cost, min(p.cutoff, cost+s.spread)
			}
			p.children = append(p.children, child{})
			added := &p.children[len(p.children)-1]
			added.started, added.key, added.cost, added.time, added.parent = c.started, uint32(key*0x9e3779b97f4a7c15>>32), cost, c.next, index
		}
	}
}

// fitsLater reports whether some tasks that start in a node have room when capacities fall.
func (m *model) fitsLater(n *node, started uint64) bool {
	for _, step := range m.steps[n.step+1:] {
		room, runs := step.room|m.guards, false
		take := func(demand uint64, until int32) {
			if until > step.from && room&m.guards == m.guards {
				room -= demand
			}
		}
		for _, h := range n.holds[:n.count] {
			take(m.claims[h.claim].demand, h.until)
		}
		for left := started; left != 0; left &= left - 1 {
			t := &m.tasks[int(n.base)+bits.TrailingZeros64(left)]
			take(t.demand, n.time+t.duration)
			runs = runs || n.time+t.duration > step.from
		}
		if !runs || room&m.guards != m.guards {
			return !runs
		}
	}
	return true
}
