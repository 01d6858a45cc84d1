package project

import (
	"cmp"
	"slices"
)

var (
	resourceFields = []string{"capacity", "windows", "leave", "calendar", "weight", "name", "meta"}
	windowFields   = []string{"from", "to", "capacity"}
	leaveFields    = windowFields[:2]
)

func (r *reader) resources(old table[*resourceSpec]) table[*resourceSpec] {
	if r.null() {
		return nil
	}
	resources, _ := readTable(r, old, MaxResources, resourcesPart, func(id string, present *resourceSpec) *resourceSpec {
		resource := r.resource(present)
		if resource.capacity == Unset {
			r.missing("capacity", adviceIfNew("resource", id, old))
		}
		r.scratch = resource.appendRow(r.scratch[:0], id)
		resource.bytes = len(r.scratch)
		return resource
	})
	return resources
}

// adviceIfNew explains a missing field in a patch, where the likelier slip is a mistyped id.
func adviceIfNew[T any](noun, id string, old table[T]) string {
	if len(old) == 0 || old.has(id) {
		return ""
	}
	return " for a new " + noun + hint(id, old.ids())
}

func (r *reader) resource(old *resourceSpec) *resourceSpec {
	resource := resourceSpec{capacity: Unset, weight: Unset}
	if old != nil {
		resource = *old
	}
	for field := range r.members() {
		switch field {
		case "name":
			resource.name = r.name()
		case "meta":
			resource.meta = r.meta(resource.meta)
		case "capacity":
			resource.capacity = r.amount()
		case "weight":
			resource.weight = r.amount()
		case "windows":
			resource.windows = r.windows(windowFields)
		case "leave":
			resource.leave = r.windows(leaveFields)
		case "calendar":
			r.onlyTimed()
			resource.calendar = r.reference()
		default:
			r.unknownField(field, resourceFields)
		}
	}
	return &resource
}

// windows reads leave too, which has no capacity.
func (r *reader) windows(fields []string) (windows []windowSpec) {
	for range r.elements() {
		windows = append(windows, r.window(fields))
		r.seen.windows++
		r.check(r.seen.check())
	}
	return windows
}

func (r *reader) window(fields []string) windowSpec {
	window := windowSpec{capacity: Unset}
	for field := range r.members() {
		switch {
		case !slices.Contains(fields, field):
			r.unknownField(field, fields)
		case field == "from":
			window.from = r.bound()
		case field == "to":
			window.to = r.bound()
		default:
			window.capacity = r.amount()
		}
	}
	r.require(window.from.kind != absent, "from")
	if window.to.kind == absent {
		r.missing("to", "; for a lasting change, set the resource's capacity")
	}
	r.require(window.capacity != Unset || len(fields) == len(leaveFields), "capacity")
	return window
}

var budgetFields = []string{"total", "name", "meta"}

func (r *reader) budgets(old table[*budgetSpec]) table[*budgetSpec] {
	if r.null() {
		return nil
	}
	budgets, _ := readTable(r, old, MaxBudgets, budgetsPart, func(id string, present *budgetSpec) *budgetSpec {
		budget := *cmp.Or(present, &budgetSpec{total: Unset})
		for field := range r.members() {
			switch field {
			case "name":
				budget.name = r.name()
			case "meta":
				budget.meta = r.meta(budget.meta)
			case "total":
				budget.total = r.spending()
			default:
				r.unknownField(field, budgetFields)
			}
		}
		if budget.total == Unset {
			r.missing("total", adviceIfNew("budget", id, old))
		}
		return &budget
	})
	return budgets
}
