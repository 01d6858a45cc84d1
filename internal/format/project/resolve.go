package project

import (
	"fmt"
	"slices"
)

// resolver builds a document's Model, and takes from the model of the document
// before the patch whatever the patch cannot have changed.
type resolver struct {
	document, before *Document
	model            *Model
	// relinked are the tasks whose links are new; any cycle passes through one.
	relinked []int
}

func resolve(document, before *Document) (*Model, error) {
	model := &Model{Name: document.name, Options: document.options}
	r := resolver{document: document, before: before, model: model}
	for _, step := range []func() error{r.calendar, r.resources, r.tasks, r.now} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	if err := checkCycles(model.Tasks, r.relinked); err != nil {
		return nil, err
	}
	if err := checkImbalance(model); err != nil {
		return nil, err
	}
	var err error
	model.Horizon, err = safeHorizon(model)
	return model, err
}

func (r *resolver) sameCalendar() bool { return r.document.calendar == r.before.calendar }

func (r *resolver) calendar() error {
	switch {
	case r.document.calendar == nil:
	case r.sameCalendar():
		r.model.Calendar = r.before.model.Calendar
	default:
		r.model.Calendar = newCalendar(r.document.calendar)
	}
	return nil
}

func (r *resolver) period(when moment, at edge) (int, error) {
	switch {
	case when.kind == absent:
		return Unset, nil
	case when.kind == inPeriods:
		return int(when.value), nil
	case r.model.Calendar == nil:
		return 0, Faultf(Invalid, "%s is a date, but the project has no calendar", when)
	}
	return r.model.Calendar.period(day(when.value), at), nil
}

func (r *resolver) now() error {
	now, err := r.period(r.document.now, startOfDay)
	if err != nil {
		return within("now", err)
	}
	for i := range r.model.Tasks {
		now = max(now, r.model.Tasks[i].ActualStart, r.model.Tasks[i].ActualFinish-1)
	}
	r.model.Now = max(now, 0)
	return nil
}

func weightOrOne(weight Amount) Amount {
	if weight == Unset {
		return One
	}
	return weight
}

func (r *resolver) resources() error {
	if r.before.model != nil && r.sameCalendar() && slices.Equal(r.document.resources, r.before.resources) {
		r.model.Resources = r.before.model.Resources
		return nil
	}
	r.model.Resources = make([]Resource, len(r.document.resources))
	for i, row := range r.document.resources {
		spec := row.value
		resource := Resource{ID: row.id, Name: spec.name, Capacity: spec.capacity, Weight: weightOrOne(spec.weight)}
		for j, stated := range spec.windows {
			window, err := r.window(stated)
			if err != nil {
				return Faultf(Invalid, "resources.%s.windows[%d].%s", label(row.id), j, err)
			}
			if window.From < window.To { // one that covers only days off has no periods
				resource.Windows = append(resource.Windows, window)
			}
		}
		r.model.Resources[i] = resource
	}
	return nil
}

func (r *resolver) window(spec windowSpec) (window Window, err error) {
	window.Capacity = spec.capacity
	if window.From, err = r.period(spec.from, startOfDay); err != nil {
		return window, within("from", err)
	}
	if window.To, err = r.period(spec.to, endOfDay); err != nil {
		return window, within("to", err)
	}
	if window.To < window.From {
		return window, fmt.Errorf("to: %s is before from, %s", spec.to, spec.from)
	}
	return window, nil
}
