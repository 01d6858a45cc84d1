package project

import (
	"maps"
	"math"
	"slices"
	"strconv"
)

var (
	summaryFields = []string{"parent", "order", "after", "release", "due", "weight", "deadline", "name", "meta"}
	modeFields    = []string{"duration", "demand", "spends", "calendar", "name", "meta"}
	taskFields    = []string{
		"duration", "demand", "after", "release", "due", "weight", "deadline", "pinned", "actual_start", "actual_finish",
		"spends", "modes", "mode", "remaining", "resume", "paused", "as_late_as_possible", "parent", "order",
		"calendar", "ignore_resource_calendars", "at_work_start", "level_of_effort", "name", "meta",
	}
)

// The parts of a document that hold things by id.
const (
	tasksPart       = "tasks"
	summariesPart   = "summaries"
	subprojectsPart = "subprojects"
	resourcesPart   = "resources"
	budgetsPart     = "budgets"
	modesPart       = "modes"
)

func (r *reader) tasks(old table[*taskSpec]) table[*taskSpec] {
	return r.nodes(old, MaxTasks, tasksPart, func(id string, task *taskSpec) {
		if task.duration.given || r.fault != nil {
			return
		}
		if len(task.modes) == 0 {
			r.missing("duration", adviceIfNew("task", id, old))
		}
		for _, mode := range task.modes {
			if !mode.value.duration.given {
				r.missing(modesPart+"."+label(mode.id)+".duration", ", as the task has none")
			}
		}
	})
}

// nodes reads tasks or summaries, and lets check see each.
func (r *reader) nodes(old table[*taskSpec], limit int, part string, check func(string, *taskSpec)) (nodes table[*taskSpec]) {
	gone := old.ids()
	if !r.null() {
		var removed map[string]bool
		nodes, removed = readTable(r, old, limit, part, func(id string, present *taskSpec) *taskSpec {
			task := r.task(part, id, present)
			r.measure(id, task)
			check(id, task)
			return task
		})
		gone = maps.Keys(removed)
	}
	for id := range gone {
		r.removed = append(r.removed, fullID(r.within, id))
	}
	return nodes
}

func (r *reader) measure(id string, task *taskSpec) {
	r.scratch = task.appendRow(r.scratch[:0], id)
	task.bytes = len(r.scratch)
}

// newTaskSpec returns a copy of a spec, or an empty one.
func newTaskSpec(old *taskSpec) *taskSpec {
	if old == nil {
		return &taskSpec{terms: terms{weight: Unset}}
	}
	return new(*old)
}

// task reads a task, a summary or a mode.
func (r *reader) task(part, id string, old *taskSpec) *taskSpec {
	place := linkPlace{origin: origin{r.within}, part: part, successor: id, holder: newTaskSpec(old)}
	for field := range r.members() {
		switch {
		case part == summariesPart && !slices.Contains(summaryFields, field):
			r.unknownField(field, summaryFields)
		case part == modesPart && !slices.Contains(modeFields, field):
			r.unknownField(field, modeFields)
		default:
			r.taskField(field, place)
		}
	}
	return place.holder
}

func (r *reader) taskField(field string, place linkPlace) {
	switch task := place.holder; field {
	case "name":
		task.name = r.name()
	case "meta":
		task.meta = r.meta(task.meta)
	case "duration":
		task.duration = r.length(false)
	case "demand":
		task.demand = r.amounts(task.demand, resourcesPart, MaxResources, r.amount)
	case "spends":
		task.spends = r.amounts(task.spends, budgetsPart, MaxBudgets, r.spending)
	case modesPart:
		task.modes = r.modes(task.modes)
	case "mode":
		task.mode = r.reference()
	case "after":
		task.after = r.links(place)
	case "weight":
		task.weight = r.amount()
	case "release":
		task.release = r.moment()
	case "due":
		task.due = r.moment()
	case "deadline":
		task.deadline = r.moment()
	case "pinned":
		task.pinned = r.moment()
	case "actual_start":
		task.actualStart = r.moment()
	case "actual_finish":
		task.actualFinish = r.moment()
	case "remaining":
		task.remaining = r.length(false)
	case "resume":
		task.resume = r.moment()
	case "paused":
		task.paused = r.flag()
	case "as_late_as_possible":
		task.asLateAsPossible = r.flag()
	case "parent":
		task.parent = r.reference()
	case "order":
		if task.order, task.ordered = 0, !r.null(); task.ordered {
			task.order = parsed(r, "a number", parseOrder)
		}
	case "calendar":
		r.onlyTimed()
		task.calendar = r.reference()
	case "ignore_resource_calendars":
		r.onlyTimed()
		task.ignoreResourceCalendars = r.flag()
	case "at_work_start":
		r.onlyTimed()
		task.atWorkStart = r.flag()
	case "level_of_effort":
		r.onlyTimed()
		task.levelOfEffort = r.flag()
	default:
		r.unknownField(field, taskFields)
	}
}

func parseOrder(text string) (float64, error) {
	if _, ok := parseDecimal(text); !ok {
		return 0, notANumber(text)
	}
	order, _ := strconv.ParseFloat(trim(text), 64) // out of range gives an infinity
	if math.Abs(order) > maxRatio {
		return 0, Faultf(TooLarge, "must be from %d to %d", -int64(maxRatio), int64(maxRatio))
	}
	return order + 0, nil // never -0
}

// amounts reads what a task takes of resources or budgets.
func (r *reader) amounts(old table[Amount], noun string, limit int, read func() Amount) table[Amount] {
	if r.null() {
		return nil
	}
	amounts, _ := readTable(r, old, limit, noun, func(string, Amount) Amount { return read() })
	r.seen.demands += len(amounts)
	r.check(r.seen.check())
	return amounts
}

func (r *reader) modes(old table[*taskSpec]) table[*taskSpec] {
	if r.null() {
		return nil
	}
	modes, _ := readTable(r, old, MaxModes, modesPart, func(id string, present *taskSpec) *taskSpec { return r.task(modesPart, id, present) })
	r.seen.modes += len(modes)
	r.check(r.seen.check())
	return modes
}
