package explain

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// windowSteps bounds the work that goes into a plan's warnings, which are only advice.
const windowSteps = 1_000_000

// WindowWarnings names the tasks that could start sooner, by more than their own
// duration, if windows of capacity 0 were leave, which work pauses for.
func (s *Schedule) WindowWarnings() []project.Warning {
	p, warnings := s.problem, project.Warnings{Code: project.WaitsOutWindows}
	closures := make([][]worktime.Span, len(p.Resources))
	for r := range closures {
		for _, closure := range p.Model.Resources[r].Closures() {
			closures[r] = append(closures[r], worktime.Span{From: int(p.Tick(closure.From)), To: int(p.Tick(closure.To))})
		}
	}
	alone, steps := problem.NewBookings(p), windowSteps
	for _, task := range p.Free {
		start, t := s.starts[task], &p.Tasks[task]
		var closed []worktime.Span
		if start == problem.Blocked || t.Working.Count(int(p.Ready(task, s.starts)), int(start)) <= int(p.Work(task)) {
			continue
		}
		for i := 0; i < len(t.Demands) && steps > 0; i++ {
			closed = append(closed, closures[t.Demands[i].Resource]...)
		}
		if steps -= len(closed); len(closed) == 0 {
			continue
		}
		// Other tasks may have filled the gaps between the windows, or pushed this one into them.
		pausing, ready, gain := t.Working.Without(closed), p.Ready(task, s.starts), 0
		s.bookings.Remove(task, start)
		for _, bookings := range []*problem.Bookings{alone, s.bookings} {
			if sooner := bookings.EarliestIn(pausing, task, ready); sooner != problem.Blocked {
				gain = max(gain, t.Working.Count(int(sooner), int(bookings.Earliest(task, ready))))
			}
		}
		if s.bookings.Place(task, start); gain > int(p.Work(task)) {
			warnings.Add(p.Model.Field(int(task))+".demand",
				"the task waits long for a gap between windows of capacity 0; send days off as leave, which work pauses for")
		}
	}
	return warnings.List()
}
