package beam

import "math/bits"

// option is a task that may come next, with the load and the urgency of those that it would pass.
type option struct {
	at            int32
	load, urgency float32
}

func (m *model) options(n *node, o *forecast) []option {
	var next option
	found, tasks := 0, m.tasks[n.base:]
	for open := ^n.placed & (1<<min(window, len(tasks)) - 1); open != 0; open &= open - 1 {
		next.at = int32(bits.TrailingZeros64(open))
		t := &tasks[next.at]
		// Writing always and advancing by 0 or 1 spares an unpredictable branch.
		o.options[found] = next
		found += count(^n.placed<<1<<((63-next.at)&63)&t.preds == 0)
		next.load, next.urgency = next.load+t.load, next.urgency+t.urgency
	}
	return o.options[:found]
}

// expand offers the pool each task that may come next in a node.
func (s *Search) expand(parent int32, closing bool) {
	n, o := &s.nodes[parent], &s.forecast
	s.project(n, o)
	opens := n.opens()
	for _, next := range s.options(n, o) {
		t := &s.tasks[n.base+next.at]
		for from := max(opens, t.release, o.ready[next.at]); ; {
			start, span := s.earliest(o, t, from)
			within := float32(start - span.from)
			// The task's true cost replaces its estimate. It delays those that it passes, and idle time all the others.
			cost := n.cost + t.weight*float32(max(0, start+t.duration-t.due)) - t.offset - t.urgency*(o.clock+next.load) +
				t.load*next.urgency +
				(span.lost+span.idle*within)*(n.urgency-t.urgency) + span.troughs + span.trough*within +
				s.missCost*float32(max(0, start-t.latest)-max(0, t.guided-t.latest))
			bias := n.bias + s.aheadCost*t.load*float32(max(0, t.guided-start))
			key := n.hash ^ t.mark
			if closing {
				key += s.ending(n, t, start)
			}
			s.pool.children = append(s.pool.children, child{key, cost + bias, bias, start, parent, n.base + next.at})
			// The last tasks leave no trough if they finish together.
			if from = n.end() - t.duration; !closing || !s.levels() || from <= start {
				break
			}
		}
	}
}

// ending hashes what runs once a task has started. Near the end few sets are left,
// and schedules of one set have to be told apart.
func (m *model) ending(n *node, t *task, start int32) uint64 {
	hash := t.mark * uint64(start+t.duration)
	for _, h := range n.holds[:n.count] {
		if h.until > start {
			hash += m.tasks[h.position()].mark * uint64(h.until)
		}
	}
	return hash
}
