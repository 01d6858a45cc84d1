package problem

import (
	"slices"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// node is a task or a junction on the clock, before time is compiled down to ticks.
type node struct {
	source *project.Task // a junction's is its summary
	role   role
	// after are its links, whose predecessors are tasks and junctions.
	after []project.Link
	// span is that of a fixed node.
	span worktime.Span
	// began is a start that is a fact although the node is free, or Unset.
	// For a summary's start it may lie ahead, and is then only a bound.
	began         int
	release, work int
	due, deadline int // or Unset
	// working is nil for a node that may happen at any time.
	working *worktime.Set
	// mayBlock says that some schedule may have no place for it.
	mayBlock bool
}

type role uint8

const (
	isTask         role = iota
	summaryOpening      // which the summary's links hold back, and its free tasks follow
	summaryStart
	summaryFinish
)

func newNode(m *project.Model, t *project.Task) (node, State) {
	n := node{source: t, after: t.After, began: project.Unset, release: max(m.Now, t.Release), work: t.Duration, due: t.Due, deadline: t.Deadline}
	for holder := range m.Lineage(t.Parent) {
		n.release = max(n.release, m.Node(holder).Release)
	}
	if t.AtWork {
		n.working = t.Working
	}
	start, state := t.ActualStart, Done
	switch {
	case t.ActualFinish != project.Unset:
		if start == project.Unset {
			start = max(0, n.working.Start(t.ActualFinish, n.work))
		}
		n.span = worktime.Span{From: start, To: t.ActualFinish}
	case t.Finished():
		n.span = worktime.Span{From: start, To: start}
	case t.Paused:
		n.began, n.work, n.release, state = start, t.Remaining, max(n.release, start, t.Resume), Free
	case t.Started():
		n.span, state = n.run(m.Now), Running
	case t.Pinned != project.Unset:
		start = n.working.First(max(t.Pinned, m.Now))
		n.span, state = worktime.Span{From: start, To: n.working.Finish(start, n.work)}, Pinned
	default:
		state = Free
	}
	n.mayBlock = state == Free && (!n.working.Endless() ||
		slices.ContainsFunc(t.Demands, func(d project.Demand) bool { return d.Amount > m.Resources[d.Resource].Capacity }))
	return n, state
}

// run returns the span of a running task, and takes the wait for its resumption out of its working time.
func (n *node) run(now int) worktime.Span {
	t, resume := n.source, n.source.Resume
	if resume == project.Unset {
		resume = now
	} else if resume > now {
		n.working = n.working.Without([]worktime.Span{{From: now, To: resume}})
	}
	finish := n.working.Finish(t.ActualStart, t.Duration)
	if t.Remaining != project.Unset {
		finish = n.working.Finish(max(t.ActualStart, resume), t.Remaining)
	}
	return worktime.Span{From: t.ActualStart, To: max(finish, n.working.Finish(now, 1))}
}

// begun reports whether a free node's start, as links see it, is a fact.
func (n *node) begun(now int) bool {
	return n.began != project.Unset && (n.role == isTask || n.began <= now)
}

func (n *node) hasLinkToFinish() bool {
	return slices.ContainsFunc(n.after, func(link project.Link) bool { return link.Type.ToFinish() })
}

// fold takes into a free node what its links leave no choice about. A junction
// that only facts and pins lead to becomes fixed itself.
func (p *Problem) fold(task int32) {
	mayBlock := false
	for _, n := range p.variantsOf(task) {
		p.foldNode(task, n)
		mayBlock = mayBlock || n.mayBlock
	}
	for _, n := range p.variantsOf(task) {
		n.mayBlock = mayBlock
	}
}

func (p *Problem) foldNode(task int32, n *node) {
	now := p.Model.Now
	chosen, done, last := false, true, 0
	for _, link := range n.after {
		before, state := p.nodes[link.Task], p.Tasks[link.Task].State
		n.mayBlock = n.mayBlock || before.mayBlock || !link.Calendar.Endless()
		done = done && state == Done
		span := before.span
		if !state.Fixed() {
			if !p.fromFact(link) {
				chosen = true
				continue
			}
			span.From = before.began
		}
		switch last = max(last, span.To); {
		case n.role != summaryStart:
			n.release = max(n.release, p.required(link, n, span))
		case n.began == project.Unset || span.From < n.began:
			n.began = span.From
		}
	}
	n.release = n.working.First(min(n.release, worktime.Never))
	if n.role == summaryStart {
		last, chosen = n.began, chosen && !n.begun(now)
	}
	if n.role >= summaryStart && !chosen && !n.mayBlock {
		if n.span, p.Tasks[task].State = (worktime.Span{From: last, To: last}), Running; done {
			p.Tasks[task].State = Done
		}
	}
}

// fromFact reports whether a link counts from a start that is a fact, although its predecessor is free.
func (p *Problem) fromFact(link project.Link) bool {
	return !link.Type.FromFinish() && p.nodes[link.Task].begun(p.Model.Now)
}

// Name is the id of a task, or of a junction's summary.
func (p *Problem) Name(task int32) string { return p.nodes[task].source.ID }

// Source is the model's task in its present mode, or a junction's summary.
func (p *Problem) Source(task int32) *project.Task { return p.nodes[task].source }

// Links are those that bind a task or junction. Their predecessors are tasks and junctions too.
func (p *Problem) Links(task int32) []project.Link { return p.nodes[task].after }

// Opens reports whether a junction only hands a summary's links down to its tasks.
func (p *Problem) Opens(task int32) bool { return p.nodes[task].role == summaryOpening }

// Dates returns the due date and the deadline of a task or of a summary's finish, on the clock, or project.Unset.
func (p *Problem) Dates(task int32) (due, deadline int) {
	return p.nodes[task].due, p.nodes[task].deadline
}
