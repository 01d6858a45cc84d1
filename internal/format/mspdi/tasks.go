package mspdi

import (
	"cmp"
	"errors"
	"strconv"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
)

type taskRow struct {
	draft.Task
	level, calendar, constraint int
	constraintDate              draft.Time
	links                       []linkRow
	inactive, elapsed           bool
}

type linkRow struct {
	from, format int
	kind         project.LinkType
	lag          float64
}

// linkTypes are by their number in the file.
var linkTypes = []project.LinkType{project.FinishToFinish, project.FinishToStart, project.StartToFinish, project.StartToStart}

// The constraint types.
const (
	asLateAsPossible = iota + 1
	mustStartOn
	mustFinishOn
	startNoEarlier
	startNoLater
	finishNoEarlier
	finishNoLater
)

// The formats of durations and lags. Estimated ones are 32 higher.
const (
	inHours        = 5
	inElapsedHours = 6
	percent        = 19
	elapsedPercent = 20
	estimated      = 32
)

func isElapsed(format int) bool {
	format %= estimated
	return format >= 4 && format <= 12 && format%2 == 0 || format == elapsedPercent
}

func (f *file) readTask(e *element) {
	const fixedDuration, doNotLevel, usualPriority = 1, 1000, 500
	uid := e.whole("UID", -1)
	if e.flag("IsNull", false) || uid == 0 && e.whole("OutlineLevel", 0) == 0 {
		return
	}
	if uid < 0 || f.byUID[uid] != nil {
		e.check(errors.New("its UID is missing, or is that of an earlier task"))
	}
	t := &taskRow{
		level: e.whole("OutlineLevel", 1), calendar: e.whole("CalendarUID", -1), constraint: e.whole("ConstraintType", 0), constraintDate: e.time("ConstraintDate"),
		inactive: !e.flag("Active", true), elapsed: isElapsed(e.whole("DurationFormat", inHours)),
		Task: draft.Task{
			ID: strconv.Itoa(uid), Name: e.string("Name"), Duration: draft.Minutes(e.minutes("Duration")), Remaining: draft.Minutes(e.minutes("RemainingDuration")),
			Start: e.time("Start"), Finish: e.time("Finish"), ActualStart: e.time("ActualStart"), ActualFinish: e.time("ActualFinish"), Resume: e.time("Resume"), Due: e.time("Deadline"),
			Manual: e.flag("Manual", false) || e.flag("ExternalTask", false), OwnCalendarOnly: e.whole("Type", 0) == fixedDuration || e.flag("IgnoreResourceCalendar", false) && e.whole("CalendarUID", -1) > 0,
		},
	}
	if wbs := e.string("WBS"); wbs != "" {
		t.Meta = map[string]string{"wbs": wbs}
	}
	if t.Duration < 0 && t.Start != 0 && t.Start < t.Finish && !e.flag("Milestone", false) {
		t.Duration, t.Irregular = 1, true // its dates will tell
	}
	t.Duration = max(0, t.Duration) // some writers leave 0 out
	t.readProgress(e)
	if priority := e.whole("Priority", usualPriority); priority == doNotLevel {
		t.Manual = true
		f.Note("pinned", `tasks of priority 1000, "do not level", were pinned`, t.ID)
	} else if priority != usualPriority {
		f.Note("tasks", "levelling priorities were left out; due dates and deadlines rank tasks", t.ID)
	}
	if e.number("LevelingDelay", 0) != 0 && t.ActualStart == 0 {
		f.Note("tasks", "levelling delays were cleared", t.ID)
	}
	if e.flag("IsSubproject", false) {
		f.Note("tasks", "inserted projects have only the tasks that this file holds", t.ID)
	}
	for _, link := range e.all("PredecessorLink") {
		kind := link.whole("Type", 1)
		if f.links++; kind < 0 || kind >= len(linkTypes) {
			link.check(errors.New("its Type must be from 0 to 3"))
		} else if f.links > draft.MaxRows {
			link.check(project.Faultf(project.TooLarge, "the file has more than %d", draft.MaxRows))
		} else {
			t.links = append(t.links, linkRow{link.whole("PredecessorUID", -1), link.whole("LagFormat", inHours), linkTypes[kind], link.number("LinkLag", 0)})
		}
	}
	f.tasks, f.byUID[uid] = append(f.tasks, t), t
}

// readProgress fills in what some writers leave out.
func (t *taskRow) readProgress(e *element) {
	complete := e.number("PercentComplete", 0)
	if complete > 0 {
		t.ActualStart = cmp.Or(t.ActualStart, t.Start)
	}
	if complete >= 100 {
		t.ActualFinish = cmp.Or(t.ActualFinish, t.Finish)
	}
	if done := e.minutes("ActualDuration"); t.Remaining < 0 && done >= 0 {
		t.Remaining = max(0, t.Duration-draft.Minutes(done))
	} else if t.Remaining < 0 {
		t.Remaining = draft.Minutes(float64(t.Duration) * max(0, 1-complete/100))
	}
	if t.Resume < t.ActualStart || t.ActualStart == 0 || t.Finish != 0 && t.Resume > t.Finish {
		t.Resume = 0
	}
}

// outline takes the hierarchy from the levels and the order of the rows.
func (f *file) outline() {
	var above []*taskRow
	honoured := f.header.flag("HonorConstraints", true)
	for i, t := range f.tasks {
		for len(above) > 0 && above[len(above)-1].level >= t.level {
			above = above[:len(above)-1]
		}
		if len(above) > 0 {
			t.Parent, t.inactive = &above[len(above)-1].Task, t.inactive || above[len(above)-1].inactive
		}
		if above = append(above, t); t.inactive {
			f.Note("tasks", "inactive tasks were left out, with their links", t.ID)
			continue
		}
		if t.Summary = i+1 < len(f.tasks) && f.tasks[i+1].level > t.level; t.Summary {
			t.ActualStart, t.ActualFinish = 0, 0
		}
		if t.Calendar = f.calendar(t.calendar, 0); t.elapsed {
			t.Calendar, t.OwnCalendarOnly = draft.Always, true
		}
		f.constrain(t, honoured)
		if t.Early = t.Start != 0 && t.Start < f.Now && (t.Manual || len(t.links) > 0 || t.constraint > asLateAsPossible); t.Early {
			t.Constraints = append(t.Constraints, draft.Constraint{At: t.Start})
		}
		f.Tasks = append(f.Tasks, &t.Task)
	}
}

func (f *file) constrain(t *taskRow, honoured bool) {
	onFinish := t.constraint == mustFinishOn || t.constraint >= finishNoEarlier
	add := func(bounds ...draft.Bound) {
		for _, bound := range bounds {
			t.Constraints = append(t.Constraints, draft.Constraint{Bound: bound, OnFinish: onFinish, At: t.constraintDate})
		}
	}
	stored := t.Start
	if onFinish {
		stored = t.Finish
	}
	switch t.constraint {
	case asLateAsPossible:
		t.AsLateAsPossible = true
		f.Note("as_late_as_possible", "tasks that are as late as possible no longer delay their successors", t.ID)
	case startNoEarlier, finishNoEarlier:
		add(draft.NotBefore)
	case mustStartOn, mustFinishOn:
		if honoured {
			add(draft.Exactly)
		} else {
			add(draft.NotBefore, draft.NotAfter)
		}
	case startNoLater, finishNoLater:
		// A task that sits on its limit may be held there against its links.
		if add(draft.NotAfter); honoured && stored == t.constraintDate && !t.Summary {
			add(draft.Exactly)
		}
	}
}

func (f *file) link() {
	for _, t := range f.tasks {
		for _, l := range t.links {
			from := f.byUID[l.from]
			if from == nil && !t.inactive {
				f.Note("after", "links from tasks that the file lacks were left out", t.ID)
			}
			if from == nil || from.inactive {
				continue
			}
			link := draft.Link{Task: &from.Task, Type: l.kind, Lag: draft.Minutes(l.lag / 10), Calendar: f.calendar(t.calendar, 0)}
			if format := l.format % estimated; (format == percent || format == elapsedPercent) && l.lag != 0 {
				link.Lag = draft.Minutes(min(max(l.lag*float64(from.Duration)/100, -1e12), 1e12))
				f.Note("after", "lags in percent became fixed times", t.ID)
			}
			if isElapsed(l.format) {
				link.Calendar = draft.Always
			}
			t.After = append(t.After, link)
		}
	}
}
