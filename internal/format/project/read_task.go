package project

import (
	"maps"
	"math"
	"slices"
	"strconv"
)

var (
	summaryFields = []string{"parent", "order", "after", "release", "due", "weight", "deadline", "name", "meta"}
	taskFields    = []string{
		"duration", "demand", "after", "release", "due", "weight", "deadline", "pinned", "actual_start", "actual_finish",
		"remaining", "resume", "paused", "as_late_as_possible", "parent", "order",
		"calendar", "ignore_resource_calendars", "at_work_start", "level_of_effort", "name", "meta",
	}
)

// The parts of a document whose members have links.
const (
	tasksPart     = "tasks"
	summariesPart = "summaries"
)

func (r *reader) tasks(old table[*taskSpec]) table[*taskSpec] {
	tasks, removed := readTable(r, old, MaxTasks, tasksPart, func(id string, present *taskSpec) *taskSpec {
		task := r.task(tasksPart, id, present)
		if !task.duration.given && r.fault == nil {
			r.missing("duration", adviceIfNew("task", id, old))
		}
		return task
	})
	r.removed = slices.AppendSeq(r.removed, maps.Keys(removed))
	return tasks
}

func (r *reader) summaries(old table[*taskSpec]) table[*taskSpec] {
	if r.null() {
		r.removed = slices.AppendSeq(r.removed, old.ids())
		return nil
	}
	summaries, removed := readTable(r, old, MaxSummaries, summariesPart, func(id string, present *taskSpec) *taskSpec {
		return r.task(summariesPart, id, present)
	})
	r.removed = slices.AppendSeq(r.removed, maps.Keys(removed))
	return summaries
}

func (r *reader) measure(id string, task *taskSpec) {
	r.scratch = task.appendRow(r.scratch[:0], id)
	task.bytes = len(r.scratch)
}

func (r *reader) task(part, id string, old *taskSpec) *taskSpec {
	task := taskSpec{terms: terms{weight: Unset}}
	if old != nil {
		task = *old
	}
	for field := range r.members() {
		if part == summariesPart && !slices.Contains(summaryFields, field) {
			r.unknownField(field, summaryFields)
		}
		switch field {
		case "name":
			task.name = r.name()
		case "meta":
			task.meta = r.meta(task.meta)
		case "duration":
			task.duration = r.length(false)
		case "demand":
			task.demand = r.demand(task.demand)
		case "after":
			task.after = r.links(linkPlace{part: part, successor: id})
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
	r.measure(id, &task)
	return &task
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

func (r *reader) demand(old table[Amount]) table[Amount] {
	if r.null() {
		return nil
	}
	demand, _ := readTable(r, old, MaxResources, "resources", func(string, Amount) Amount { return r.amount() })
	r.seen.demands += len(demand)
	r.check(r.seen.check())
	return demand
}
