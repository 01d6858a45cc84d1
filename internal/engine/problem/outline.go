package problem

import "evenkeel/internal/format/project"

// outline turns summaries into junctions, so that a link between two of them costs
// an arc for each of their tasks, and not for each pair.
type outline struct {
	*Problem
	children [][]int
	// By node of the model: whether any task is under it, and whether a free one is.
	filled, hasFree []bool
	wanted          map[junction]bool
	made            map[junction]int
}

type junction struct {
	summary int
	role    role
}

func (p *Problem) addJunctions() {
	m := p.Model
	if len(m.Summaries) == 0 {
		return
	}
	o := outline{p, m.Children(), make([]bool, m.Nodes()), make([]bool, m.Nodes()), map[junction]bool{}, map[junction]int{}}
	for task := range m.Tasks {
		for above := range m.Lineage(task) {
			o.filled[above], o.hasFree[above] = true, o.hasFree[above] || p.Tasks[task].State == Free
		}
	}
	for holder := range m.Nodes() {
		for _, link := range m.Node(holder).After {
			o.wanted[endOf(link)] = true
		}
	}
	for summary := len(m.Tasks); summary < m.Nodes(); summary++ {
		if s := m.Node(summary); o.filled[summary] && (s.Due != project.Unset || s.Deadline != project.Unset) {
			o.wanted[junction{summary, summaryFinish}] = true
		}
	}
	for summary := len(m.Tasks); summary < m.Nodes(); summary++ {
		if finish := (junction{summary, summaryFinish}); o.filled[summary] && o.wanted[finish] {
			o.junction(finish)
		}
	}
	for task := range m.Tasks {
		for _, n := range p.variantsOf(int32(task)) {
			n.after = o.linksOf(task, n.source)
		}
	}
}

func endOf(link project.Link) junction {
	if link.Type.FromFinish() {
		return junction{link.Task, summaryFinish}
	}
	return junction{link.Task, summaryStart}
}

// ownLinks leads the links of a task or summary to junctions, and drops those from empty summaries.
func (o outline) ownLinks(holder *project.Task) (links []project.Link) {
	for _, link := range holder.After {
		if o.filled[link.Task] {
			if link.Task >= len(o.Model.Tasks) {
				link.Task = o.junction(endOf(link))
			}
			links = append(links, link)
		}
	}
	return links
}

// linksOf adds what a task or summary inherits. Free work follows the nearest opening; a fixed task,
// which may break each link by another amount, takes them all as its own.
func (o outline) linksOf(holder int, source *project.Task) []project.Link {
	links := o.ownLinks(source)
	for above := range o.Model.Lineage(o.Model.Node(holder).Parent) {
		switch {
		case len(o.Model.Node(above).After) == 0:
		case o.hasFree[holder]:
			return append(links, project.Link{Task: o.junction(junction{above, summaryOpening})})
		case o.Tasks[holder].State != Done:
			links = append(links, o.ownLinks(o.Model.Node(above))...)
		}
	}
	return links
}

func (o outline) junction(j junction) int {
	if index, made := o.made[j]; made {
		return index
	}
	summary, index := o.Model.Node(j.summary), len(o.nodes)
	n := &node{source: summary, role: j.role, began: project.Unset, release: o.Model.Now, due: project.Unset, deadline: project.Unset}
	if j.role == summaryFinish {
		n.due, n.deadline = summary.Due, summary.Deadline
	}
	o.made[j], o.nodes, o.Tasks = index, append(o.nodes, n), append(o.Tasks, Task{})
	if j.role == summaryOpening {
		n.after = o.linksOf(j.summary, summary)
	} else {
		n.after = o.members(nil, j)
	}
	return index
}

// members links a summary's start or finish to what is under it, through the junctions that there are.
func (o outline) members(links []project.Link, j junction) []project.Link {
	link := project.Link{Type: project.StartToStart}
	if j.role == summaryFinish {
		link.Type = project.FinishToStart
	}
	for _, child := range o.children[j.summary] {
		switch inner := (junction{child, j.role}); {
		case child < len(o.Model.Tasks):
			link.Task = child
			links = append(links, link)
		case !o.filled[child]:
		case o.wanted[inner]:
			link.Task = o.junction(inner)
			links = append(links, link)
		default:
			links = o.members(links, inner)
		}
	}
	return links
}
