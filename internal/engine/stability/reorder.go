package stability

import "slices"

// pull sends a task to an earlier start, and its predecessors as far as that needs.
func (s *searcher) pull(task, start int32) {
	p, c := s.Problem, s.trial
	copy(s.wanted, s.current.Starts)
	// A key below the start also puts the task ahead of those under way by then.
	lead := s.rng.Int32N(2*s.meanDuration) + 1
	target := func(task, start int32) {
		s.wanted[task], c.NotBefore[task] = start, min(c.NotBefore[task], start)
		s.keys[task] = earlierOf(s.keys[task], max(0, start-lead))
	}
	target(task, max(start, p.Tasks[task].Head))
	for i := slices.Index(c.Order, task); i >= 0; i-- {
		next := c.Order[i]
		if s.keys[next] == s.current.Starts[next] {
			continue
		}
		for _, arc := range p.Preds[next] {
			if latest := p.Before(arc, s.wanted[next]); latest < s.wanted[arc.Task] {
				target(arc.Task, latest)
			}
			s.keys[arc.Task] = earlierOf(s.keys[arc.Task], s.keys[next])
		}
	}
}

// push sets a task's hold, and moves it back in the order with its successors.
func (s *searcher) push(task, hold, key int32) {
	s.trial.NotBefore[task], s.keys[task] = hold, laterOf(s.keys[task], key)
}

// liftKeys keeps each task whose key a move changed between its predecessors and its successors.
func (s *searcher) liftKeys() {
	for _, task := range s.trial.Order {
		if s.keys[task] == s.current.Starts[task] {
			continue
		}
		for _, arc := range s.Problem.Preds[task] {
			s.keys[task] = laterOf(s.keys[task], s.keys[arc.Task])
		}
		for _, arc := range s.Problem.Succs[task] {
			s.keys[arc.Task] = laterOf(s.keys[arc.Task], s.keys[task])
		}
	}
}

// As unsigned numbers, Blocked is later than any start.
func earlierOf(a, b int32) int32 { return int32(min(uint32(a), uint32(b))) }
func laterOf(a, b int32) int32   { return int32(max(uint32(a), uint32(b))) }
