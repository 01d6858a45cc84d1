package project

import "slices"

// Alone returns a subproject as a project of its own, without its links to others. It has all of
// each budget, and of each resource that it needs. The id "" gives the portfolio's own tasks.
func (m *Model) Alone(subproject string) *Model {
	part := *m
	part.Tasks, part.Summaries, part.Resources = nil, nil, nil
	nodes, resources := map[int]int{}, make([]int, len(m.Resources))
	for node := range m.Nodes() {
		switch own := m.Node(node); {
		case own.Subproject != subproject:
		case node < len(m.Tasks):
			nodes[node], part.Tasks = len(part.Tasks), append(part.Tasks, *own)
			for mode := range own.EachMode() {
				for _, d := range mode.Demands {
					resources[d.Resource] = 1
				}
			}
		default:
			nodes[node], part.Summaries = part.Nodes(), append(part.Summaries, *own)
		}
	}
	for r, needed := range resources {
		if resources[r] = len(part.Resources); needed > 0 {
			part.Resources = append(part.Resources, m.Resources[r])
		}
	}
	var renumber func(*Task)
	renumber = func(t *Task) {
		links, parent := t.After, t.Parent
		t.After, t.Follows, t.Parent, t.Demands, t.Modes = nil, nil, Unset, slices.Clone(t.Demands), slices.Clone(t.Modes)
		if node, kept := nodes[parent]; kept {
			t.Parent = node
		}
		for _, link := range links {
			if node, kept := nodes[link.Task]; kept {
				link.Task = node
				t.After = append(t.After, link)
			}
		}
		for i := range t.Demands {
			t.Demands[i].Resource = resources[t.Demands[i].Resource]
		}
		for i := range t.Modes {
			renumber(&t.Modes[i])
		}
	}
	for node := range part.Nodes() {
		renumber(part.Node(node))
	}
	return &part
}
