package draft

import (
	"cmp"
	"slices"
	"strconv"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

type taskJSON struct {
	Name             string             `json:"name,omitzero"`
	Meta             map[string]string  `json:"meta,omitempty"`
	Parent           string             `json:"parent,omitzero"`
	Order            int                `json:"order"`
	After            []linkJSON         `json:"after,omitzero"`
	Duration         string             `json:"duration,omitzero"`
	Demand           map[string]float64 `json:"demand,omitempty"`
	Calendar         string             `json:"calendar,omitzero"`
	OwnCalendarOnly  bool               `json:"ignore_resource_calendars,omitzero"`
	Release          Time               `json:"release,omitzero"`
	Due              Time               `json:"due,omitzero"`
	Deadline         Time               `json:"deadline,omitzero"`
	Pinned           Time               `json:"pinned,omitzero"`
	ActualStart      Time               `json:"actual_start,omitzero"`
	ActualFinish     Time               `json:"actual_finish,omitzero"`
	Remaining        string             `json:"remaining,omitzero"`
	Resume           Time               `json:"resume,omitzero"`
	Paused           bool               `json:"paused,omitzero"`
	AsLateAsPossible bool               `json:"as_late_as_possible,omitzero"`
	AtWorkStart      bool               `json:"at_work_start,omitzero"`
	LevelOfEffort    bool               `json:"level_of_effort,omitzero"`
}

type linkJSON struct {
	Task     string `json:"task"`
	Type     string `json:"type"`
	Lag      string `json:"lag,omitzero"`
	Calendar string `json:"calendar,omitzero"`
}

func length(minutes int) string { return strconv.Itoa(minutes) + "m" }

func (t *Task) unstarted() bool { return t.ActualStart == 0 && t.Open() }

func (t *Task) running() bool { return t.ActualStart != 0 && t.Open() && t.Duration > 0 }

func (w *writer) task(t *Task, position int) *taskJSON {
	out := &taskJSON{Name: t.Name, Meta: t.Meta, Order: position + 1, Due: t.Due}
	if t.Parent != nil {
		out.Parent = t.Parent.ID
	}
	working := w.Calendar.working
	if !t.Summary {
		working = w.fit(t)
		w.describeWork(t, out, working)
	}
	w.constrain(t, out, working)
	for _, link := range t.After {
		if spelled, kept := w.link(t, link, cmp.Or(out.Calendar, "project")); kept {
			out.After = append(out.After, spelled)
		}
	}
	return out
}

func (w *writer) describeWork(t *Task, out *taskJSON, working *worktime.Set) {
	if t.ActualFinish != 0 && t.ActualFinish < t.ActualStart {
		w.Note("actual_finish", "actual finishes before their actual starts were moved to them", t.ID)
		t.ActualFinish = t.ActualStart
	}
	out.Duration, out.ActualStart, out.ActualFinish = length(t.Duration), t.ActualStart, t.ActualFinish
	out.AsLateAsPossible, out.AtWorkStart, out.LevelOfEffort = t.AsLateAsPossible, t.AtWorkStart && t.Duration == 0, t.LevelOfEffort
	if t.running() {
		out.Remaining, out.Resume, out.Paused = length(t.Remaining), max(t.Resume, w.Now), t.Paused && t.Remaining > 0
	}
	if t.Calendar != nil {
		out.Calendar = w.adopt(t.Calendar).id
	}
	if t.Duration > 0 && len(t.Assignments) > 0 {
		out.Demand, out.OwnCalendarOnly = w.demands(t, working), t.OwnCalendarOnly
	}
}

// calendarsOf lists, adopted and each once, the calendars that a task needs all to be working.
func (w *writer) calendarsOf(t *Task) (calendars []*Calendar) {
	if t.Calendar != nil {
		calendars = append(calendars, w.adopt(t.Calendar))
	}
	for _, a := range t.Assignments {
		if t.OwnCalendarOnly || t.Duration == 0 {
			break
		}
		if c := w.adopt(a.Resource.Calendar); !slices.Contains(calendars, c) {
			calendars = append(calendars, c)
		}
	}
	if len(calendars) == 0 {
		return []*Calendar{w.Calendar}
	}
	return calendars
}

// fit returns a task's working time. Where the tool lets resources work apart, or with gaps, a task that works
// evenly in their common time would end elsewhere: it then gets the length, and if need be the time, of its stored dates.
func (w *writer) fit(t *Task) *worktime.Set {
	calendars, from, work := w.calendarsOf(t), t.Start, &t.Duration
	working := w.common(calendars)
	if t.running() {
		if done := working.Finish(w.period(t.ActualStart), max(0, t.Duration-t.Remaining)); t.Resume == 0 && done < worktime.Never {
			t.Resume = w.instant(done)
		}
		from, work = cmp.Or(t.Resume, t.ActualStart), &t.Remaining
	}
	start, finish := w.period(from), w.period(t.Finish)
	stored := from != 0 && start < finish
	holdsDates := func() bool { return working.First(start) == start && working.First(finish-1) == finish-1 }
	if !t.Open() || *work == 0 || t.LevelOfEffort {
		return working
	}
	if apart := stored && !t.running() && !holdsDates(); len(calendars) > 1 && (apart || working.Finish(start, *work) == worktime.Never) {
		w.Note("calendar", "tasks whose resources work at different times now work whenever one of them does", t.ID)
		t.Calendar, t.OwnCalendarOnly, t.Irregular = w.union(calendars), true, true
		working = t.Calendar.working
	}
	if working.Finish(start, *work) == worktime.Never {
		w.Note("calendar", "tasks whose calendar has too little time took the project's", t.ID)
		t.Calendar, t.OwnCalendarOnly, working = w.Calendar, true, w.Calendar.working
	}
	if t.Manual && stored && !t.running() && !holdsDates() {
		t.Calendar, t.OwnCalendarOnly, working = Always, true, nil
	}
	if spanned := working.Count(start, finish); stored && spanned != *work && spanned > 0 && (t.Irregular || t.Manual || len(calendars) > 1) {
		if *work = spanned; !t.Manual {
			w.Note("duration", "tasks with splits, contours or resources that work apart became one even piece between their stored dates", t.ID)
		}
	}
	return working
}

func (w *writer) constrain(t *Task, out *taskJSON, working *worktime.Set) {
	unstarted := t.unstarted()
	if t.Manual && t.Start != 0 && unstarted {
		t.Constraints = []Constraint{{Bound: Exactly, At: t.Start}}
	}
	for _, c := range t.Constraints {
		start, finish := c.At, w.instant(working.Finish(w.period(c.At), t.Duration))
		if c.OnFinish {
			start, finish = w.instant(working.Start(w.period(c.At), t.Duration)), c.At
		}
		switch {
		case c.At == 0:
		case t.Summary && c.OnFinish != (c.Bound == NotAfter):
			w.Note("summaries", "constraints that a summary cannot have were left out", t.ID)
		case c.Bound == NotAfter && (c.OnFinish || unstarted):
			out.Deadline = Earlier(out.Deadline, finish)
		case !unstarted:
		case c.Bound == Exactly && !t.Summary:
			out.Pinned = min(start, w.instant(project.MaxMinute))
		case start > w.Now || t.Subproject:
			out.Release = max(out.Release, min(start, w.instant(project.MaxMinute)))
		}
	}
	if unstarted && !t.Summary && out.Pinned == 0 && w.opening > w.Now && !t.Early {
		out.Release = max(out.Release, w.opening)
	}
}

func under(t, summary *Task) bool {
	for depth := 0; t != nil && depth <= project.MaxDepth; t, depth = t.Parent, depth+1 {
		if t == summary {
			return true
		}
	}
	return false
}

// link names its calendar unless that is the usual one.
func (w *writer) link(t *Task, link Link, usual string) (linkJSON, bool) {
	switch {
	case t.Summary && link.Type.ToFinish():
		w.Note("after", "links into the finish of a summary were left out", link.Task.ID+" → "+t.ID)
		return linkJSON{}, false
	case under(t, link.Task) || under(link.Task, t):
		w.Note("after", "links from a task to itself or its own summary were left out", link.Task.ID+" → "+t.ID)
		return linkJSON{}, false
	}
	spelled := linkJSON{Task: link.Task.ID, Type: link.Type.String()}
	if link.Lag != 0 {
		spelled.Lag = length(link.Lag)
	}
	if link.Lag != 0 || link.Type == project.StartToFinish {
		if c := w.adopt(link.Calendar); c.id != usual {
			spelled.Calendar = c.id
		}
	}
	return spelled, true
}
