// Package draft turns what a planning tool's file says into a project document. The readers fill a
// Project with the file's facts; Finish tidies them, notes what that changed, and writes the document.
package draft

import (
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// Limits of a file, beside those of the document that it becomes.
const (
	MaxFileBytes = 1 << 30
	// MaxRows bounds each kind of row that is kept while reading.
	MaxRows = 1_000_000
	// MaxTextBytes bounds one value that is used.
	MaxTextBytes = 4 << 20
)

// Options are the choices that a file leaves open. The zero value works.
type Options struct {
	Encoding string // of text that is not Unicode
	Project  string // one of several
	Now      string // a date or date-time
}

// Project is a file's schedule.
type Project struct {
	Name string
	// Now is the file's data date, and Status a later date up to which progress was reported.
	Now, Status Time
	Start       Time // as planned, if that is not Now
	Calendar    *Calendar
	Tasks       []*Task // summaries too, in the file's order
	Resources   []*Resource
	Notes
}

// Calendar is a week of hours, and the days that differ.
type Calendar struct {
	Name       string
	Week       worktime.Hours
	Exceptions map[Day][]worktime.Span

	id      string
	working *worktime.Set
}

// Always is round the clock.
var Always = &Calendar{id: "always"}

// Resource is one that limits work: no material or cost.
type Resource struct {
	ID, Name string
	Calendar *Calendar // or nil
	Levels   []Level   // in order, and at least one. The first holds from the beginning.
}

// Level is a capacity from a time on.
type Level struct {
	From  Time
	Units float64
}

// Task is an activity or a summary. Its lengths are minutes of work.
type Task struct {
	ID, Name string
	Meta     map[string]string
	Summary  bool
	// Subproject marks a summary that is one project of several. The ids under it begin with its own and a slash.
	Subproject bool
	Parent     *Task
	After      []Link

	Duration, Remaining int
	Calendar            *Calendar // or nil
	// OwnCalendarOnly says that its resources' calendars do not count.
	OwnCalendarOnly bool
	Assignments     []Assignment

	Constraints                       []Constraint
	Due                               Time
	ActualStart, ActualFinish, Resume Time
	// Start and Finish are as the tool stored them.
	Start, Finish Time
	// Irregular says that the tool does not work on it evenly, and Manual that its stored dates stand.
	Irregular, Manual bool
	// Early says that the tool lets it start before the file's now, as it does.
	Early                                                bool
	AsLateAsPossible, AtWorkStart, LevelOfEffort, Paused bool
}

// Open reports whether work on a task is still to be done.
func (t *Task) Open() bool { return t.ActualFinish == 0 }

// Link ties a task to a predecessor.
type Link struct {
	Task     *Task
	Type     project.LinkType
	Lag      int
	Calendar *Calendar // nil is the project's
}

// Assignment is a resource's part in a task.
type Assignment struct {
	Resource *Resource
	Units    float64
	// Work is in minutes of one unit, over the task's Duration or, with Left, its Remaining. It is negative if unknown.
	Work float64
	Left bool
}

// Constraint bounds a task's start or finish.
type Constraint struct {
	Bound    Bound
	OnFinish bool
	At       Time
}

// Bound is how a constraint holds.
type Bound uint8

// Exactly beats links, and the others do not.
const (
	NotBefore Bound = iota
	NotAfter
	Exactly
)
