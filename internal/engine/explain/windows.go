package explain

import (
	"slices"
	"sort"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// windowSteps bounds the work that goes into a plan's warnings, which are only advice.
const windowSteps = 1_000_000

// WindowWarnings names the tasks that could start sooner, by more than their own
// duration, if work paused for windows of capacity 0 instead of waiting them out.
func (s *Schedule) WindowWarnings() []project.Warning {
	p, warnings := s.problem, project.Warnings{Code: project.WaitsOutWindows}
	probe := pausing{problem: p, steps: windowSteps}
	for r := range p.Model.Resources {
		probe.closures = append(probe.closures, p.Model.Resources[r].Closures())
	}
	alone := problem.NewBookings(p)
	for _, task := range p.Free {
		start := s.starts[task]
		closes := slices.ContainsFunc(p.Tasks[task].Demands, func(d problem.Demand) bool { return len(probe.closures[d.Resource]) > 0 })
		if start == problem.Blocked || !closes {
			continue
		}
		ready := p.Ready(task, s.starts)
		if start-ready <= p.Work(task) {
			continue
		}
		// Other tasks may have filled the gaps between the windows, or pushed this one into them.
		s.bookings.Remove(task, start)
		gain := max(probe.gain(alone, task, ready), probe.gain(s.bookings, task, ready))
		if s.bookings.Place(task, start); gain > p.Work(task) {
			warnings.Add(project.TaskField(p.Model.Tasks[task].ID, "demand"),
				"the task waits %d periods for a gap between windows of capacity 0, since work does not pause for a window", gain)
		}
	}
	return warnings.List()
}

// pausing places tasks as if they paused for closures.
type pausing struct {
	problem  *problem.Problem
	closures [][]project.Window // by resource
	steps    int
}

// gain is how much sooner a task could start by pausing.
func (p *pausing) gain(bookings *problem.Bookings, task, ready int32) int32 {
	unbroken, work := bookings.Earliest(task, ready), p.problem.Work(task)
	for start, at, left := ready, ready, work; start < unbroken && p.steps > 0; p.steps-- {
		next, until := at, at+left
		for _, d := range p.problem.Tasks[task].Demands {
			closures := p.closures[d.Resource]
			if i := sort.Search(len(closures), func(i int) bool { return closures[i].To > int(at) }); i < len(closures) {
				if until = min(until, int32(closures[i].From)); until <= at && closures[i].From <= int(at) {
					next = max(next, int32(closures[i].To))
				}
			}
		}
		if next > at {
			if at = next; left == work {
				start = at
			}
			continue
		}
		for _, d := range p.problem.Tasks[task].Demands {
			timeline := bookings.Timelines[d.Resource]
			if full := timeline.RoomUntil(at, until, d.Units); full < until {
				next = max(next, timeline.Earliest(full, 1, d.Units), full+1)
			}
		}
		if next > at {
			start, at, left = next, next, work
		} else if at, left = until, left-(until-at); left == 0 {
			return unbroken - start
		}
	}
	return 0
}
