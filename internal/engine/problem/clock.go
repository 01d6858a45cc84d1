package problem

import (
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// Times are a schedule on the clock: a span for each task and junction, from Blocked for one that
// has none. That of a paused task begins where it resumes.
type Times []worktime.Span

// Starts returns those of the first so many tasks.
func (t Times) Starts(tasks int) []int32 {
	starts := make([]int32, tasks)
	for task := range starts {
		starts[task] = int32(t[task].From)
	}
	return starts
}

// Times puts a solution on the clock.
func (p *Problem) Times(s Solution) Times {
	p = p.In(s.Modes)
	times := make(Times, len(p.Tasks))
	for task := range times {
		if times[task] = p.nodes[task].span; s.Starts[task] == Blocked {
			times[task] = worktime.Span{From: int(Blocked), To: int(Blocked)}
		}
	}
	for _, task := range p.Free {
		if start := s.Starts[task]; start != Blocked && p.Work(task) > 0 {
			times[task] = p.SpanAt(task, start)
		} else if start != Blocked {
			at := p.instant(task, s, func(before int32) int { return times[before].From })
			times[task] = worktime.Span{From: at, To: at}
		}
	}
	return times
}

// SpanAt is the time on the clock of a free task that is no milestone.
func (p *Problem) SpanAt(task, start int32) worktime.Span {
	return worktime.Span{From: p.Begin(start), To: p.End(p.Finish(task, start))}
}

// instant places a free milestone or junction within its boundary: as early as its release and the
// predecessors in the same time off allow. startOf gives the instants of those that take no time.
func (p *Problem) instant(task int32, s Solution, startOf func(int32) int) int {
	n, start := p.nodes[task], s.Starts[task]
	if !p.timed || n.source.AtWork {
		return p.Begin(start)
	}
	at, earliestOf := max(p.End(start), n.release), p.Tasks[task].earliestOf
	if earliestOf {
		if at = p.Begin(start); n.began != project.Unset {
			at = min(at, n.began)
		}
	}
	if int(task) < len(s.Instants) && p.Tick(int(s.Instants[task])) == start {
		at = max(at, min(int(s.Instants[task]), p.Begin(start)))
	}
	for _, link := range n.after {
		before := int32(link.Task)
		if s.Starts[before] != start || p.Tasks[before].State != Free || link.Lag != 0 || link.Calendar != nil || p.fromFact(link) {
			continue
		}
		switch {
		case earliestOf && p.Work(before) == 0:
			at = min(at, startOf(before))
		case p.Work(before) == 0:
			at = max(at, startOf(before))
		case !earliestOf && !link.Type.FromFinish():
			at = p.Begin(start)
		}
	}
	return at
}

// StartsAt turns the free tasks' starts on the clock into ticks, and adds those of fixed tasks and junctions.
func (p *Problem) StartsAt(clock []int32) []int32 {
	starts := p.NewStarts()
	for _, task := range p.Free {
		if task >= p.FirstJunction {
			starts[task] = p.Ready(task, starts)
		} else if clock[task] != Blocked {
			starts[task] = p.Tick(int(clock[task]))
		}
	}
	return starts
}

// counted is the end of a predecessor's span from which a link counts.
func (p *Problem) counted(link project.Link, before worktime.Span) int {
	switch {
	case link.Type.FromFinish():
		return before.To
	case p.Tasks[link.Task].State == Free && p.fromFact(link):
		return p.nodes[link.Task].began
	}
	return before.From
}

// demanded is the earliest that a link lets its end of the successor be.
func (p *Problem) demanded(link project.Link, before worktime.Span) int {
	return max(0, link.Calendar.Reach(link.Calendar.Before(p.counted(link, before))+link.Lag))
}

func (p *Problem) required(link project.Link, n *node, before worktime.Span) int {
	if link.Type.ToFinish() {
		return p.startToReach(n.working, n.work, p.demanded(link, before))
	}
	return p.demanded(link, before)
}

// Required is the earliest start on the clock that one of its links leaves a free task, in its working time or not.
func (p *Problem) Required(link project.Link, before worktime.Span, task int32) int {
	return p.required(link, p.nodes[task], before)
}

// Shortfall is how much later a task at a span would have to be to keep one of its links.
func (p *Problem) Shortfall(link project.Link, before worktime.Span, task int32, span worktime.Span) int {
	n, demanded := p.nodes[task], p.demanded(link, before)
	if !link.Type.ToFinish() {
		return max(0, demanded-span.From)
	}
	if demanded <= p.lastMet(n.working, n.work, span.To) {
		return 0
	}
	return demanded - span.To
}

// Allows returns the latest start and finish of a predecessor with which a task at a span keeps one of its links.
func (p *Problem) Allows(link project.Link, task int32, span worktime.Span) worktime.Span {
	end := span.From
	if n := p.nodes[task]; link.Type.ToFinish() {
		end = p.lastMet(n.working, n.work, span.To)
	}
	end = link.Calendar.Period(link.Calendar.Before(end) - link.Lag)
	switch {
	case link.Type.FromFinish():
		return worktime.Span{From: worktime.Never, To: end}
	case p.Tasks[link.Task].State == Running && link.Task < int(p.FirstJunction) || p.fromFact(link): // that start is past
		end = worktime.Never
	}
	return worktime.Span{From: end, To: worktime.Never}
}

// LatestIn is the last tick at which a task may start, given its latest start and finish on the clock.
func (p *Problem) LatestIn(task int32, limits worktime.Span) int32 {
	t := &p.Tasks[task]
	if !p.nodes[task].source.AtWork {
		return p.endsBy(min(limits.From, limits.To))
	}
	start := min(p.beginsBy(limits.From), p.StartFor(task, p.endsBy(limits.To)))
	if t.work == 0 {
		start = p.beginsBy(min(limits.From, limits.To))
	}
	return p.LastWorking(task, start)
}

// FirstOf returns, for the junction that is the first of some starts, when that is at the latest.
func (p *Problem) FirstOf(task int32) (latest int, is bool) {
	n := p.nodes[task]
	if n.began == project.Unset {
		return worktime.Never, n.role == summaryStart
	}
	return n.began, n.role == summaryStart
}

// Agrees reports whether now and the progress of a task leave it the span that it had.
func (p *Problem) Agrees(task int32, span worktime.Span) bool {
	switch n := p.nodes[task]; {
	case p.Tasks[task].State.Fixed():
		return n.span == span
	case n.began != project.Unset && n.working.Finish(span.From, n.work) != span.To:
		return false
	default:
		return p.Tasks[task].State == Free && span.From >= max(p.Model.Now, n.source.Resume)
	}
}
