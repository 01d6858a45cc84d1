// Package project reads, validates and patches project documents, and resolves
// them into a Model of whole periods and indexes.
package project

import (
	"encoding/json"
	"iter"
	"math"
	"slices"
	"strings"

	"evenkeel/internal/format/worktime"
)

// Unset marks a time that the document does not give.
const Unset = -1

// Model is a valid document with every date turned into a period and every name
// into an index. It is read-only. Its links form no cycle, no schedule needs a
// period beyond Horizon, and no objective can pass 2^62 within that horizon.
type Model struct {
	Name      string
	Calendar  *Calendar  // nil without one
	Now       int        // the effective now
	Horizon   int        // MaxHorizon, or less where task weights add up to millions
	Tasks     []Task     // sorted by ID
	Resources []Resource // sorted by ID
	Budgets   []Budget   // sorted by ID
	Summaries []Task     // sorted by ID. As nodes they are numbered after the tasks.
	Options   Overrides
	// Extended says that the document pauses work, or has hours, an outline, modes, budgets or subprojects.
	Extended bool

	statedNow int
}

// Timed reports whether a period is a minute of the clock.
func (m *Model) Timed() bool { return m.Calendar != nil && m.Calendar.Timed }

// Node returns a task, or from len(Tasks) on a summary.
func (m *Model) Node(node int) *Task {
	if node < len(m.Tasks) {
		return &m.Tasks[node]
	}
	return &m.Summaries[node-len(m.Tasks)]
}

// Nodes counts the tasks and the summaries.
func (m *Model) Nodes() int { return len(m.Tasks) + len(m.Summaries) }

// Lineage yields a node, and then the summaries above it.
func (m *Model) Lineage(node int) iter.Seq[int] {
	return func(yield func(int) bool) {
		for at := node; at != Unset && yield(at); {
			at = m.Node(at).Parent
		}
	}
}

// Depth counts the summaries above a node.
func (m *Model) Depth(node int) (depth int) {
	for range m.Lineage(m.Node(node).Parent) {
		depth++
	}
	return depth
}

// Children lists what lies directly under each node. It is nil without summaries.
func (m *Model) Children() (children [][]int) {
	if len(m.Summaries) > 0 {
		children = make([][]int, m.Nodes())
		for node := range children {
			if parent := m.Node(node).Parent; parent != Unset {
				children[parent] = append(children[parent], node)
			}
		}
	}
	return children
}

// TaskIndex finds a task by its id.
func (m *Model) TaskIndex(id string) (int, bool) {
	return slices.BinarySearchFunc(m.Tasks, id, compareID)
}

// NodeIndex finds a task or summary by its id.
func (m *Model) NodeIndex(id string) (int, bool) {
	if task, found := m.TaskIndex(id); found {
		return task, true
	}
	summary, found := slices.BinarySearchFunc(m.Summaries, id, compareID)
	return len(m.Tasks) + summary, found
}

func compareID(t Task, id string) int { return strings.Compare(t.ID, id) }

// Dates returns the first and the last day of a task that occupies [start, finish),
// or two empty strings without a calendar. A milestone with links happens at the
// end of the working day before its period, unless the project is timed.
func (m *Model) Dates(task, start, finish int) (first, last string) {
	if m.Calendar == nil {
		return "", ""
	}
	if start == finish && len(m.Tasks[task].After) > 0 && !m.Timed() {
		start = max(0, start-1)
	}
	return m.Calendar.Date(start), m.Calendar.Date(max(start, finish-1))
}

// Stamp is an instant as a date-time, or "" unless the project is timed.
func (m *Model) Stamp(period int) string {
	if !m.Timed() {
		return ""
	}
	return m.Calendar.Stamp(period)
}

// Task is one piece of work, or a summary, which has no duration, demands or progress. Its times are periods, or Unset. ActualFinish is
// never before ActualStart.
type Task struct {
	ID, Name string
	Meta     json.RawMessage
	Duration int
	Demands  []Demand // positive, sorted by resource; none for a milestone
	Spends   Spends
	After    []Link
	Weight   Amount

	Release, Due, Deadline, Pinned int
	ActualStart, ActualFinish      int
	// Remaining and Resume are Unset, and Paused is false, unless the task is under way.
	Remaining, Resume        int
	Paused, AsLateAsPossible bool
	// AtWork says that the task starts in its working time, as all but most milestones do.
	AtWork   bool
	Working  *worktime.Set
	Calendar string // the id of its own, or ""
	// LevelOfEffort marks a task that binds nothing. It stands among the summaries as an empty one, and has its links in Follows.
	LevelOfEffort bool
	Follows       []Link

	Parent int     // a node, or Unset
	Order  float64 // +Inf if not given
	origin

	// Mode is the id of the mode that the other fields describe, and ModeName its name. Both are "" without modes.
	Mode, ModeName string
	// Modes are the task in each mode that it may still take, by id. They are nil unless there is a choice, and the task is then in the first.
	Modes []Task

	// reached is the least now that the task's actuals imply.
	reached int
}

// NewTask returns a task that has nothing but an id and a duration.
func NewTask(id string, duration int) Task {
	return Task{
		ID: id, Duration: duration, Weight: One, AtWork: duration > 0, Parent: Unset, Order: math.Inf(1),
		Release: Unset, Due: Unset, Deadline: Unset, Pinned: Unset, ActualStart: Unset, ActualFinish: Unset, Remaining: Unset, Resume: Unset,
	}
}

// Stretches estimates into how many parts time off cuts the task.
func (t *Task) Stretches() int { return t.Working.Stretches(max(t.Duration, t.Remaining)) }

// Started reports whether the task has an actual.
func (t *Task) Started() bool { return t.ActualStart != Unset || t.ActualFinish != Unset }

// Finished reports whether the task is done, as a started milestone is.
func (t *Task) Finished() bool { return t.ActualFinish != Unset || t.Started() && t.Duration == 0 }

// Demand is what a task takes of a resource in each period that it runs.
type Demand struct {
	Resource int
	Amount   Amount
}

// Budget is used up once, and not renewed.
type Budget struct {
	ID, Name string
	Total    Amount
}

// Spends are positive, and sorted by budget.
type Spends []Spending

// Of is what is spent of one budget.
func (s Spends) Of(budget int) Amount {
	if i, found := slices.BinarySearchFunc(s, budget, func(s Spending, b int) int { return s.Budget - b }); found {
		return s[i].Amount
	}
	return 0
}

// Spending is what a task takes of a budget.
type Spending struct {
	Budget int
	Amount Amount
}

// LinkType says which ends of two tasks a link joins, the predecessor's first.
type LinkType uint8

// The four link types.
const (
	FinishToStart LinkType = iota
	StartToStart
	FinishToFinish
	StartToFinish
)

// FromFinish reports whether the link counts from the predecessor's finish.
func (t LinkType) FromFinish() bool { return t == FinishToStart || t == FinishToFinish }

// ToFinish reports whether the link holds back the successor's finish.
func (t LinkType) ToFinish() bool { return t == FinishToFinish || t == StartToFinish }

func (t LinkType) String() string { return linkTypes[t] }

var linkTypes = []string{"FS", "SS", "FF", "SF"}

// Link ties a task or summary to a predecessor, which is a node. A negative lag is a lead.
type Link struct {
	Task int
	Type LinkType
	Lag  int
	// Calendar is the time in which the lag counts. With nil, the link compares the instants themselves.
	Calendar *worktime.Set
}

// Resource is renewable: its capacity is there again in every period.
type Resource struct {
	ID, Name string
	Capacity Amount
	Weight   Amount
	Windows  []Window // in the document's order: where they overlap the last wins
	// Working is its calendar, or else the project's, less its Leave.
	Working  *worktime.Set
	Calendar string          // the id of its own, or ""
	Leave    []worktime.Span // in order, apart from each other
	origin
}

// Window replaces a resource's capacity in [From, To), which is never empty.
type Window struct {
	From, To int
	Capacity Amount
}
