package project

import (
	"cmp"
	"fmt"
	"slices"
	"strings"
)

func (r *resolver) tasks() error {
	tasks, old := r.document.tasks, r.before.tasks
	reusable := r.sameCalendar() && r.document.resources.sameIDs(r.before.resources)
	newIndex := renumbering(old, tasks)
	r.model.Tasks = make([]Task, len(tasks))
	at := 0 // walks old in step with tasks
	for i, row := range tasks {
		for newIndex != nil && at < len(old) && newIndex[at] < i {
			at++
		}
		var earlier *taskSpec
		if newIndex == nil {
			at, earlier = i, old[i].value
		} else if at < len(old) && newIndex[at] == i {
			earlier = old[at].value
		}
		task := &r.model.Tasks[i]
		if reusable && earlier == row.value {
			*task = r.before.model.Tasks[at]
			task.After = renumbered(task.After, newIndex)
			continue
		}
		if err := r.taskWithModes(task, row.id, row.value); err != nil {
			return under(row.value.field(tasksPart, row.id), err)
		}
		if earlier == nil || !slices.Equal(earlier.after, row.value.after) {
			r.relinked = append(r.relinked, i)
		}
	}
	return nil
}

// renumbering maps indexes of old to those of tasks, with -1 for a removed task.
// It is nil when no task came or went.
func renumbering(old, tasks table[*taskSpec]) []int {
	if old.sameIDs(tasks) {
		return nil
	}
	newIndex, at := make([]int, len(old)), 0
	for i, row := range old {
		for at < len(tasks) && tasks[at].id < row.id {
			at++
		}
		if newIndex[i] = -1; at < len(tasks) && tasks[at].id == row.id {
			newIndex[i] = at
		}
	}
	return newIndex
}

func renumbered(links []Link, newIndex []int) []Link {
	if newIndex == nil || !slices.ContainsFunc(links, func(link Link) bool { return newIndex[link.Task] != link.Task }) {
		return links
	}
	links = slices.Clone(links)
	for i := range links {
		links[i].Task = newIndex[links[i].Task]
	}
	return links
}

func (r *resolver) summaries() error {
	for _, row := range r.document.summaries {
		if r.document.tasks.has(row.id) {
			return Faultf(Invalid, "%s: a task has this id too", row.value.field(summariesPart, row.id))
		}
		var summary Task
		if err := r.taskWithModes(&summary, row.id, row.value); err != nil && row.value.levelOfEffort {
			return under(row.value.field(tasksPart, row.id), err)
		} else if err != nil {
			return under(row.value.field(summariesPart, row.id), err)
		}
		if summary.LevelOfEffort = row.value.levelOfEffort; summary.LevelOfEffort {
			summary.Follows, summary.After, summary.Demands, summary.Due, summary.Deadline = summary.After, nil, nil, Unset, Unset
		}
		r.model.Summaries = append(r.model.Summaries, summary)
	}
	return nil
}

func (r *resolver) task(task *Task, id string, spec *taskSpec) error {
	calendar, err := r.calendarNamed(spec.calendar)
	if err != nil {
		return err
	}
	*task = NewTask(id, spec.duration.in(calendar.day))
	task.Name, task.Meta, task.Calendar, task.Weight = spec.name, spec.meta, spec.calendar, weightOrOne(spec.weight)
	task.AtWork, task.AsLateAsPossible, task.origin = task.AtWork || spec.atWorkStart, spec.asLateAsPossible, spec.origin
	if spec.ordered {
		task.Order = spec.order
	}
	if err := cmp.Or(checkLength("duration", task.Duration), r.parent(task, spec), r.demands(task, spec), r.links(task, spec), r.times(task, spec)); err != nil {
		return err
	}
	if task.Started() && !task.Finished() {
		if task.Paused = spec.paused; spec.remaining.given {
			task.Remaining = spec.remaining.in(calendar.day)
		}
		if task.Paused && task.Remaining <= 0 {
			return Faultf(Invalid, "paused: a started task needs remaining above 0 to be paused")
		}
	} else {
		task.Resume = Unset
	}
	if task.Working, err = r.workingTime(task, spec); err != nil {
		return err
	}
	return checkLength("remaining", task.Remaining)
}

func checkLength(field string, periods int) error {
	if max(periods, -periods) > MaxPeriod {
		return Faultf(TooLarge, "%s: is %d minutes; the limit is %d", field, periods, MaxPeriod)
	}
	return nil
}

func (r *resolver) parent(task *Task, spec *taskSpec) error {
	switch summary, found := r.document.summaries.find(spec.parent); {
	case found && spec.Subproject != "" && spec.Subproject != task.ID && r.document.summaries[summary].value.Subproject != spec.Subproject:
		return Faultf(Invalid, "parent: %s is outside the subproject; a parent inside it must be its own", Quote(spec.parent))
	case found && !r.document.summaries[summary].value.levelOfEffort:
		task.Parent = len(r.document.tasks) + summary
	case !found && r.before.summaries.has(spec.parent):
		return Faultf(UnknownReference, "parent: there is no summary %s; move what is under it in the patch that removes it", Quote(spec.parent))
	case found || r.document.tasks.has(spec.parent):
		return Faultf(UnknownReference, "parent: %s is a task, not a summary", Quote(spec.parent))
	case spec.parent != "":
		return Faultf(UnknownReference, "parent: there is no summary %s%s", Quote(spec.parent), hint(spec.parent, r.document.summaries.ids()))
	}
	return nil
}

// demands resolves what a task takes of resources and of budgets.
func (r *resolver) demands(task *Task, spec *taskSpec) error {
	for _, demand := range spec.demand {
		resource, found := r.document.resources.find(demand.id)
		if !found {
			return noSuch("demand", "resource", "its demands", demand.id, r.document.resources, r.before.resources)
		}
		if demand.value > 0 && task.Duration > 0 {
			if task.Demands == nil {
				task.Demands = make([]Demand, 0, len(spec.demand))
			}
			task.Demands = append(task.Demands, Demand{resource, demand.value})
		}
	}
	for _, spending := range spec.spends {
		budget, found := r.document.budgets.find(spending.id)
		if !found {
			return noSuch("spends", "budget", "what tasks spend of it", spending.id, r.document.budgets, r.before.budgets)
		}
		if spending.value > 0 {
			task.Spends = append(task.Spends, Spending{budget, spending.value})
		}
	}
	return nil
}

func noSuch[T any](field, noun, uses, id string, known, before table[T]) error {
	advice := hint(id, known.ids())
	if before.has(id) {
		advice = "; remove " + uses + " in the patch that removes it"
	}
	return Faultf(UnknownReference, "%s.%s: there is no %s %s%s", field, label(id), noun, Quote(id), advice)
}

func (r *resolver) links(task *Task, spec *taskSpec) error {
	task.After = slices.Grow(task.After, len(spec.after))
	for i, link := range spec.after {
		predecessor, found := r.document.tasks.find(link.task)
		if !found {
			predecessor, found = r.document.summaries.find(link.task)
			predecessor += len(r.document.tasks)
		}
		if !found {
			others := slices.DeleteFunc(slices.Concat(r.document.tasks, r.document.summaries), func(other row[*taskSpec]) bool { return other.id == task.ID })
			return Faultf(UnknownReference, "after[%d]: there is no task %s%s", i, Quote(link.task), cmp.Or(hint(link.task, others.ids()), hint(fullID(spec.Subproject, link.task), others.ids())))
		}
		terms := link.terms()
		calendar, err := r.calendarNamed(cmp.Or(terms.calendar, spec.calendar))
		resolved := Link{Task: predecessor, Type: terms.kind, Lag: terms.lag.in(calendar.day)}
		if err = cmp.Or(err, checkLength("lag", resolved.Lag)); err != nil {
			return under(fmt.Sprintf("after[%d]", i), err)
		}
		if resolved.Lag != 0 || terms.kind == StartToFinish {
			resolved.Calendar = calendar.working
		}
		task.After = append(task.After, resolved)
	}
	return nil
}

// actualEdges says which ends of their days a task's actuals stand for. A milestone is one instant.
func actualEdges(task *Task) (start, finish edge) {
	switch {
	case task.Duration > 0:
		return startOfDay, endOfDay
	case len(task.After) > 0:
		return endOfDay, endOfDay
	}
	return startOfDay, startOfDay
}

func (r *resolver) times(task *Task, spec *taskSpec) (err error) {
	actualStart, actualFinish := actualEdges(task)
	start := actualStart
	if r.model.Timed() || !spec.duration.given {
		start = startOfDay
	}
	places := [...]struct {
		at     edge
		period *int
	}{
		{start, &task.Release}, {endOfDay, &task.Due}, {endOfDay, &task.Deadline}, {start, &task.Pinned},
		{actualStart, &task.ActualStart}, {actualFinish, &task.ActualFinish}, {startOfDay, &task.Resume},
	}
	for i, field := range spec.times() {
		place := places[i]
		if place.period == &task.Due || place.period == &task.Deadline {
			*place.period, err = r.point(field.stated, place.at)
		} else {
			*place.period, err = r.period(field.stated, place.at)
		}
		if err != nil {
			return within(field.name, err)
		}
		if strings.HasPrefix(field.name, "actual") && field.stated.kind >= asDate && day(field.stated.value) < r.model.Calendar.start {
			return Faultf(Invalid, "%s: %s is before calendar.start, %s", field.name, field.stated, r.model.Calendar.start)
		}
	}
	// A milestone's date alone may stand for either end of the day on which its other actual falls.
	sameDay := r.model.Timed() && spec.actualStart.value == spec.actualFinish.value && (spec.actualStart.kind == asDate || spec.actualFinish.kind == asDate)
	if task.ActualFinish != Unset && task.ActualFinish < task.ActualStart && !sameDay {
		return Faultf(Invalid, "actual_finish: %s is before actual_start, %s", spec.actualFinish, spec.actualStart)
	}
	return nil
}
