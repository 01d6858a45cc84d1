package project

import (
	"cmp"
	"slices"
	"strings"

	"evenkeel/internal/format/worktime"
)

// resolver builds a document's Model, and takes from the model of the document
// before the patch whatever the patch cannot have changed.
type resolver struct {
	document, before *Document
	model            *Model
	// relinked are the nodes whose links are new; without an outline any cycle passes through one.
	relinked []int

	named            map[string]namedCalendar
	combined         map[string]*worktime.Set
	distinct, pieces int // of the working times
}

func resolve(document, before *Document) (*Model, error) {
	document, before = document.asResolved(), before.asResolved()
	model := &Model{Name: document.name, Options: document.options, Extended: document.extended()}
	r := resolver{document: document, before: before, model: model, combined: map[string]*worktime.Set{}}
	for _, step := range []func() error{r.calendars, r.resources, r.budgets, r.tasks, r.summaries, r.now, r.progress, r.checkOutline, r.checkWorkingTimes} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if err := checkCycles(model, r.relinked); err != nil {
		return nil, err
	}
	if err := cmp.Or(checkImbalance(model), checkSpending(model)); err != nil {
		return nil, err
	}
	var err error
	model.Horizon, err = safeHorizon(model)
	return model, err
}

// asResolved takes in the subprojects, and moves the level-of-effort tasks to where, having nothing under them, they bind nothing.
func (d *Document) asResolved() *Document {
	moved := *d
	moved.scope = d.flat
	isEffort := func(r row[*taskSpec]) bool { return r.value.levelOfEffort }
	if !slices.ContainsFunc(d.flat.tasks, isEffort) {
		return &moved
	}
	moved.tasks, moved.summaries = nil, slices.Clone(d.flat.summaries)
	for _, task := range d.flat.tasks {
		if isEffort(task) && !d.flat.summaries.has(task.id) {
			moved.summaries = append(moved.summaries, task)
		} else {
			moved.tasks = append(moved.tasks, task)
		}
	}
	slices.SortFunc(moved.summaries, func(a, b row[*taskSpec]) int { return strings.Compare(a.id, b.id) })
	return &moved
}

// sameCalendar reports whether times mean what they did, and depend on nothing else.
func (r *resolver) sameCalendar() bool {
	return r.document.calendar == r.before.calendar && r.before.model != nil && !r.model.Extended && !r.before.model.Extended
}

// point resolves a time that may be as late as it likes, as "no end" is.
func (r *resolver) point(when moment, at edge) (int, error) {
	switch calendar := r.model.Calendar; {
	case when.kind == absent:
		return Unset, nil
	case when.kind == inPeriods && r.model.Timed():
		return 0, Faultf(Invalid, "%s is a bare number; with calendar.hours, write a date or a date-time", when)
	case when.kind == inPeriods:
		return int(when.value), nil
	case calendar == nil:
		return 0, Faultf(Invalid, "%s is a date, but the project has no calendar", when)
	case when.kind == asDate:
		return min(calendar.period(day(when.value), at), MaxHorizon), nil
	}
	minute, err := r.model.Calendar.minute(when)
	return min(minute, MaxHorizon), err
}

// period resolves a time at which something happens.
func (r *resolver) period(when moment, at edge) (int, error) {
	period, err := r.point(when, at)
	if err == nil && period > MaxMinute {
		err = Faultf(TooLarge, "%s is beyond the limit of 100 years after calendar.start", when)
	}
	return period, err
}

func (r *resolver) now() error {
	now, err := r.period(r.document.now, startOfDay)
	if err != nil {
		return within("now", err)
	}
	r.model.statedNow = max(now, 0)
	r.model.Now = r.model.statedNow
	for i := 0; i < len(r.model.Tasks) && !r.document.fixedNow; i++ {
		for task := range r.model.Tasks[i].EachMode() {
			start, finish := task.ActualStart, task.ActualFinish-1
			if spec := r.document.tasks[i].value; r.model.Timed() { // the tasks have passed these
				start, _ = r.point(spec.actualStart, startOfDay)
				finish, _ = r.point(spec.actualFinish, startOfDay)
			}
			task.reached = max(start, finish)
			r.model.Now = max(r.model.Now, task.reached)
		}
	}
	return nil
}

func weightOrOne(weight Amount) Amount {
	if weight == Unset {
		return One
	}
	return weight
}
