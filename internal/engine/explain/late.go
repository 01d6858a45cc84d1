package explain

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// lateSteps bounds the changes of use that are looked at to keep the imbalance. Past it, only tasks without resources move.
const lateSteps = 200_000_000

// AsLateAsPossible returns the schedule's starts and instants with each task so marked as late as it can be
// without moving another task or worsening the makespan, a violation or a weighted objective.
func (s *Schedule) AsLateAsPossible(weights [pareto.Objectives]int64) problem.Solution {
	p, slider := s.problem, newSlider(s)
	slider.keepsDue = weights[pareto.Tardiness] > 0
	late := lateMover{slider: slider, levels: weights[pareto.Imbalance] > 0, steps: lateSteps}
	for _, task := range slices.Backward(p.Free) {
		switch {
		case s.starts[task] == problem.Blocked, task < p.FirstJunction && !p.Model.Tasks[task].AsLateAsPossible:
		case p.Work(task) == 0:
			slider.move(task, slider.reach(task))
		default:
			slider.late[task] = p.SpanAt(task, late.move(task))
		}
	}
	instants := slider.late.Starts(len(p.Model.Tasks))
	return problem.Solution{Starts: p.StartsAt(instants), Modes: slices.Clone(p.Modes), Instants: instants}
}

type lateMover struct {
	*slider
	levels bool
	steps  int
}

// move books a task at its last start that has room, even beyond other tasks, and leaves the use as even.
func (m *lateMover) move(task int32) int32 {
	p, start := m.problem, m.starts[task]
	until := p.LatestIn(task, m.limits(task))
	if until <= start || m.steps <= 0 && len(p.Tasks[task].Demands) > 0 {
		return start
	}
	before := m.imbalance(task)
	m.spare.Remove(task, start)
	for until > start && (m.steps > 0 || len(p.Tasks[task].Demands) == 0) {
		later := m.spare.Latest(task, until)
		if later <= start {
			break
		}
		if m.spare.Place(task, later); m.imbalance(task) <= before {
			return later
		}
		m.spare.Remove(task, later)
		// Nothing changes until one end of the task meets a change of use.
		until = start
		for _, d := range p.Tasks[task].Demands {
			timeline, working := m.spare.Timelines[d.Resource], p.Tasks[task].Working
			until = max(until, timeline.EdgeBefore(later), p.StartFor(task, timeline.EdgeBefore(p.Finish(task, later))))
			if working != nil || p.Resources[d.Resource].Working != nil { // or its own pauses do
				until = later - 1
			}
		}
		until = min(until, later-1)
	}
	m.spare.Place(task, start)
	return start
}

// imbalance is that of a task's resources.
func (m *lateMover) imbalance(task int32) (sum int64) {
	for _, d := range m.problem.Tasks[task].Demands {
		if r, timeline := &m.problem.Resources[d.Resource], m.spare.Timelines[d.Resource]; m.levels && r.Cost > 0 {
			low, high := timeline.Extremes(r.Working, m.end)
			sum, m.steps = sum+r.Cost*(high-low), m.steps-len(timeline)
		}
	}
	return sum
}
