package stability

import (
	"math"

	"evenkeel/internal/engine/problem"
)

// repair decodes the last plan's order with each task held to its start there,
// so that a task moves only when pushed, or when it would end the project too late.
func (s *searcher) repair() *candidate {
	c := s.trial
	c.Order, c.Ceilings = s.Problem.OrderBy(s.repairKeys()), s.Problem.OpenCeilings()
	for _, task := range s.Problem.Free {
		c.NotBefore[task] = min(s.Earlier[task], s.goal.lastStarts[task])
	}
	s.Problem.Choose(s.goal.keptModes())
	s.keepBudgets(problem.Blocked)
	copy(c.Modes, s.Problem.Modes)
	s.decode()
	return c.clone()
}

// repairKeys are the earlier starts. A new task comes as late in the order as its
// successors allow, and so takes a gap rather than the place of another.
func (s *searcher) repairKeys() []int32 {
	p, keys := s.Problem, make([]int32, len(s.Earlier))
	for i := len(p.Free) - 1; i >= 0; i-- {
		task := p.Free[i]
		if keys[task] = s.Earlier[task]; keys[task] == None {
			keys[task] = math.MaxInt32
			for _, arc := range p.Succs[task] {
				keys[task] = min(keys[task], keys[arc.Task])
			}
		}
	}
	return keys
}

// A path leads from the repaired plan, at 0, to a guide, at 1. It gives a task's
// key in the order and its hold, from its start in each.
type path func(at float64, repaired, guide int32) (key, hold int32)

// bisections is the number of points tried on each path.
const bisections = 6

// relink looks along a few paths for the point where the neighbourhood begins.
// It moves many tasks at once, which matters most in large projects, where the
// budget allows few schedules.
func (s *searcher) relink(repaired *candidate) {
	if repaired.excess == 0 {
		return
	}
	guide := s.bestWithGenes().clone()
	guide.capPeaks(s.Problem)
	now, left := s.Problem.Now, float64(max(repaired.End, guide.End)-s.Problem.Now)
	hurry := func(at float64, repaired, _ int32) (int32, int32) {
		return repaired, repaired - int32(at*at*float64(repaired-now))
	}
	blend := func(at float64, repaired, guide int32) (int32, int32) {
		key := repaired + int32(math.Round(at*float64(guide-repaired)))
		return key, key
	}
	splice := func(at float64, repaired, guide int32) (int32, int32) {
		if cut := now + int32((1-at)*left); repaired >= cut {
			return max(guide, cut), guide
		}
		return repaired, repaired
	}
	s.bisect(hurry, repaired, repaired)
	for _, along := range []path{blend, splice} {
		s.bisect(along, repaired, guide)
	}
	if !s.done() {
		s.restart(s.best)
		s.try((*searcher).rightShift)
	}
}

func (s *searcher) bisect(along path, repaired, guide *candidate) {
	outside, inside := 0.0, 1.0
	for step := 0; step < bisections && !s.done(); step++ {
		at, c := (outside+inside)/2, s.trial
		for _, task := range s.Problem.Free {
			from, to := repaired.Starts[task], guide.Starts[task]
			if from == problem.Blocked || to == problem.Blocked {
				s.keys[task], c.NotBefore[task] = to, to
				continue
			}
			s.keys[task], c.NotBefore[task] = along(at, from, to)
			c.NotBefore[task] = min(c.NotBefore[task], s.Earlier[task])
		}
		s.blendModes(at, repaired, guide)
		c.Order = s.Problem.OrderBy(s.keys)
		copy(c.Ceilings, guide.Ceilings)
		if s.decode(); c.excess == 0 {
			inside = at
		} else {
			outside = at
		}
	}
}
