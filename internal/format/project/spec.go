package project

import (
	"encoding/json"
	"unique"

	"evenkeel/internal/format/worktime"
)

// The specs hold the parts of a document as the sender stated them. Nothing
// changes a spec once its document is made, so a patch shares all it leaves alone.

// scope holds what a document and each of its subprojects have of their own.
type scope struct {
	tasks, summaries table[*taskSpec]
	resources        table[*resourceSpec]
	budgets          table[*budgetSpec]
}

// taskSpec serves summaries and modes too.
type taskSpec struct {
	name           string
	meta           json.RawMessage
	demand, spends table[Amount]
	modes          table[*taskSpec]
	after          []linkSpec
	terms
	actualStart, actualFinish, resume moment
	remaining                         length
	bytes                             int // in the canonical form
	origin
}

// terms are the single values of a task or summary that are not progress.
type terms struct {
	duration                                                                               length
	weight                                                                                 Amount // or Unset
	release, due, deadline, pinned                                                         moment
	parent, calendar, mode                                                                 string
	order                                                                                  float64
	ordered, paused, asLateAsPossible, atWorkStart, ignoreResourceCalendars, levelOfEffort bool
}

// extended reports whether a task has a field that the first release lacks, and that needs no hours.
func (t *taskSpec) extended() bool {
	return t.parent != "" || t.ordered || t.paused || t.asLateAsPossible || t.remaining.given || t.resume.kind != absent || len(t.modes) > 0
}

type namedMoment struct {
	name   string
	stated moment
}

func (t *taskSpec) times() [7]namedMoment {
	return [...]namedMoment{
		{"release", t.release}, {"due", t.due}, {"deadline", t.deadline}, {"pinned", t.pinned},
		{"actual_start", t.actualStart}, {"actual_finish", t.actualFinish}, {"resume", t.resume},
	}
}

// linkSpec is kept small, as a project may have half a million.
type linkSpec struct {
	task   string
	shared unique.Handle[linkTerms] // the zero value for a plain finish-to-start link
}

type linkTerms struct {
	kind     LinkType
	lag      length
	calendar string
}

func (l linkSpec) terms() (terms linkTerms) {
	if l != (linkSpec{task: l.task}) {
		terms = l.shared.Value()
	}
	return terms
}

type resourceSpec struct {
	name             string
	meta             json.RawMessage
	capacity, weight Amount // or Unset
	calendar         string
	windows, leave   []windowSpec
	bytes            int // in the canonical form
	origin
}

type budgetSpec struct {
	name  string
	meta  json.RawMessage
	total Amount // or Unset
	origin
}

type windowSpec struct {
	from, to moment
	capacity Amount
}

type calendarSpec struct {
	start      moment // the project's calendar only, as is zone
	zone       string
	hours      *hoursSpec
	exceptions []exceptionSpec // nil when not given
	workdays   weekdays        // 0 when not given
	holidays   []day           // sorted, each once; nil when not given
}

// hoursSpec is the same hours on each workday, or hours by weekday.
type hoursSpec struct {
	byWeekday bool
	daily     []worktime.Span
	weekly    worktime.Hours
}

type exceptionSpec struct {
	from, to day
	hours    []worktime.Span
}
