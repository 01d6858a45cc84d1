package replan

import (
	"cmp"
	"maps"
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// ties says what joins the subprojects of a portfolio. Its own tasks and summaries count as one more, with the id "".
type ties struct {
	// users are those that may need a resource or budget, and uses the reverse.
	users map[supply][]string
	uses  map[string][]supply
	// before and after are those that links lead from and to.
	before, after map[string][]string
	// ample supplies tie nobody.
	ample map[supply]bool
}

type supply struct {
	budget bool
	id     string
}

func tiesOf(m *project.Model, ample map[supply]bool) ties {
	t := ties{map[supply][]string{}, map[string][]supply{}, map[string][]string{}, map[string][]string{}, ample}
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

// neighbours are the subprojects that share something scarce with one, or are linked to it.
func (t ties) neighbours(subproject string) []string {
	found := slices.Concat(t.before[subproject], t.after[subproject])
	for _, s := range t.uses[subproject] {
		if !t.ample[s] {
			found = append(found, t.users[s]...)
		}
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

// ample returns the resources that have room for any one more task all through the last plan, with
// today's progress or without. Nobody has waited for them, and whoever stays still overloads none.
func (e *earlier) ample(p *problem.Problem) map[supply]bool {
	m, room := p.Model, map[string]project.Amount{}
	lines := map[string]profile.Timeline{}
	for _, resource := range e.model.Resources {
		lines[resource.ID] = profile.Timeline{}.Reset([]profile.Step{{}}, 0)
	}
	take := func(model *project.Model, task int, span worktime.Span) {
		for _, d := range model.Tasks[task].Demands {
			if id := model.Resources[d.Resource].ID; span.To > max(span.From, m.Now) && lines[id] != nil {
				lines[id] = lines[id].Take(int32(span.From), int32(span.To), int64(d.Amount))
			}
		}
	}
	for task := range e.model.Tasks {
		take(e.model, task, e.span(task))
	}
	for task, span := range p.Times(problem.Solution{Starts: p.NewStarts()})[:len(m.Tasks)] {
		if was := e.index[task]; was == absent || span != e.span(was) || !sameDemands(m, task, e.model, was) {
			take(m, task, span) // which only a fixed task has
		}
	}
	for _, resource := range e.model.Resources {
		_, peak := lines[resource.ID].Extremes(nil, project.MaxHorizon)
		room[resource.ID] = slices.MinFunc(resource.Levels(), func(a, b project.Level) int { return cmp.Compare(a.Capacity, b.Capacity) }).Capacity - project.Amount(peak)
	}
	ample := map[supply]bool{}
	for id := range room {
		ample[supply{id: id}] = true
	}
	for task := range m.Tasks {
		for mode := range m.Tasks[task].EachMode() {
			for _, d := range mode.Demands {
				if id := m.Resources[d.Resource].ID; d.Amount > room[id] {
					delete(ample, supply{id: id})
				}
			}
		}
	}
	return ample
}

func sameDemands(m *project.Model, task int, other *project.Model, otherTask int) bool {
	return slices.EqualFunc(m.Tasks[task].Demands, other.Tasks[otherTask].Demands, func(a, b project.Demand) bool {
		return a.Amount == b.Amount && m.Resources[a.Resource].ID == other.Resources[b.Resource].ID
	})
}
