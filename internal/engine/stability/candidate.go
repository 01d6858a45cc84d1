package stability

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
	"evenkeel/internal/engine/sgs"
)

// candidate is a schedule with the genes behind it. Most tasks are held to their
// earlier start (NotBefore), so a task that another pushes aside goes back by
// itself as soon as a move makes room.
type candidate struct {
	sgs.Genes // whose Modes are the solution's too
	judged
	levels []profile.Level
}

func newCandidate(p *problem.Problem) *candidate {
	modes := slices.Clone(p.Modes)
	return &candidate{
		Genes:  sgs.Genes{Order: slices.Clone(p.Free), NotBefore: make([]int32, len(p.Tasks)), Modes: modes, Ceilings: p.OpenCeilings()},
		judged: judged{Solution: problem.Solution{Starts: p.NewStarts(), Modes: modes}},
		levels: make([]profile.Level, len(p.Resources)),
	}
}

func (c *candidate) copyGenes(from *candidate) {
	copy(c.Order, from.Order)
	copy(c.NotBefore, from.NotBefore)
	copy(c.Ceilings, from.Ceilings)
	copy(c.Modes, from.Modes)
}

func (c *candidate) clone() *candidate {
	clone := *c
	clone.Order, clone.NotBefore, clone.Ceilings = slices.Clone(c.Order), slices.Clone(c.NotBefore), slices.Clone(c.Ceilings)
	clone.Starts, clone.levels = slices.Clone(c.Starts), slices.Clone(c.levels)
	clone.Modes = slices.Clone(c.Modes)
	clone.Solution.Modes = clone.Modes
	return &clone
}

func (c *candidate) solution() problem.Solution {
	return problem.Solution{Starts: slices.Clone(c.Starts), Modes: slices.Clone(c.Modes), Score: c.Score}
}

// capPeaks lowers each ceiling to the peak, which leaves the schedule as it is.
func (c *candidate) capPeaks(p *problem.Problem) {
	for r, level := range c.levels {
		c.Ceilings[r] = max(level.High, p.Resources[r].MinCeiling)
	}
}

// focus lists the tasks of the current schedule that are most worth moving, by start.
type focus struct {
	moved []int32
	late  []int32 // past their due date or deadline
}

// accept makes trial the current candidate.
func (s *searcher) accept() {
	s.current, s.trial = s.trial, s.current
	s.Problem.Chronological(s.current.Order, s.current.Starts)
	if !slices.Equal(s.current.Starts, s.trial.Starts) {
		s.forgetExtremes()
	}
	s.tidy()
}

// restart makes a copy of c the current candidate. Its order may be far from chronological.
func (s *searcher) restart(c *candidate) {
	if s.backward != nil {
		s.backward.Order = nil
	}
	s.current = c.clone()
	s.current.Order = s.Problem.OrderBy(c.Starts)
	s.forgetExtremes()
	s.tidy()
}

// tidy raises the holds that a move lowered in vain, and finds the focus.
func (s *searcher) tidy() {
	c, f := s.current, &s.focus
	s.Problem.Choose(c.Modes)
	f.moved, f.late = f.moved[:0], f.late[:0]
	for _, task := range c.Order {
		start, earlier, t := c.Starts[task], s.Earlier[task], &s.Problem.Tasks[task]
		c.NotBefore[task] = max(c.NotBefore[task], min(start, earlier))
		if task < s.Problem.FirstJunction && (start != earlier && start != max(earlier, t.Head) || s.goal.switchCost(task, c.Modes) > 0) {
			f.moved = append(f.moved, task)
		}
		if start > t.Head && s.Problem.Finish(task, start) > t.Due {
			f.late = append(f.late, task)
		}
	}
	if c.Missed > s.goal.rank.Missed {
		f.late = f.late[:0]
		for _, target := range s.Problem.Targets {
			if c.Starts[target.Task] > target.Latest {
				f.late = append(f.late, target.Task)
			}
		}
	}
}

func (s *searcher) bestWithGenes() *candidate {
	if s.best.Order == nil {
		// It may come out differently, as the decoder plans a blocked task that has room.
		adopted := s.adopt(s.best.Solution)
		if s.best.Order == nil {
			adopted.Modes = s.best.Modes
			s.best.Genes, s.best.levels = adopted.Genes, adopted.levels
		}
	}
	return s.best
}

// adopt decodes a schedule into trial, and returns a copy.
func (s *searcher) adopt(schedule problem.Solution) *candidate {
	c, starts := s.trial, schedule.Starts
	copy(c.Modes, schedule.Modes)
	c.Order, c.Ceilings = s.Problem.OrderBy(starts), s.Problem.OpenCeilings()
	copy(c.NotBefore, starts)
	s.decode()
	c.capPeaks(s.Problem)
	return c.clone()
}
