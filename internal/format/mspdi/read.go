package mspdi

import (
	"cmp"
	"io"

	"evenkeel/internal/format/draft"
)

// file holds the rows that bear on the schedule. References stay UIDs until the end.
type file struct {
	draft.Project
	header       element
	calendarRows map[int]*element
	calendars    map[int]*draft.Calendar
	tasks        []*taskRow
	byUID        map[int]*taskRow
	resources    map[int]*resourceRow
	assignments  []assignmentRow

	exceptionDays, links int
	fault                error
}

// Read imports a file. The error is a *project.Fault, unless reading fails.
func Read(source io.Reader, options draft.Options) (draft.Imported, error) {
	f := &file{calendarRows: map[int]*element{}, calendars: map[int]*draft.Calendar{}, byUID: map[int]*taskRow{}, resources: map[int]*resourceRow{}}
	text, err := draft.NewText(source, options.Encoding, &f.Notes)
	if err != nil {
		return draft.Imported{}, err
	}
	if err := f.scan(&scanner{text: text, line: 1}); err != nil {
		return draft.Imported{}, err
	}
	f.Name, f.Now, f.Status = cmp.Or(f.header.string("Title"), f.header.string("Name")), f.header.time("StartDate"), f.header.time("StatusDate")
	f.Calendar = f.calendar(f.header.whole("CalendarUID", 1), 0)
	if !f.header.flag("ScheduleFromStart", true) {
		f.Note("now", "projects scheduled from their finish are planned from their start", f.Name)
	}
	f.outline()
	f.link()
	if f.assign(); f.fault != nil {
		return draft.Imported{}, f.fault
	}
	return f.Finish(options)
}

func (f *file) scan(s *scanner) error {
	root, err := s.next()
	if err != nil {
		return err
	}
	if string(root) != "Project" {
		return draft.Broken(s.line, "this is not MS Project's XML, whose root is <Project>; %s", Advice)
	}
	// Calendars are kept whole until one is used, so they share one budget.
	calendarParts, headerParts := 4*draft.MaxRows, draft.MaxRows
	for {
		tag, err := s.next()
		if tag == nil {
			return err
		}
		switch name := string(tag); {
		case name == "Calendars":
			err = f.rows(s, "Calendar", &calendarParts, func(e *element) { f.calendarRows[e.whole("UID", -1)] = e })
		case name == "Tasks":
			err = f.rows(s, "Task", nil, f.readTask)
		case name == "Resources":
			err = f.rows(s, "Resource", nil, f.readResource)
		case name == "Assignments":
			err = f.rows(s, "Assignment", nil, f.readAssignment)
		case values[name] != "":
			var value *element
			value, err = s.read(name, &f.fault, &headerParts)
			f.header.children = append(f.header.children, value)
		default:
			err = s.skip()
		}
		if err != nil {
			return err
		}
	}
}

// Advice says how to get a file that can be read.
const Advice = "save it from MS Project with File > Save As > XML Format, or export it from P6 as Primavera PM (XER)"

func (f *file) rows(s *scanner, name string, budget *int, take func(*element)) error {
	for rows := 0; f.fault == nil; rows++ {
		tag, err := s.next()
		var row *element
		switch {
		case tag == nil:
			return err
		case rows == draft.MaxRows:
			return draft.TooMany(s.line, name)
		case string(tag) != name:
			err = s.skip()
		default:
			if row, err = s.read(name, &f.fault, cmp.Or(budget, new(draft.MaxRows))); err == nil {
				take(row)
			}
		}
		if err != nil {
			return err
		}
	}
	return f.fault
}
