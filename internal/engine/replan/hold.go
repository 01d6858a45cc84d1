package replan

import (
	"maps"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// affected returns the subprojects that the events may have touched or helped, or nil if there is no telling them from others.
func (e *earlier) affected(p *problem.Problem) map[string]bool {
	m := p.Model
	if !e.compared || !slices.ContainsFunc(m.Summaries, func(s project.Task) bool { return s.Subproject != "" }) {
		return nil
	}
	ample := e.ample(p)
	was, is := tiesOf(e.model, ample), tiesOf(m, ample)
	changed, behind := e.changedSubprojects(p, was, is)
	if len(changed) == 0 && e.changes.None() {
		return nil
	}
	free, connected := maps.Clone(changed), maps.Clone(changed)
	for subproject := range changed {
		for _, other := range append(was.neighbours(subproject), is.neighbours(subproject)...) {
			free[other], connected[other] = true, true
		}
	}
	spread(connected, is.neighbours)
	for subproject := range behind {
		if connected[subproject] {
			free[subproject] = true
		}
	}
	spread(free, func(subproject string) []string { return is.after[subproject] })
	return free
}

// holdAllBut returns the model with the other subprojects pinned to the last plan, or nil if there are none.
func (e *earlier) holdAllBut(p *problem.Problem, free map[string]bool) *project.Model {
	if free == nil {
		return nil
	}
	m, holds := p.Model, map[int]hold{}
	for task := range m.Tasks {
		if !free[m.Tasks[task].Subproject] && p.Tasks[task].State == problem.Free && e.index[task] != absent {
			holds[task] = hold{int(e.times[task]), e.modeOf(task)}
		}
	}
	if len(holds) == 0 {
		return nil
	}
	return withHolds(m, holds)
}

// hold is where a free task is kept, on the clock, and in which mode.
type hold struct {
	start int
	mode  string
}

// withHolds returns the model with some free tasks made fixed ones.
func withHolds(m *project.Model, holds map[int]hold) *project.Model {
	held := *m.InModes(func(task int) string { return holds[task].mode })
	held.Tasks = slices.Clone(held.Tasks)
	for task, at := range holds {
		if t := &held.Tasks[task]; t.Paused {
			t.Paused, t.Resume = false, at.start // which is running, and idle until then
		} else {
			t.Pinned = at.start
		}
	}
	return &held
}

// changedSubprojects finds those whose work or supplies have changed, or whose progress is not as planned.
// Those behind could gain from a change elsewhere: they are late or blocked, or end the portfolio.
func (e *earlier) changedSubprojects(p *problem.Problem, was, is ties) (changed, behind map[string]bool) {
	m, changed, behind := p.Model, map[string]bool{}, map[string]bool{}
	for _, model := range []*project.Model{e.model, m} {
		for _, id := range e.changes.Nodes {
			if node, found := model.NodeIndex(id); found {
				changed[model.Node(node).Subproject] = true
			}
		}
	}
	for budget, ids := range map[bool][]string{false: e.changes.Resources, true: e.changes.Budgets} {
		for _, id := range ids {
			for _, user := range slices.Concat(was.users[supply{budget, id}], is.users[supply{budget, id}]) {
				changed[user] = true
			}
		}
	}
	for task := range m.Tasks {
		own := m.Tasks[task].Subproject
		if e.index[task] == absent {
			if behind[own] = true; p.Tasks[task].State.Fixed() {
				changed[own] = true
			}
			continue
		}
		span := e.span(e.index[task])
		if !p.Agrees(int32(task), span) || p.Tasks[task].State.Fixed() && m.Tasks[task].Mode != e.modeOf(task) {
			changed[own] = true
		}
		for node := range m.Lineage(task) {
			passes := func(date int) bool { return date != project.Unset && span.To > date }
			if !m.Tasks[task].Finished() && (passes(m.Node(node).Due) || passes(m.Node(node).Deadline) || int64(span.To) == e.Objectives[pareto.Makespan]) {
				behind[own] = true
			}
		}
	}
	return changed, behind
}
