package beam

const (
	// window is how far a task may be behind the first of the guide's that a node lacks, and still come next.
	window = 24
	// stepsAhead is how many changes of capacity a node looks at.
	stepsAhead = 16
)

// forecast is a node's future if no task were added, which all its children start from.
type forecast struct {
	spans [maxRunning + 2 + stepsAhead]span
	// From the span steady on, room only grows. The span last never ends.
	steady, last int
	// clock is when the machine will have worked off the placed tasks, counted from now.
	clock float32
	// ready is what the links of the holds allow, by position from the node's base.
	ready   [window]int32
	options [window]option
}

// span is a stretch of time in which nothing changes.
type span struct {
	from, until int32
	room        uint64
	// idle is the share of the machine that goes unused and trough the cost of a period's
	// troughs. lost and troughs are their sums over the spans before.
	idle, trough, lost, troughs float32
}

func (m *model) project(n *node, o *forecast) {
	var used uint64
	var share, lost, troughs float32
	o.clock, o.steady, o.ready = float32(n.time-m.problem.Now), 0, [window]int32{}
	holds := n.holds[:n.count]
	for _, h := range holds {
		t := &m.tasks[h.position()]
		start := h.until - t.reach
		if h.task >= 0 {
			start, used, share = h.until-t.duration, used+t.demand, share+t.share
			o.clock += t.share * float32(h.until-n.time)
		}
		for _, arc := range t.succs {
			if at := uint32(arc.position - n.base); at < window {
				o.ready[at] = max(o.ready[at], start+arc.gap)
			}
		}
	}
	from, at := n.time, int(n.step)
	for o.last = 0; ; o.last++ {
		step, next := &m.steps[at], &o.spans[o.last]
		*next = span{from: from, until: step.until, room: step.room - used, idle: step.supply - share, lost: lost, troughs: troughs}
		if m.levels() {
			next.trough = m.troughCost(next.room)
		}
		if len(holds) > 0 {
			next.until = min(next.until, holds[0].until)
		}
		if next.until == never {
			return
		}
		periods := float32(next.until - from)
		from, lost, troughs = next.until, lost+next.idle*periods, troughs+next.trough*periods
		for ; len(holds) > 0 && holds[0].until == from; holds = holds[1:] {
			if holds[0].task >= 0 {
				t := &m.tasks[holds[0].task]
				used, share = used-t.demand, share-t.share
			}
		}
		if step.until == from {
			if at, o.steady = at+1, o.last+1; at >= int(n.step)+stepsAhead {
				at = len(m.steps) - 1
			}
		}
	}
}

// at returns the index of the span in which a period lies.
func (o *forecast) at(period int32) (i int) {
	for o.spans[i].until <= period {
		i++
	}
	return i
}

// earliest returns a task's first start from a period on, and the span in which that lies.
func (m *model) earliest(o *forecast, t *task, start int32) (int32, *span) {
	if o.steady == 0 {
		// Counting the spans that will not do spares the branches of a search.
		first := 0
		for i := range o.spans[:o.last] {
			first += count(!m.fits(t.demand, o.spans[i].room)) | count(o.spans[i].until <= start)
		}
		return max(start, o.spans[first].from), &o.spans[first]
	}
	first := o.at(start)
	for i := first; ; i++ {
		if span := &o.spans[i]; !m.fits(t.demand, span.room) {
			start, first = span.until, i+1
		} else if i >= o.steady || span.until >= start+t.duration {
			return start, &o.spans[first]
		}
	}
}

func count(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
