package xer

import (
	"cmp"
	"slices"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
)

// outline names the activities and lists them under their WBS nodes. Ids come from codes, since P6 renumbers its rows between databases.
func (f *file) outline() {
	ids, projects, prefixes := draft.IDs{}, map[string]*projectRow{}, map[*projectRow]string{}
	for _, p := range f.projects {
		if projects[p.id] = p; len(f.projects) > 1 {
			p.summary = &draft.Task{ID: ids.Take(p.name), Name: p.name, Summary: true, Subproject: true, Constraints: []draft.Constraint{p.release()}}
			prefixes[p] = p.summary.ID + "/"
		} else {
			f.Name = p.name
		}
	}
	for _, a := range f.activities {
		if a.owner = projects[a.project]; a.owner != nil {
			code := a.ID
			if a.ID = ids.Take(prefixes[a.owner] + code); a.ID != prefixes[a.owner]+code {
				f.Note("tasks", "activity codes that repeat or are too long were changed", a.ID)
			}
			a.Meta = map[string]string{"code": code}
		} else if !f.known[a.project] {
			f.Note("tasks", "activities of a project that the file lacks were left out", a.ID)
		}
	}
	slices.SortStableFunc(f.nodes, func(a, b *wbsRow) int { return cmp.Compare(a.sequence, b.sequence) })
	byID, children := map[string]*wbsRow{}, map[place][]*wbsRow{}
	for _, node := range f.nodes {
		byID[node.id] = node
	}
	// within is the place under a node. The project's own node, and one that is missing, is its top.
	within := func(projectID, node string) place {
		if found := byID[node]; found != nil && !found.isRoot && found.project == projectID {
			return place{projectID, found}
		}
		return place{project: projectID}
	}
	for _, node := range f.nodes {
		switch p := projects[node.project]; {
		case p == nil:
		case !node.isRoot:
			children[within(p.id, node.parent)] = append(children[within(p.id, node.parent)], node)
		case p.summary != nil:
			p.summary.Name = cmp.Or(node.name, p.name)
		default:
			f.Name = cmp.Or(node.name, p.name)
		}
	}
	contents := map[place][]*activityRow{}
	for _, a := range f.activities {
		if a.owner != nil {
			contents[within(a.project, a.wbs)] = append(contents[within(a.project, a.wbs)], a)
		}
	}
	var add func(at place, summary *draft.Task, prefix, path string, depth int)
	add = func(at place, summary *draft.Task, prefix, path string, depth int) {
		if summary != nil {
			f.Tasks = append(f.Tasks, summary)
		}
		slices.SortStableFunc(contents[at], func(a, b *activityRow) int { return cmp.Compare(a.ID, b.ID) })
		for _, a := range contents[at] {
			a.Parent, f.Tasks = summary, append(f.Tasks, &a.Task)
		}
		delete(contents, at)
		for _, node := range children[at] {
			if code := path + node.code; depth < project.MaxDepth {
				below := &draft.Task{ID: ids.Take(prefix + "wbs:" + code), Name: node.name, Summary: true, Parent: summary, Meta: map[string]string{"wbs": code}}
				add(place{at.project, node}, below, prefix, code+".", depth+1)
			}
		}
	}
	for _, p := range f.projects {
		if projects[p.id] == p {
			add(place{project: p.id}, p.summary, prefixes[p], "", 1)
		}
	}
	if len(contents) > 0 {
		f.fault = project.Faultf(project.Invalid, "PROJWBS: activities lie under nodes that form a loop, or are more than %d deep", project.MaxDepth-1)
	}
}

// place is a WBS node, or with none the top of a project.
type place struct {
	project string
	node    *wbsRow
}
