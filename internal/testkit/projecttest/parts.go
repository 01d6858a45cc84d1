package projecttest

import (
	"maps"
	"slices"
	"time"
)

// reach is how far back in the list a link may point; it keeps large networks deep.
const reach = 12

func (s *Source) resource() object {
	resource := object{"capacity": s.capacity()}
	if s.sometimes(2) {
		resource["windows"] = s.windows()
	}
	if s.sometimes(4) {
		resource["weight"] = pick(s, []float64{0, 0.25, 2})
	}
	return resource
}

func (s *Source) capacity() float64 {
	if s.sometimes(4) {
		return pick(s, []float64{0, 1, 1.5, 2, 2.5, 2.85})
	}
	return float64(s.between(3, 5))
}

func (s *Source) windows() []object {
	windows := make([]object, s.between(1, 2))
	for i := range windows {
		from := s.soon()
		to := from + s.between(1, 2*s.shape.Longest)
		window := object{"from": from, "to": to, "capacity": pick(s, []float64{0, 1, 2.5, 3, 6})}
		if s.dated && s.oneIn(2) {
			window["from"], window["to"] = day(from), day(to-1)
		}
		windows[i] = window
	}
	return windows
}

// task makes the task for a place in the list.
func (s *Source) task(place int) object {
	task := object{"duration": s.duration(), "demand": s.demand(), "after": s.links(place)}
	if s.oneIn(2) {
		task["due"] = s.end(s.soon() + 1)
	}
	for _, field := range optionalFields {
		if s.sometimes(7) {
			task[field] = s.optional(field)
		}
	}
	return task
}

var optionalFields = []string{"release", "deadline", "pinned", "weight", "name", "meta"}

func (s *Source) optional(field string) any {
	switch field {
	case "release", "pinned":
		return s.beginning(max(0, s.soon()-1))
	case "due", "deadline":
		return s.end(s.soon() + s.between(1, s.shape.Longest))
	case "weight":
		return pick(s, []float64{0, 0.5, 1.125, 3})
	case "name":
		return pick(s, []string{"Pour the slab", "Fundação", "<b>&\"", "=1+1", "配管"})
	default:
		return object{"order": s.rng.IntN(1000)}
	}
}

func (s *Source) duration() int {
	if s.sometimes(8) {
		return 0
	}
	return s.between(1, s.shape.Longest)
}

func (s *Source) demand() object {
	demand := object{}
	for range s.between(1, min(len(s.resources), 4)) {
		amount := float64(s.between(1, 3))
		if s.sometimes(4) {
			amount = pick(s, []float64{0, 0.1, 0.5, 1.25})
		}
		demand[pick(s, s.resources)] = amount
	}
	if s.oneIn(8) {
		clear(demand)
	}
	return demand
}

func (s *Source) links(place int) []any {
	links := []any{}
	for range s.rng.IntN(min(place, 2) + 1) {
		predecessor := pick(s, s.tasks[max(0, place-reach):place])
		if !s.sometimes(2) {
			links = append(links, predecessor)
			continue
		}
		links = append(links, object{
			"task": predecessor,
			"type": pick(s, []string{"FS", "SS", "FF", "SF"}),
			"lag":  s.between(-s.shape.Longest, 2),
		})
	}
	return links
}

// progress is what has been reported of a task. Its two ends are both dates or
// both periods, so that no change of calendar puts them out of order.
type progress struct {
	start           int
	dated, finished bool
}

// advance reports that a task has started, finished, or both.
func (s *Source) advance(id string) object {
	report := object{}
	done, started := s.progress[id]
	if !started {
		done = progress{start: s.between(max(0, s.now-s.shape.Longest), s.now), dated: s.dated && s.oneIn(2)}
		report["actual_start"] = done.start
		if done.dated {
			report["actual_start"] = day(done.start)
		}
	}
	if !done.finished && (started || s.oneIn(2)) {
		done.finished = true
		finish := s.between(done.start+1, max(done.start+1, s.now))
		report["actual_finish"] = finish
		if done.dated {
			report["actual_finish"] = day(finish - 1)
		}
		if s.oneIn(4) {
			maps.DeleteFunc(report, func(field string, _ any) bool { return field == "actual_start" })
		}
	}
	s.progress[id] = done
	return report
}

// soon is a period in which work is likely to be planned.
func (s *Source) soon() int { return s.now + s.rng.IntN(s.shape.Tasks*s.shape.Longest/3+2) }

// beginning spells the start of a period, as a date now and then.
func (s *Source) beginning(period int) any {
	if s.dated && s.oneIn(2) {
		return day(period)
	}
	return period
}

// end spells a positive period as the end of the day before, now and then.
func (s *Source) end(period int) any {
	if s.dated && s.oneIn(2) {
		return day(period - 1)
	}
	return period
}

var firstDay = time.Date(2027, time.March, 1, 0, 0, 0, 0, time.UTC)

// calendar works on Monday to Thursday at least, and only its Fridays differ.
func (s *Source) calendar() object {
	workdays := []string{"mon", "tue", "wed", "thu", "fri"}
	fridays := []string{"2027-02-26", "2027-03-05", "2027-03-12"}
	return object{
		"start":    pick(s, []string{"2027-03-01", "2027-03-01", "2027-02-27", "2027-02-25"}),
		"workdays": workdays[:s.between(4, 5)],
		"holidays": slices.DeleteFunc(fridays, func(string) bool { return s.oneIn(2) }),
	}
}

// day is the date of the nth day that every calendar works.
func day(n int) string { return firstDay.AddDate(0, 0, n/4*7+n%4).Format(time.DateOnly) }
