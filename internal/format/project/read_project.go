package project

import "slices"

var projectFields = []string{"tasks", "resources", "budgets", "summaries", "subprojects", "calendar", "calendars", "now", "fixed_now", "options", "name", "meta"}

// project merges the whole input into d, a copy that the reader may change.
func (r *reader) project(d *Document) {
	hasTasks, isPortfolio := r.purpose == patching, len(d.subprojects) > 0
	for field := range r.members() {
		switch field {
		case "name":
			d.name = r.name()
		case "meta":
			d.meta = r.meta(d.meta)
		case "calendar":
			d.calendar = r.projectCalendar(d.calendar)
		case "calendars":
			r.onlyTimed()
			d.calendars = r.calendars(d.calendars)
		case "fixed_now":
			r.onlyTimed()
			d.fixedNow = r.flag()
		case subprojectsPart:
			isPortfolio = isPortfolio || r.decoder.PeekKind() != 'n'
			d.subprojects = r.subprojects(d.subprojects)
		case "now":
			d.now = r.moment()
		case tasksPart, summariesPart, resourcesPart, budgetsPart:
			r.scopeField(field, &d.scope, &hasTasks)
		case "options":
			d.options = r.options(d.options)
		case "specversion":
			r.refuse(Invalid, "unknown field; this is an event, and the document is its data")
		default:
			r.unknownField(field, projectFields)
		}
	}
	r.end()
	r.require(hasTasks || isPortfolio, tasksPart)
}

func (r *reader) scopeField(field string, s *scope, hasTasks *bool) {
	switch field {
	case tasksPart:
		*hasTasks = r.decoder.PeekKind() != 'n'
		s.tasks = r.tasks(s.tasks)
	case summariesPart:
		s.summaries = r.nodes(s.summaries, MaxSummaries, summariesPart, func(string, *taskSpec) {})
	case resourcesPart:
		s.resources = r.resources(s.resources)
	case budgetsPart:
		s.budgets = r.budgets(s.budgets)
	}
}

func (r *reader) subprojects(old table[*subprojectSpec]) table[*subprojectSpec] {
	var kept table[*subprojectSpec]
	if !r.null() {
		kept, _ = readTable(r, old, MaxSubprojects, subprojectsPart, func(id string, present *subprojectSpec) *subprojectSpec {
			return r.subproject(id, present, adviceIfNew("subproject", id, old))
		})
	}
	for _, row := range old {
		if !kept.has(row.id) {
			r.noteRemoved(row.value)
		}
	}
	return kept
}

func (r *reader) noteRemoved(s *subprojectSpec) {
	r.removed = slices.AppendSeq(slices.AppendSeq(r.removed, s.flat.tasks.ids()), s.flat.summaries.ids())
}

var subprojectFields = slices.Concat([]string{tasksPart, summariesPart, resourcesPart, budgetsPart}, summaryFields)

func (r *reader) subproject(id string, old *subprojectSpec, advice string) *subprojectSpec {
	s, hasTasks := &subprojectSpec{summary: newTaskSpec(nil)}, old != nil
	if old != nil {
		s.summary, s.scope = newTaskSpec(old.summary), old.scope
	}
	for field := range r.members() {
		switch {
		case slices.Contains(summaryFields, field):
			r.taskField(field, linkPlace{part: subprojectsPart, successor: id, holder: s.summary})
		case slices.Contains(subprojectFields, field):
			r.within = id
			r.scopeField(field, &s.scope, &hasTasks)
			r.within = ""
		case slices.Contains(projectFields, field):
			r.refuse(Invalid, "only the portfolio has this; subprojects do not nest, and share its calendars, now and options")
		default:
			r.unknownField(field, subprojectFields)
		}
	}
	if !hasTasks {
		r.missing(tasksPart, advice)
	}
	return s
}
