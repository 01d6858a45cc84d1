package project

import (
	"cmp"
	"slices"
	"strings"
)

// subprojectSpec is a summary with a scope of its own.
type subprojectSpec struct {
	summary *taskSpec
	scope
	// flat is the scope under full ids, with the summary. It is nil until the document is complete.
	flat  *scope
	bytes int // in the canonical form
}

// origin says where in a portfolio something with a full id was stated.
type origin struct {
	// Subproject is the id of the one that it belongs to, or that it is, or else "".
	Subproject string
}

// field is the path in the document of what has a full id, and stands in a part such as "tasks".
func (o origin) field(part, id string) string {
	switch o.Subproject {
	case "":
		return part + "." + label(id)
	case id:
		return subprojectsPart + "." + label(id)
	}
	return subprojectsPart + "." + label(o.Subproject) + "." + part + "." + label(id[len(o.Subproject)+1:])
}

func fullID(subproject, id string) string {
	if subproject == "" {
		return id
	}
	return subproject + "/" + id
}

// HasSubproject reports whether the document is a portfolio with this subproject.
func (d *Document) HasSubproject(id string) bool { return d.subprojects.has(id) }

// DefineSubproject creates or replaces a subproject. Links from outside to parts that it no longer has are removed.
func (d *Document) DefineSubproject(id string, data []byte) (*Document, error) {
	return d.mergeSubproject(id, data, defining)
}

// PatchSubproject applies a merge patch to a subproject.
func (d *Document) PatchSubproject(id string, patch []byte) (*Document, error) {
	return d.mergeSubproject(id, patch, patching)
}

// CloseSubproject removes a subproject, and the links that name it or its parts.
func (d *Document) CloseSubproject(id string) (*Document, error) {
	patch := appendKey(appendOpen([]byte{'{'}, subprojectsPart, '{'), id)
	return d.Patch(append(patch, "null}}"...))
}

// WithoutSubprojects returns the same work as one project, whose summaries and ids are those of the plan.
func (d *Document) WithoutSubprojects() (*Document, error) {
	if len(d.subprojects) == 0 {
		return d, nil
	}
	whole := *d
	whole.scope, whole.subprojects = d.flat, nil
	return new(Document).merge(whole.encode(), reopening)
}

func (d *Document) mergeSubproject(id string, data []byte, why purpose) (*Document, error) {
	return d.read(data, why, func(r *reader, next *Document) {
		r.timed, r.root = d.timed(), origin{id}.field("", id)
		r.checkID(id)
		old := d.subprojects.get(id)
		if why == defining && old != nil {
			r.noteRemoved(old)
			old, r.replaced = nil, id
		}
		next.subprojects = d.subprojects.edited(table[*subprojectSpec]{{id, r.subproject(id, old, "")}}, nil)
		r.end()
	})
}

func (s *scope) names(id string) bool { return s.tasks.has(id) || s.summaries.has(id) }

// names reports whether a full id is that of a task, a summary or a subproject.
func (d *Document) names(id string) bool {
	for at, c := range []byte(id) {
		if c == '/' && d.owns(id[:at], id[at+1:]) {
			return true
		}
	}
	return d.scope.names(id) || d.subprojects.has(id)
}

// owns reports whether a subproject has a task or summary of this name.
func (d *Document) owns(subproject, name string) bool {
	s := d.subprojects.get(subproject)
	return s != nil && s.names(name)
}

// flatten sets the scope that holds all of a portfolio under full ids.
func (d *Document) flatten() error {
	if d.flat = d.scope; len(d.subprojects) == 0 {
		return nil
	}
	all := scope{slices.Clone(d.tasks), slices.Clone(d.summaries), slices.Clone(d.resources), slices.Clone(d.budgets)}
	for _, row := range d.subprojects {
		s := row.value
		if s.flat == nil {
			s.flat, s.bytes = s.underFullIDs(row.id), len(s.appendRow(nil, row.id))
		}
		all = scope{
			append(all.tasks, s.flat.tasks...), append(all.summaries, s.flat.summaries...),
			append(all.resources, s.flat.resources...), append(all.budgets, s.flat.budgets...),
		}
	}
	d.flat = all
	return cmp.Or(
		sortFlat(all.tasks, tasksPart, MaxTasks), sortFlat(all.summaries, summariesPart, MaxSummaries),
		sortFlat(all.resources, resourcesPart, MaxPortfolioResources), sortFlat(all.budgets, budgetsPart, MaxBudgets))
}

func sortFlat[T interface{ field(part, id string) string }](rows table[T], part string, limit int) error {
	if len(rows) > limit {
		return Faultf(TooLarge, "%s: have more than %d %s in all", subprojectsPart, limit, part)
	}
	slices.SortStableFunc(rows, func(a, b row[T]) int { return strings.Compare(a.id, b.id) })
	for i, row := range rows {
		switch {
		case len(row.id) > MaxIDBytes:
			return Faultf(TooLarge, "%s: the full id has %d bytes; the limit is %d", row.value.field(part, row.id), len(row.id), MaxIDBytes)
		case i > 0 && row.id == rows[i-1].id:
			return Faultf(Invalid, "%s: has the same full id, %s, as %s", row.value.field(part, row.id), Quote(row.id), rows[i-1].value.field(part, row.id))
		}
	}
	return nil
}

// underFullIDs needs nothing from outside: a name that is not the subproject's own is a full id already.
func (s *subprojectSpec) underFullIDs(id string) *scope {
	full := func(name string, own func(string) bool) string {
		if own(name) {
			return fullID(id, name)
		}
		return name
	}
	amounts := func(stated table[Amount], own func(string) bool) table[Amount] {
		renamed := slices.Clone(stated)
		for i := range renamed {
			renamed[i].id = full(renamed[i].id, own)
		}
		return sumAmounts(renamed)
	}
	renameNeeds := func(t taskSpec) *taskSpec {
		t.demand, t.spends = amounts(t.demand, s.resources.has), amounts(t.spends, s.budgets.has)
		return &t
	}
	rename := func(t taskSpec) *taskSpec {
		t.Subproject, t.parent = id, cmp.Or(full(t.parent, s.summaries.has), id)
		t.modes, t.after = renamed("", t.modes, renameNeeds), slices.Clone(t.after)
		for i := range t.after {
			t.after[i].task = full(t.after[i].task, s.names)
		}
		return renameNeeds(t)
	}
	summary := *s.summary
	summary.Subproject = id
	return &scope{
		tasks:     renamed(id, s.tasks, rename),
		summaries: append(renamed(id, s.summaries, rename), row[*taskSpec]{id, &summary}),
		resources: renamed(id, s.resources, func(r resourceSpec) *resourceSpec { r.Subproject = id; return &r }),
		budgets:   renamed(id, s.budgets, func(b budgetSpec) *budgetSpec { b.Subproject = id; return &b }),
	}
}

func renamed[T any](subproject string, rows table[*T], change func(T) *T) table[*T] {
	rows = slices.Clone(rows)
	for i, old := range rows {
		rows[i] = row[*T]{fullID(subproject, old.id), change(*old.value)}
	}
	return rows
}
