package xer

import (
	"cmp"
	"io"
	"maps"
	"slices"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
)

// Read imports a file. The error is a *project.Fault, unless reading fails.
func Read(source io.Reader, options draft.Options) (draft.Imported, error) {
	f := &file{known: map[string]bool{}, options: map[string]optionsRow{}, calendars: map[string]*calendarRow{}, byID: map[string]*activityRow{}, rates: map[string][]draft.Level{}}
	text, err := draft.NewText(source, options.Encoding, &f.Notes)
	if err != nil {
		return draft.Imported{}, err
	}
	if err := scan(text, f.readers()); err != nil {
		return draft.Imported{}, err
	}
	if err := f.choose(options.Project); err != nil {
		return draft.Imported{}, err
	}
	f.outline()
	for _, a := range f.activities {
		if a.owner != nil {
			f.settle(a)
		}
	}
	f.link()
	if f.assign(); f.fault != nil {
		return draft.Imported{}, f.fault
	}
	return f.Finish(options)
}

// choose keeps the named project, or all, and takes the data date and the calendar from them.
func (f *file) choose(name string) error {
	var names []string
	for _, p := range f.projects {
		names, f.known[p.id] = append(names, p.name), true
	}
	switch i := slices.Index(names, name); {
	case len(names) == 0:
		return project.Faultf(project.Invalid, "the file has no PROJECT row; in P6, export a project and not resources or roles")
	case i >= 0:
		f.projects = f.projects[i : i+1]
	case name != "":
		return project.Faultf(project.UnknownProject, "project: the file has no %s; %s", project.Quote(name), project.Choices(name, names[:min(len(names), 20)]))
	}
	for _, p := range f.projects {
		f.Now, f.Start = draft.Earlier(f.Now, p.dataDate), draft.Earlier(f.Start, p.start)
	}
	f.Calendar = f.calendar(f.projects[0].calendar, 0)
	for _, id := range slices.Sorted(maps.Keys(f.calendars)) {
		if f.Calendar == nil && f.calendars[id].isDefault {
			f.Calendar = f.calendar(id, 0)
		}
	}
	return nil
}

// release holds a project's work back until it has begun, and its data date has come.
func (p *projectRow) release() draft.Constraint {
	return draft.Constraint{At: max(p.start, p.dataDate)}
}

func (f *file) optionsOf(a *activityRow) optionsRow {
	if options, given := f.options[a.project]; given {
		return options
	}
	return optionsRow{retained: true, expectedFinish: true}
}

// settle applies what an activity's type and its project say of it.
func (f *file) settle(a *activityRow) {
	a.Calendar = cmp.Or(f.calendar(a.calendar, 0), f.calendar(a.owner.calendar, 0))
	a.OwnCalendarOnly, a.AtWorkStart = a.kind != "TT_Rsrc", a.kind != "TT_FinMile"
	a.LevelOfEffort, a.Resume = a.kind == "TT_LOE" || a.kind == "TT_WBS", max(a.Resume, a.owner.dataDate)
	switch a.Remaining = max(0, a.Remaining); {
	case a.kind == "TT_Mile" || a.kind == "TT_FinMile" || a.kind == "TT_WBS":
		a.Duration, a.Remaining = 0, 0
	case a.ActualStart == 0 && a.Open():
		a.Duration = a.Remaining
	case a.Open():
		a.Duration = max(a.Duration, a.Remaining, 1)
	}
	a.Duration = max(0, a.Duration)
	if a.owner.summary == nil {
		a.Constraints = append(a.Constraints, a.owner.release())
	}
	if a.expected != 0 && a.Open() && f.optionsOf(a).expectedFinish {
		f.Note("duration", "activities with an expected finish keep their stored remaining duration, and so may end after it", a.ID)
	}
}

func (f *file) link() {
	linkedAcross := map[*activityRow]bool{}
	for _, l := range f.links {
		from, to := f.byID[l.from], f.byID[l.to]
		if hasFrom, hasTo := from != nil && from.owner != nil, to != nil && to.owner != nil; !hasFrom || !hasTo {
			if hasTo {
				f.Note("after", "links with activities outside the import were left out", to.ID)
			} else if hasFrom {
				f.Note("after", "links with activities outside the import were left out", from.ID)
			}
			continue
		}
		if to.kind == "TT_WBS" {
			continue // it spans its node whatever its links
		}
		options, calendar := f.optionsOf(to), from.Calendar
		switch options.lagCalendar {
		case "rcal_Successor":
			calendar = to.Calendar
		case "rcal_24Hour":
			calendar = draft.Always
		case "rcal_ProjDefault":
			calendar = f.calendar(to.owner.calendar, 0)
		}
		// A link from a start that has happened holds a started successor back no longer.
		if to.ActualStart != 0 && to.Open() && from.Open() && !from.LevelOfEffort && (l.kind.FromFinish() || from.ActualStart == 0) {
			if to.Paused = to.Paused || !options.override; !options.retained && !options.override {
				f.Note("paused", `activities out of sequence follow retained logic, in place of "actual dates"`, to.ID)
			}
		}
		linkedAcross[to] = linkedAcross[to] || from.owner != to.owner
		to.After = append(to.After, draft.Link{Task: &from.Task, Type: l.kind, Lag: l.lag, Calendar: calendar})
	}
	for _, a := range f.activities {
		if !linkedAcross[a] { // P6 keeps there what the missing links asked for
			a.Constraints = append(a.Constraints, draft.Constraint{At: a.external})
		}
	}
}

func (f *file) assign() {
	resources, ids := map[string]*resourceRow{}, draft.IDs{}
	for _, r := range f.resources {
		if r.limits {
			f.Resources = append(f.Resources, &r.Resource)
		}
		if resources[r.id], r.ID = r, ids.Take(r.ID); len(f.rates[r.id]) > 0 {
			r.Levels = slices.SortedStableFunc(slices.Values(f.rates[r.id]), func(a, b draft.Level) int { return cmp.Compare(a.From, b.From) })
		}
	}
	for _, row := range f.assignments {
		a, r := f.byID[row.activity], resources[row.resource]
		switch {
		case a == nil || a.owner == nil:
			continue
		case r == nil:
			f.Note("demand", "assignments to a role alone, or to a resource that the file lacks, were left out", a.ID)
			continue
		case !r.limits:
			f.Note("demand", "assignments of materials limit nothing", cmp.Or(r.Name, r.ID))
			continue
		case row.curved:
			f.Note("demand", "assignments with a curve were spread evenly", a.ID)
		}
		assignment := draft.Assignment{Resource: &r.Resource, Units: row.plannedRate, Work: 60 * row.planned}
		if a.Open() && (row.remaining >= 0 || row.currentRate > 0) {
			assignment.Units, assignment.Work, assignment.Left = cmp.Or(row.currentRate, row.plannedRate), 60*row.remaining, a.ActualStart != 0
		}
		if a.Assignments = append(a.Assignments, assignment); r.Calendar == nil {
			r.Calendar = f.calendar(r.calendar, 0)
		}
		if a.kind == "TT_Rsrc" { // its resources' calendars replace its own
			a.Calendar, a.Irregular = nil, true
		}
	}
}
