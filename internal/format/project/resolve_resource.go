package project

import (
	"fmt"
	"slices"

	"evenkeel/internal/format/worktime"
)

func (r *resolver) resources() error {
	if r.sameCalendar() && slices.Equal(r.document.resources, r.before.resources) {
		r.model.Resources = r.before.model.Resources
		return nil
	}
	r.model.Resources = make([]Resource, len(r.document.resources))
	for i, row := range r.document.resources {
		if err := r.resource(i, row.id, row.value); err != nil {
			return under(row.value.field(resourcesPart, row.id), err)
		}
	}
	return nil
}

func (r *resolver) resource(index int, id string, spec *resourceSpec) error {
	resource := &r.model.Resources[index]
	*resource = Resource{origin: spec.origin, ID: id, Name: spec.name, Calendar: spec.calendar, Capacity: spec.capacity, Weight: weightOrOne(spec.weight)}
	for i, stated := range spec.windows {
		span, err := r.span(stated)
		if err != nil {
			return under(fmt.Sprintf("windows[%d]", i), err)
		}
		if span.To = min(span.To, MaxMinute); span.From < span.To { // one that covers only days off has no periods
			resource.Windows = append(resource.Windows, Window{span.From, span.To, stated.capacity})
		}
	}
	for i, stated := range spec.leave {
		span, err := r.span(stated)
		if err != nil {
			return under(fmt.Sprintf("leave[%d]", i), err)
		}
		if span.To >= MaxMinute {
			span.To = worktime.Never
		}
		if span.From < MaxMinute {
			resource.Leave = append(resource.Leave, span)
		}
	}
	resource.Leave = worktime.Merge(resource.Leave)
	_, err := r.calendarNamed(spec.calendar)
	if err == nil {
		resource.Working, err = r.workingTime(&Task{Demands: []Demand{{Resource: index}}}, &taskSpec{})
	}
	return err
}

func (r *resolver) span(spec windowSpec) (span worktime.Span, err error) {
	if span.From, err = r.point(spec.from, startOfDay); err != nil {
		return span, within("from", err)
	}
	if span.To, err = r.point(spec.to, endOfDay); err != nil {
		return span, within("to", err)
	}
	if span.To < span.From {
		return span, fmt.Errorf("to: %s is before from, %s", spec.to, spec.from)
	}
	return span, nil
}

func (r *resolver) budgets() error {
	for _, row := range r.document.budgets {
		r.model.Budgets = append(r.model.Budgets, Budget{row.id, row.value.name, row.value.total})
	}
	return nil
}
