package projecttest

import (
	"fmt"
	"maps"
	"math/rand/v2"
	"slices"
	"time"
)

// Real gives a project that mixes leave, progress and an outline, and in two seeds of three hours
// and calendars too. Its spellings are the plain ones. The same seed gives the same bytes.
type Real struct {
	Source
	timed bool
	// grain is what times and amounts are multiples of, in minutes.
	grain int
	// calendars may be named; with one alone the project may run on the fast paths.
	calendars []string
	// before lists, for each task or summary, those that it may follow.
	before    map[string][]string
	summaries []string
	begun     map[string]int
}

// NewReal makes a project of so many tasks.
func NewReal(seed uint64, tasks int) *Real {
	r := &Real{Source: Source{rng: rand.New(rand.NewPCG(seed, 0x7265616c))}, timed: seed%3 != 0, before: map[string][]string{}, begun: map[string]int{}}
	r.grain, r.resources = pick(&r.Source, []int{1, 15, 60, 60}), []string{"r1", "r2", "r3"}
	document := object{}
	if r.timed {
		r.addCalendars(document)
	} else if r.oneIn(2) {
		document["calendar"] = object{"start": "2027-03-01"}
	}
	if r.oneIn(2) {
		r.now = r.soon()
		document["now"] = r.spell(r.now)
	}
	resources := object{}
	for _, id := range r.resources {
		resources[id] = r.resource()
	}
	document["resources"], document["tasks"], document["summaries"] = resources, object{}, object{}
	r.fill(document, nil, tasks, nil)
	r.definition = encode(document)
	return r
}

func (r *Real) addCalendars(document object) {
	calendar := object{"start": pick(&r.Source, []string{"2027-03-01", "2027-02-27"}), "hours": []string{"08:00-12:00", "13:00-17:00"}}
	switch r.rng.IntN(4) {
	case 0:
		calendar["hours"] = object{"mon": []string{"07:00-15:00"}, "tue": []string{"07:00-15:00"}, "thu": []string{"09:00-19:00"}, "fri": []string{"07:00-11:30"}}
	case 1:
		calendar["holidays"] = []string{"2027-03-03", "2027-03-09"}
		calendar["exceptions"] = []object{{"from": "2027-03-06", "hours": []string{"08:00-12:00"}}, {"from": "2027-03-09", "to": "2027-03-10", "hours": []string{"10:00-02:00"}}}
	}
	document["calendar"], document["fixed_now"], r.calendars = calendar, r.oneIn(5), []string{"project"}
	if !r.oneIn(3) {
		r.calendars = append(r.calendars, "always", "short", "nights", "late", "shutdown")
		document["calendars"] = object{
			"short":    object{"workdays": []string{"mon", "tue", "thu"}},
			"nights":   object{"hours": []string{"22:00-06:00"}},
			"late":     object{"hours": []string{"10:00-23:00"}, "workdays": []string{"tue", "wed", "thu", "fri", "sat"}, "holidays": []string{}},
			"shutdown": object{"hours": object{}, "exceptions": []object{{"from": "2027-03-04", "to": "2027-03-08", "hours": []string{"06:00-18:00"}}}},
		}
	}
}

func (r *Real) calendarName() string {
	if id := pick(&r.Source, r.calendars); id != "shutdown" || r.oneIn(3) {
		return id
	}
	return "project"
}

// fill adds tasks under a parent, some of them in summaries, and returns what may be followed after them.
func (r *Real) fill(document object, parent any, tasks int, earlier []string) []string {
	for tasks > 0 {
		r.named++
		id := fmt.Sprintf("%c%d", 'a'+r.rng.IntN(26), r.named)
		r.before[id] = earlier
		if r.oneIn(4) {
			summary := object{"parent": parent, "after": r.links(id, true)}
			r.addSome(summary, 3, "release", "due", "deadline", "weight", "order")
			inside := r.rng.IntN(min(tasks, 4) + 1)
			document["summaries"].(object)[id], r.summaries = summary, append(r.summaries, id)
			earlier, tasks = r.fill(document, id, inside, earlier), tasks-inside
		} else {
			task := object{"parent": parent, "duration": r.field("duration"), "demand": r.field("demand"), "after": r.links(id, false)}
			r.addSome(task, 2, "due")
			r.addSome(task, 7, realFields...)
			if r.tasks, tasks = append(r.tasks, id), tasks-1; r.now > 0 && r.oneIn(4) {
				maps.Copy(task, r.report(id))
			}
			document["tasks"].(object)[id] = task
		}
		earlier = append(slices.Clip(earlier), id)
	}
	return earlier
}

var realFields = []string{"release", "deadline", "pinned", "weight", "order", "as_late_as_possible", "calendar", "at_work_start", "ignore_resource_calendars"}

func (r *Real) addSome(holder object, oneIn int, fields ...string) {
	for _, field := range fields {
		if r.oneIn(oneIn) {
			holder[field] = r.field(field)
		}
	}
}

func (r *Real) field(name string) any {
	switch name {
	case "duration":
		if r.oneIn(5) {
			return 0
		}
		return r.amount(1)
	case "demand":
		return object{pick(&r.Source, r.resources): r.between(1, 2), pick(&r.Source, r.resources): r.between(0, 2)}
	case "release", "pinned", "due", "deadline", "resume":
		return r.spell(r.soon())
	case "weight", "order":
		return pick(&r.Source, []float64{0, 0.5, 3})
	case "as_late_as_possible":
		return true
	}
	switch {
	case !r.timed:
		return nil
	case name == "calendar":
		return r.calendarName()
	}
	return true
}

func (r *Real) resource() object {
	resource, spans := object{"capacity": r.between(2, 3), "weight": pick(&r.Source, []float64{1, 1, 0, 2})}, func(capacities ...any) (spans []object) {
		for range r.between(1, 2) {
			from := r.soon()
			span := object{"from": r.instant(from), "to": r.instant(from + r.between(1, 3)*r.day())}
			if len(capacities) > 0 {
				span["capacity"] = pick(&r.Source, capacities)
			}
			spans = append(spans, span)
		}
		return spans
	}
	if r.oneIn(12) {
		resource["capacity"] = 1
	}
	if r.oneIn(3) {
		resource["windows"] = spans(0, 1, 4)
	}
	if len(r.calendars) != 1 && r.oneIn(2) || r.oneIn(8) {
		resource["leave"] = spans()
	}
	if r.timed && r.oneIn(3) {
		resource["calendar"] = r.calendarName()
	}
	return resource
}

func (r *Real) links(id string, intoSummary bool) []object {
	links, kinds := []object{}, []string{"FS", "FS", "SS", "FF", "SF"}
	if intoSummary {
		kinds = kinds[:3]
	}
	for range r.rng.IntN(min(len(r.before[id]), 2) + 1) {
		link := object{"task": pick(&r.Source, r.before[id]), "type": pick(&r.Source, kinds)}
		if r.oneIn(3) {
			link["lag"] = r.amount(pick(&r.Source, []int{1, 1, -1}))
		}
		if r.timed && r.oneIn(4) {
			link["calendar"] = pick(&r.Source, r.calendars[:min(len(r.calendars), 5)])
		}
		links = append(links, link)
	}
	return links
}

// report starts, estimates, pauses or finishes a task.
func (r *Real) report(id string) object {
	start, begun := r.begun[id]
	if !begun {
		start = max(0, r.now-r.rng.IntN(3*r.day())/r.step()*r.step())
	}
	r.begun[id] = start
	report := object{"actual_start": r.instant(start), "remaining": nil, "resume": nil, "paused": nil}
	switch r.rng.IntN(6) {
	case 0, 1:
		report["actual_finish"] = r.instant(max(start, r.now) + r.step())
	case 2:
		report["remaining"], report["paused"] = r.amount(1), true
	case 3:
		report["remaining"] = r.amount(1)
	}
	if r.oneIn(3) {
		report["resume"] = r.spell(max(0, r.soon()-2*r.day()))
	}
	if r.timed && r.oneIn(3) {
		report["actual_start"] = r.instant(start).(string)[:len(time.DateOnly)]
	}
	return report
}

// Change returns a merge patch that is valid after the definition and all earlier changes.
func (r *Real) Change() []byte {
	id := pick(&r.Source, r.tasks)
	switch kind := r.rng.IntN(8); {
	case kind == 0:
		r.now += r.between(1, r.day()/r.step()) * r.step()
		return encode(object{"now": r.spell(r.now)})
	case kind <= 2:
		return encode(onTask(id, r.report(id)))
	case kind == 3:
		return encode(object{"resources": object{pick(&r.Source, r.resources): r.resource()}})
	case kind == 4:
		return encode(onTask(id, object{"after": r.links(id, false)}))
	case kind == 5 && len(r.summaries) > 0:
		id = pick(&r.Source, r.summaries)
		return encode(object{"summaries": object{id: object{"after": r.links(id, true), "due": r.field("due")}}})
	}
	field := pick(&r.Source, append([]string{"duration", "duration", "demand", "due"}, realFields...))
	return encode(onTask(id, object{field: r.field(field)}))
}

func (r *Real) day() int {
	if r.timed {
		return 24 * 60
	}
	return 1
}

func (r *Real) step() int { return min(r.grain, r.day()) }

func (r *Real) soon() int { return r.now + r.rng.IntN(9*r.day())/r.step()*r.step() }

func (r *Real) amount(sign int) any {
	if !r.timed || r.oneIn(3) {
		return sign * r.between(1, 3)
	}
	return fmt.Sprintf("%dm", sign*r.between(1, 900/r.grain)*r.grain)
}

func (r *Real) instant(period int) any {
	if !r.timed {
		return period
	}
	return firstDay.Add(time.Duration(period) * time.Minute).Format("2006-01-02T15:04")
}

// spell gives a date alone now and then.
func (r *Real) spell(period int) any {
	if r.timed && r.oneIn(3) {
		return r.instant(period).(string)[:len(time.DateOnly)]
	}
	return r.instant(period)
}
