package project

import (
	"reflect"
	"slices"
)

// Changes are the full ids of what has come, gone or changed in more than its name, meta and progress.
type Changes struct{ Nodes, Resources, Budgets []string }

// None reports whether only names, meta, now, actuals, remaining work and when it resumes have changed.
func (c Changes) None() bool { return len(c.Nodes)+len(c.Resources)+len(c.Budgets) == 0 }

// Compare finds the changes between two documents. They are not comparable if
// either is nil, or if they differ in what bears on everything: calendars and options.
func Compare(before, after *Document) (_ Changes, compared bool) {
	if before == nil || after == nil || before.fixedNow != after.fixedNow ||
		!reflect.DeepEqual(before.calendar, after.calendar) || !reflect.DeepEqual(before.options, after.options) ||
		!before.calendars.equal(after.calendars, func(a, b *calendarSpec) bool { return reflect.DeepEqual(a, b) }) {
		return Changes{}, false
	}
	was, is := &before.flat, &after.flat
	return Changes{
		Nodes:     append(was.tasks.differences(is.tasks, sameWork), was.summaries.differences(is.summaries, sameWork)...),
		Resources: was.resources.differences(is.resources, sameSupply),
		Budgets:   was.budgets.differences(is.budgets, func(a, b *budgetSpec) bool { return a.total == b.total }),
	}, true
}

func sameWork(a, b *taskSpec) bool {
	return a == b || (a.terms == b.terms && slices.Equal(a.demand, b.demand) && slices.Equal(a.spends, b.spends) &&
		slices.Equal(a.after, b.after) && a.modes.equal(b.modes, sameWork))
}

func sameSupply(a, b *resourceSpec) bool {
	return a == b || (a.capacity == b.capacity && a.weight == b.weight && a.calendar == b.calendar &&
		slices.Equal(a.leave, b.leave) && slices.Equal(a.windows, b.windows))
}
