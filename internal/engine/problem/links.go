package problem

import (
	"cmp"
	"slices"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// link joins two free tasks, in ticks.
type link struct {
	from, to             int32
	fromFinish, toFinish bool
	lag                  int32
	calendar             *worktime.Set
	direct               bool // it asks for no more than a finish plus its lag
}

// orderOnly is the lag of a link that holds nothing back, but passes on that its predecessor is blocked.
const orderOnly = -1 << 29

// after is the earliest start of the successor, in its working time or not.
func (p *Problem) after(l *link, start int32) int32 {
	if l.fromFinish {
		start = p.Finish(l.from, start)
	}
	return p.afterEnd(l, start)
}

// afterEnd is after, given the end of the predecessor that the link counts from.
func (p *Problem) afterEnd(l *link, from int32) int32 {
	if l.lag == orderOnly {
		return orderOnly
	}
	end := int(from) + int(l.lag)
	if l.calendar != nil {
		end = l.calendar.Reach(l.calendar.Before(int(from)) + int(l.lag))
	}
	if t := &p.Tasks[l.to]; l.toFinish {
		end = p.startToReach(t.Working, int(t.work), end)
	}
	return int32(min(end, worktime.Never))
}

// before is the latest start of the predecessor.
func (p *Problem) before(l *link, start int32) int32 {
	if l.lag == orderOnly {
		return worktime.Never
	}
	end := int(start)
	if l.toFinish {
		end = p.lastMet(p.Tasks[l.to].Working, int(p.Work(l.to)), int(p.Finish(l.to, start)))
	}
	if end = l.calendar.Period(l.calendar.Before(end) - int(l.lag)); l.fromFinish {
		return p.StartFor(l.from, int32(end))
	}
	return int32(end)
}

// startToReach is the earliest start of work whose finish must meet a time. In a timed
// project it does so too if no working time lies between the two.
func (p *Problem) startToReach(working *worktime.Set, work, finish int) int {
	switch {
	case work == 0:
		return finish
	case p.timed:
		return working.Start(finish, work)
	}
	return working.Period(working.Before(finish-1) + 1 - work)
}

// lastMet is the latest time that a finish meets.
func (p *Problem) lastMet(working *worktime.Set, work, finish int) int {
	if p.timed && work > 0 {
		return working.First(finish)
	}
	return finish
}

// leads reports whether an arc's successor may start before its predecessor.
func (p *Problem) leads(arc Arc) bool {
	if p.constantGaps {
		return arc.gap < 0
	}
	l := &p.links[arc.gap]
	return l.lag < 0 || l.toFinish && (p.Work(l.to) > 0 || l.calendar != nil) || p.Tasks[l.to].earliestOf
}

// linkFreeTasks builds the arcs, and sets aside the modes and the tasks that fit nowhere even alone.
func (c timeCompiler) linkFreeTasks(order []int32) {
	bookings, heads, ends := NewBookings(c.Problem), slices.Repeat([]int32{Blocked}, len(c.Tasks)), make([]int32, len(c.Tasks))
	for _, task := range order {
		if c.Tasks[task].State != Free {
			continue
		}
		first := len(c.links)
		c.addArcs(task)
		// impossible finds the head of the task in its present mode.
		impossible := func(t *Task) bool {
			if t.Head = c.ReadyAfter(task, heads, ends); t.Head != Blocked {
				t.Head = bookings.Earliest(task, t.Head)
			}
			if t.Head == Blocked {
				return true
			}
			if heads[task] == Blocked {
				heads[task], ends[task] = t.Head, t.finish(t.Head)
			}
			heads[task], ends[task] = min(heads[task], t.Head), min(ends[task], t.finish(t.Head))
			c.Scarce = c.Scarce || c.mayLackRoom(task)
			return false
		}
		if c.PossibleModes(task) == nil {
			impossible(&c.Tasks[task])
		} else if c.possible[task] = slices.DeleteFunc(c.possible[task], func(mode Mode) bool {
			c.Switch(task, mode)
			return impossible(c.TaskIn(task, mode))
		}); heads[task] == Blocked {
			c.Switch(task, 0)
			c.possible[task], c.Variants[task] = nil, task
		} else {
			c.Switch(task, c.possible[task][0])
			c.Choosers = append(c.Choosers, task)
		}
		if heads[task] == Blocked {
			c.Tasks[task].State, c.Preds[task], c.links = Unplannable, nil, c.links[:first]
		} else {
			c.Free = append(c.Free, task)
		}
	}
	if c.Choosers == nil {
		c.Modes, c.variants = nil, nil
	}
	c.rigid = !c.linksVary && !slices.ContainsFunc(c.links, func(l link) bool { return l.calendar != nil }) &&
		!slices.ContainsFunc(c.Resources, func(r Resource) bool { return r.Working != nil })
	for t := range c.allVariants {
		c.rigid = c.rigid && (t.State != Free || t.Working == nil && !t.earliestOf)
	}
	c.constantGaps = c.rigid && !c.HasModes()
	for _, task := range c.Free {
		if c.constantGaps {
			c.Preds[task] = c.asGaps(c.Preds[task])
		}
		for _, arc := range c.Preds[task] {
			c.Succs[arc.Task] = append(c.Succs[arc.Task], Arc{task, arc.gap})
		}
	}
	if c.constantGaps {
		c.links = nil
	}
}

// addArcs gives a free task its arcs. A mode's calendar can change their lags, but not which there are.
func (c timeCompiler) addArcs(task int32) {
	first := len(c.links)
	c.links = c.appendLinks(c.links, task, c.nodes[task])
	for i, l := range c.links[first:] {
		c.Preds[task] = append(c.Preds[task], Arc{l.from, int32(first + i)})
	}
	own := func(mode Mode) []link { return c.appendLinks(nil, task, c.variant(task, mode).node) }
	if modes := c.PossibleModes(task); slices.ContainsFunc(modes, func(mode Mode) bool { return !slices.Equal(own(mode), c.links[first:]) }) {
		for _, mode := range modes {
			c.variant(task, mode).links, c.linksVary = own(mode), true
		}
	}
}

func (c timeCompiler) appendLinks(links []link, task int32, n *node) []link {
	for _, stated := range n.after {
		if l, binds := c.link(stated, task); binds {
			links = append(links, l)
		}
	}
	return links
}

// link restates a link into a free task, unless its release holds all that the link asks.
func (c timeCompiler) link(stated project.Link, task int32) (l link, binds bool) {
	l = link{from: int32(stated.Task), to: task, fromFinish: stated.Type.FromFinish(), toFinish: stated.Type.ToFinish()}
	switch n := c.nodes[task]; {
	case c.Tasks[l.from].State.Fixed():
		return l, false
	case c.fromFact(stated) || n.role == summaryStart && n.begun(c.Model.Now):
		l.lag = orderOnly
		return l, c.nodes[l.from].mayBlock
	case stated.Calendar != nil:
		l.calendar = c.inTicks(stated.Calendar)
	}
	l.lag, l.direct = int32(stated.Lag)/c.Grain(), l.fromFinish && !l.toFinish && l.calendar == nil
	return l, true
}

// asGaps reduces a task's arcs to the largest constant gap from each predecessor.
func (p *Problem) asGaps(arcs []Arc) []Arc {
	for i, arc := range arcs {
		arcs[i].gap = p.after(&p.links[arc.gap], 0)
	}
	slices.SortFunc(arcs, func(a, b Arc) int { return cmp.Or(cmp.Compare(a.Task, b.Task), cmp.Compare(b.gap, a.gap)) })
	return slices.CompactFunc(arcs, func(a, b Arc) bool { return a.Task == b.Task })
}

// mayLackRoom reports whether a task asks for more than a resource has outside its windows, or for time that runs out.
func (p *Problem) mayLackRoom(task int32) bool {
	return !p.Tasks[task].Working.Endless() ||
		slices.ContainsFunc(p.nodes[task].after, func(link project.Link) bool { return !link.Calendar.Endless() }) ||
		slices.ContainsFunc(p.Tasks[task].Demands, func(d Demand) bool {
			steps := p.Resources[d.Resource].Steps
			return d.Units > steps[len(steps)-1].Capacity
		})
}
