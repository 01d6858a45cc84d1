package mspdi

import (
	"cmp"
	"encoding/json"
	"slices"
	"strconv"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

type taskXML struct {
	UID, ID                                   int
	Name                                      string
	Active, Manual                            bit
	Type                                      int
	WBS                                       string `xml:",omitempty"`
	OutlineLevel                              int
	Start, Finish                             string `xml:",omitempty"`
	Duration                                  string
	ManualStart, ManualFinish, ManualDuration string `xml:",omitempty"`
	DurationFormat                            int
	Stop, Resume                              string `xml:",omitempty"`
	Milestone, Summary                        bit
	PercentComplete                           int
	ActualStart, ActualFinish                 string `xml:",omitempty"`
	ActualDuration, RemainingDuration         string
	ConstraintType, CalendarUID               int
	ConstraintDate, Deadline                  string `xml:",omitempty"`
	IgnoreResourceCalendar                    bit
	Notes                                     string `xml:",omitempty"`
	PredecessorLink                           []linkXML
	ExtendedAttribute                         []fieldXML
}

type linkXML struct{ PredecessorUID, Type, LinkLag, LagFormat int }

type assignmentXML struct {
	UID, TaskUID, ResourceUID, PercentWorkComplete int
	ActualFinish, ActualStart                      string `xml:",omitempty"`
	ActualWork, Finish, RemainingWork, Start       string
	Stop, Resume                                   string `xml:",omitempty"`
	Units, Work                                    string
}

func (w *writer) addTasks() {
	const longestText = 255
	children := w.Children()
	for _, node := range w.plan.Outline(w.Model) {
		source := w.Node(node)
		place, placed := w.plan.Place(w.Model, node)
		t := &taskXML{
			UID: w.uids[node], ID: len(w.out.Tasks) + 1, Name: cmp.Or(source.Name, source.ID), Active: bit(placed), Summary: children != nil && len(children[node]) > 0,
			OutlineLevel: w.Depth(node) + 1, DurationFormat: inHours, CalendarUID: -1, Notes: w.plan.Blocked[source.ID],
		}
		var meta struct{ WBS string }
		if json.Unmarshal(source.Meta, &meta) == nil {
			t.WBS = meta.WBS
		}
		if source.ID != strconv.Itoa(t.UID) {
			t.ExtendedAttribute = []fieldXML{{FieldID: text1, Value: source.ID}}
		}
		if place.Mode != "" {
			t.ExtendedAttribute = append(t.ExtendedAttribute, fieldXML{FieldID: text2, Value: clip(cmp.Or(source.ModeName, source.Mode), longestText)})
		}
		if placed && len(source.Spends) > 0 {
			t.ExtendedAttribute = append(t.ExtendedAttribute, fieldXML{FieldID: text3, Value: clip(plan.Spending(w.Model, source), longestText)})
		}
		if due := cmp.Or(max(0, source.Due), max(0, source.Deadline)); due > 0 && w.Calendar.Time(due).Year() < lastDays[1].Date().Year() {
			t.Deadline = w.end(due)
		}
		w.setWork(t, source.Duration, 0)
		if w.out.Tasks = append(w.out.Tasks, t); placed {
			w.place(t, node, place)
		}
	}
}

func (w *writer) setWork(t *taskXML, work, done int) {
	t.Duration, t.ActualDuration, t.RemainingDuration = spellDuration(float64(w.minutes(work))), spellDuration(float64(w.minutes(done))), spellDuration(float64(w.minutes(work-done)))
	if t.Milestone = work == 0 && !t.Summary; done > 0 {
		t.PercentComplete = min(99, max(1, 100*done/work))
	}
}

func (w *writer) place(t *taskXML, node int, place plan.Task) {
	source, lagsIn := w.Node(node), w.Calendar.Working
	t.Start, t.Finish = w.begin(place.Start), w.end(place.Finish)
	if place.Start == place.Finish { // a milestone that the plan dates on the day before is at its end
		if place.StartDate != w.Calendar.Date(place.Start) {
			t.Start = t.Finish
		}
		t.Finish = t.Start
	}
	switch {
	case source.LevelOfEffort: // MS Project has none, but leaves a manual task alone
		w.setWork(t, lagsIn.Count(place.Start, place.Finish), 0)
		t.Manual, t.ManualStart, t.ManualFinish, t.ManualDuration = true, t.Start, t.Finish, t.Duration
		return
	case node >= len(w.Tasks):
		w.setWork(t, lagsIn.Count(place.Start, place.Finish), 0)
	default:
		lagsIn = w.chooseCalendar(t, source, place)
		w.progress(t, source, place)
	}
	driven := w.link(t, source, place, lagsIn)
	switch {
	case place.Status == plan.Pinned, place.Status == plan.Planned && source.Duration == 0 && w.wouldSlip(node, t, place):
		t.ConstraintType, t.ConstraintDate = mustStartOn, t.Start
	case place.Status == plan.Planned && !driven:
		t.ConstraintType, t.ConstraintDate = startNoEarlier, t.Start
	}
}

// chooseCalendar returns the time in which the task's lags will count. MS Project lets each resource work
// on its own, so a task whose resources keep different hours gets its working time as a calendar.
func (w *writer) chooseCalendar(t *taskXML, source *project.Task, place plan.Task) *worktime.Set {
	spans := func(working *worktime.Set) []worktime.Span {
		return slices.Collect(working.Spans(place.Start, place.Finish))
	}
	own := spans(source.Working)
	differs := func(working *worktime.Set) bool {
		return working != source.Working && !slices.Equal(spans(working), own)
	}
	countsBack := source.Working != w.Calendar.Working && slices.ContainsFunc(source.After, func(link project.Link) bool { return link.Type.ToFinish() })
	if source.Calendar == "" && !countsBack && (len(source.Demands) > 0 || !differs(w.Calendar.Working)) &&
		!slices.ContainsFunc(source.Demands, func(d project.Demand) bool { return differs(w.Resources[d.Resource].Working) }) {
		return w.Calendar.Working
	}
	t.CalendarUID = w.baseCalendar(cmp.Or(source.Calendar, "Task "+source.ID), source.Working)
	t.IgnoreResourceCalendar = len(source.Demands) > 0
	return source.Working
}

// progress counts the time that a task lay idle as done, since MS Project adds both parts up to its finish.
func (w *writer) progress(t *taskXML, source *project.Task, place plan.Task) {
	work, done := source.Working.Count(place.Start, place.Finish), 0
	switch place.Status {
	case plan.Done:
		done, t.ActualStart, t.ActualFinish = work, t.Start, t.Finish
	case plan.Running, plan.Paused:
		resume := source.Working.First(max(*cmp.Or(place.Resume, &place.Start), w.Now, source.Resume))
		done, t.ActualStart, t.Resume = source.Working.Count(place.Start, resume), t.Start, w.begin(resume)
		t.Stop = max(t.Start, w.end(source.Working.Finish(place.Start, done)))
	}
	if w.setWork(t, work, done); place.Status == plan.Done {
		t.PercentComplete = 100
	}
	const unassigned = -65535
	assign := func(resource int, amount project.Amount) {
		minutes := func(periods int) string {
			return spellDuration(float64(w.minutes(periods)) * float64(amount) / float64(project.One))
		}
		w.out.Assignments = append(w.out.Assignments, assignmentXML{
			len(w.out.Assignments) + 1, t.UID, resource, t.PercentComplete, t.ActualFinish, t.ActualStart,
			minutes(done), t.Finish, minutes(work - done), t.Start, t.Stop, t.Resume, amount.String(), minutes(work),
		})
	}
	for _, d := range source.Demands {
		assign(w.resourceUIDs[d.Resource], d.Amount)
	}
	if len(source.Demands) == 0 && t.ActualStart != "" { // or MS Project drops the progress
		assign(unassigned, project.One)
	}
}

// link writes the links, and reports whether one of them alone is sure to hold the task where it is.
// A lag in another calendar than MS Project would use becomes what it spans in this plan.
func (w *writer) link(t *taskXML, source *project.Task, place plan.Task, lagsIn *worktime.Set) (driven bool) {
	for _, link := range source.After {
		before, placed := w.plan.Place(w.Model, link.Task)
		if !placed || before.LevelOfEffort {
			continue
		}
		from, lag, format := before.Start, link.Lag, inHours
		if link.Type.FromFinish() {
			from = before.Finish
		}
		if w.Timed() && link.Calendar == nil && lag != 0 && !link.Type.ToFinish() {
			format = inElapsedHours
		} else if (lag != 0 || link.Calendar != nil) && link.Calendar != lagsIn {
			lag = lagsIn.Count(from, max(0, min(link.Calendar.Reach(link.Calendar.Before(from)+lag), project.MaxMinute)))
		}
		t.PredecessorLink = append(t.PredecessorLink, linkXML{w.uids[link.Task], slices.Index(linkTypes, link.Type), 10 * w.minutes(lag), format})
		plain := link.Type == project.FinishToStart && link.Lag == 0 && link.Task < len(w.Tasks)
		driven = driven || plain && source.Duration > 0 && w.idleBetween(source, from, place.Start)
	}
	return driven
}

// idleBetween reports whether neither the project, a task nor its resources work between two times.
func (w *writer) idleBetween(source *project.Task, from, to int) bool {
	return source.Working.Count(from, to) == 0 && w.Calendar.Working.Count(from, to) == 0 &&
		!slices.ContainsFunc(source.Demands, func(d project.Demand) bool { return w.Resources[d.Resource].Working.Count(from, to) > 0 })
}

// wouldSlip reports whether MS Project would move a milestone on to the next working minute:
// one in time off or behind a lead, or one at a day's end that follows something in the next morning.
func (w *writer) wouldSlip(node int, t *taskXML, place plan.Task) bool {
	if w.Timed() {
		return w.Node(node).Working.Count(place.Start-1, place.Start+1) == 0 || t.Start == w.out.StartDate && w.Node(node).Working.First(place.Start) > place.Start ||
			slices.ContainsFunc(w.Node(node).After, func(link project.Link) bool { return link.Lag < 0 })
	}
	for holder := range w.Lineage(node) {
		if t.Start != w.begin(place.Start) && slices.ContainsFunc(w.Node(holder).After, func(link project.Link) bool {
			return !link.Type.FromFinish() || w.Node(link.Task).Duration == 0
		}) {
			return true
		}
	}
	return false
}
