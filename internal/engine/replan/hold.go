package replan

import (
	"maps"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// ties says what joins the subprojects of a portfolio. Its own tasks and summaries count as one more, with the id "".
type ties struct {
	// users are those that may need a resource or budget, and uses the reverse.
	users map[supply][]string
	uses  map[string][]supply
	// before and after are those that links lead from and to.
	before, after map[string][]string
}

type supply struct {
	budget bool
	id     string
}

func tiesOf(m *project.Model) ties {
	t := ties{map[supply][]string{}, map[string][]supply{}, map[string][]string{}, map[string][]string{}}
	use := func(subproject string, s supply) {
		if !slices.Contains(t.uses[subproject], s) {
			t.users[s], t.uses[subproject] = append(t.users[s], subproject), append(t.uses[subproject], s)
		}
	}
	link := func(from, to string) {
		if from != to && !slices.Contains(t.after[from], to) {
			t.after[from], t.before[to] = append(t.after[from], to), append(t.before[to], from)
		}
	}
	for node := range m.Nodes() {
		own := m.Node(node)
		for _, l := range own.After {
			link(m.Node(l.Task).Subproject, own.Subproject)
		}
		if own.Parent != project.Unset && m.Node(own.Parent).Subproject != own.Subproject {
			link(own.Subproject, m.Node(own.Parent).Subproject)
			link(m.Node(own.Parent).Subproject, own.Subproject)
		}
		for task := range own.EachMode() {
			for i := 0; i < len(task.Demands) && !task.Finished(); i++ {
				use(own.Subproject, supply{id: m.Resources[task.Demands[i].Resource].ID})
			}
			for _, s := range task.Spends {
				use(own.Subproject, supply{true, m.Budgets[s.Budget].ID})
			}
		}
	}
	return t
}

// neighbours are the subprojects that share something with one, or are linked to it.
func (t ties) neighbours(subproject string) []string {
	found := slices.Concat(t.before[subproject], t.after[subproject])
	for _, s := range t.uses[subproject] {
		found = append(found, t.users[s]...)
	}
	return found
}

// spread adds to a set all that next leads to from it.
func spread(set map[string]bool, next func(string) []string) {
	for waiting := slices.Collect(maps.Keys(set)); len(waiting) > 0; waiting = waiting[1:] {
		for _, other := range next(waiting[0]) {
			if !set[other] {
				set[other], waiting = true, append(waiting, other)
			}
		}
	}
}

// holdUnaffected returns the model with those subprojects pinned to the last plan that the events
// cannot have touched or helped, or nil if there are none.
func (e *earlier) holdUnaffected(p *problem.Problem) *project.Model {
	m := p.Model
	if !e.compared || !slices.ContainsFunc(m.Summaries, func(s project.Task) bool { return s.Subproject != "" }) {
		return nil
	}
	was, is := tiesOf(e.model), tiesOf(m)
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

	holds := func(task int) bool {
		return !free[m.Tasks[task].Subproject] && p.Tasks[task].State == problem.Free && e.index[task] != absent && !m.Tasks[task].Paused
	}
	held, some := *m.InModes(func(task int) string {
		if holds(task) {
			return e.modeOf(task)
		}
		return ""
	}), false
	held.Tasks = slices.Clone(held.Tasks)
	for task := range held.Tasks {
		if holds(task) {
			held.Tasks[task].Pinned, some = int(e.times[task]), true
		}
	}
	if !some {
		return nil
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
