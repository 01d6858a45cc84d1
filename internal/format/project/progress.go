package project

import (
	"reflect"
	"slices"
)

// OnlyProgress reports whether two documents differ in nothing but names, meta,
// now, actuals, remaining work and when it resumes. It is false when either is nil.
func OnlyProgress(before, after *Document) bool {
	return before != nil && after != nil &&
		before.tasks.equal(after.tasks, sameWork) &&
		before.summaries.equal(after.summaries, sameWork) && before.fixedNow == after.fixedNow &&
		before.calendars.equal(after.calendars, func(a, b *calendarSpec) bool { return reflect.DeepEqual(a, b) }) &&
		before.resources.equal(after.resources, sameSupply) &&
		reflect.DeepEqual(before.calendar, after.calendar) &&
		reflect.DeepEqual(before.options, after.options)
}

func sameWork(a, b *taskSpec) bool {
	return a == b || (a.terms == b.terms && slices.Equal(a.demand, b.demand) && slices.Equal(a.after, b.after))
}

func sameSupply(a, b *resourceSpec) bool {
	return a == b || (a.capacity == b.capacity && a.weight == b.weight && a.calendar == b.calendar &&
		slices.Equal(a.leave, b.leave) && slices.Equal(a.windows, b.windows))
}
