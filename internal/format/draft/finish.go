package draft

import (
	"cmp"

	"github.com/go-json-experiment/json"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// Imported is a file as a document.
type Imported struct {
	Document *project.Document
	Notes    []project.Warning
	// Stored is the schedule that the file holds. It is nil for a file that holds none.
	Stored *Stored
}

type documentJSON struct {
	Name        string                     `json:"name,omitzero"`
	Calendar    calendarJSON               `json:"calendar"`
	Calendars   map[string]calendarJSON    `json:"calendars,omitzero"`
	Now         Time                       `json:"now,omitzero"`
	FixedNow    bool                       `json:"fixed_now"`
	Resources   map[string]*resourceJSON   `json:"resources,omitzero"`
	Summaries   map[string]*taskJSON       `json:"summaries,omitzero"`
	Tasks       map[string]*taskJSON       `json:"tasks"`
	Subprojects map[string]*subprojectJSON `json:"subprojects,omitempty"`
}

func parse(document documentJSON) (*project.Document, error) {
	text, err := json.Marshal(document, json.Deterministic(true))
	if err != nil {
		return nil, project.AsFault(err)
	}
	return project.Parse(text)
}

// writer holds what Finish has worked out so far.
type writer struct {
	*Project
	start Day // of the document's calendar
	// opening is the file's own now, before which only Early tasks start, and running ones go on.
	opening Time
	fault   error

	calendarIDs IDs
	adopted     map[*Calendar]*Calendar
	alike       map[string]*Calendar
	unions      map[string]*Calendar
	spelled     map[string]calendarJSON
	shared      map[[2]*worktime.Set]*worktime.Set

	uses  map[*Resource][]use
	order []*Resource // by first use
}

// Finish makes the document. It may change the project. The error is a *project.Fault.
func (p *Project) Finish(options Options) (Imported, error) {
	now, err := ParseTime(options.Now)
	if err != nil {
		return Imported{}, project.Faultf(project.Invalid, "now: %v", err)
	}
	if len(p.Tasks) > project.MaxTasks+project.MaxSummaries {
		return Imported{}, project.Faultf(project.TooLarge, "the file has more than %d tasks and %d summaries", project.MaxTasks, project.MaxSummaries)
	}
	w := &writer{
		Project: p, calendarIDs: IDs{"project": 1, "always": 1}, adopted: map[*Calendar]*Calendar{}, alike: map[string]*Calendar{}, unions: map[string]*Calendar{},
		spelled: map[string]calendarJSON{}, shared: map[[2]*worktime.Set]*worktime.Set{}, uses: map[*Resource][]use{},
	}
	if err := w.setClock(now); err != nil {
		return Imported{}, err
	}
	out := w.document()
	if w.fault != nil {
		return Imported{}, w.fault
	}
	document, err := w.portfolio(out)
	if err != nil {
		return Imported{}, err
	}
	return Imported{document, p.warnings(), w.stored()}, nil
}

// setClock settles now and the calendar's start. The start is the project's own where it can be, so that next week's file counts from the same day.
func (w *writer) setClock(now Time) error {
	var first, firstEarly, firstStored Time
	for _, t := range w.Tasks {
		first, firstStored = Earlier(first, Earlier(t.ActualStart, t.ActualFinish)), Earlier(firstStored, t.Start)
		if t.running() && now == 0 {
			firstEarly = Earlier(firstEarly, cmp.Or(t.Resume, t.ActualStart))
		}
		if !t.Summary && t.unstarted() && now == 0 {
			if t.Early {
				firstEarly = Earlier(firstEarly, t.Start)
			}
			if t.Start != 0 && t.Start < w.Status {
				w.Note("now", "unstarted tasks lie before the status date, "+w.Status.Day().String()+"; give now to move them", t.ID)
			}
		}
	}
	if w.opening = max(now, cmp.Or(w.Now, firstStored, first)); w.opening == 0 {
		return project.Faultf(project.Invalid, "the file has no start date; give now")
	}
	w.Now = Earlier(w.opening, firstEarly)
	w.start = Earlier(Earlier(w.Now, w.Start), Earlier(first, firstStored)).Day()
	if w.Calendar == nil || w.Calendar.Week.LongestDay() == 0 {
		w.Note("calendar", "project calendars that are missing or have no hours became Monday to Friday, 8 to 12 and 13 to 17", w.Name)
		w.Calendar = &Calendar{Week: OfficeWeek()}
	}
	w.adopt(w.Calendar)
	return nil
}

func (w *writer) document() documentJSON {
	out := documentJSON{Name: w.Name, Now: w.Now, FixedNow: true, Summaries: map[string]*taskJSON{}, Tasks: map[string]*taskJSON{}}
	w.dropIdleAssignments()
	w.dropExcessResources()
	for i, t := range w.Tasks {
		if t.Summary {
			out.Summaries[t.ID] = w.task(t, i)
		} else {
			out.Tasks[t.ID] = w.task(t, i)
		}
	}
	out.Resources = w.resources()
	out.Calendar, out.Calendars = w.spelled["project"], w.spelled
	out.Calendar.Start = w.start.String()
	delete(out.Calendars, "project")
	return out
}

// period and instant convert between a file's times and the document's minutes.
func (w *writer) period(t Time) int { return int(min(max(0, t-w.start.Start()), project.MaxMinute)) }

func (w *writer) instant(period int) Time {
	return w.start.Start() + Time(min(max(0, period), project.MaxMinute))
}
