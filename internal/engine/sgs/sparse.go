package sgs

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
)

// sparse is the scheme for any problem: one timeline a resource. It alone can block a task.
type sparse struct {
	problem  *problem.Problem
	bookings *problem.Bookings
	saved    []profile.Timeline
	touched  []bool // resources that differ from saved
}

func newSparse(p *problem.Problem) *sparse {
	n := len(p.Resources)
	return &sparse{problem: p, bookings: problem.NewBookings(p), saved: make([]profile.Timeline, n), touched: make([]bool, n)}
}

func (s *sparse) Reset(ceilings []int64) {
	for i, line := range s.bookings.Timelines {
		s.bookings.Timelines[i], s.touched[i] = line.Reset(s.problem.Resources[i].Steps, ceilings[i]), true
	}
	s.Mark()
}

func (s *sparse) Place(order, delays, notBefore, starts []int32) bool {
	p := s.problem
	for _, task := range order {
		start := s.earliest(task, delays[task], notBefore, starts)
		if start == problem.Blocked && p.PossibleModes(task) != nil {
			start = s.switchToRoom(task, delays[task], notBefore, starts)
		}
		if starts[task] = start; start == problem.Blocked {
			continue
		}
		s.bookings.Place(task, start)
		for _, d := range p.Tasks[task].Demands {
			s.touched[d.Resource] = true
		}
	}
	return true
}

func (s *sparse) Probe(task int32, notBefore, starts []int32) int32 {
	return s.earliest(task, 0, notBefore, starts)
}

func (s *sparse) earliest(task, delay int32, notBefore, starts []int32) int32 {
	start := s.problem.Ready(task, starts)
	if start != problem.Blocked && task < s.problem.FirstJunction {
		start = s.bookings.Earliest(task, max(start+delay, notBefore[task]))
	}
	return start
}

// switchToRoom puts a task in a mode that has room, since it may be blocked only if all its modes are.
func (s *sparse) switchToRoom(task, delay int32, notBefore, starts []int32) int32 {
	p, present := s.problem, s.problem.Modes[task]
	for _, mode := range p.PossibleModes(task) {
		p.Switch(task, mode)
		if start := s.earliest(task, delay, notBefore, starts); start != problem.Blocked {
			return start
		}
	}
	p.Switch(task, present)
	return problem.Blocked
}

func (s *sparse) Mark() { s.sync(s.saved, s.bookings.Timelines) }

func (s *sparse) Rewind() { s.sync(s.bookings.Timelines, s.saved) }

func (s *sparse) sync(to, from []profile.Timeline) {
	for i, touched := range s.touched {
		if touched {
			to[i], s.touched[i] = append(to[i][:0], from[i]...), false
		}
	}
}

func (s *sparse) Levels(makespan int32, levels []profile.Level) {
	for i, line := range s.bookings.Timelines {
		levels[i] = line.Level(s.problem.Resources[i].Working, s.problem.Resources[i].Coarse, makespan)
	}
}
