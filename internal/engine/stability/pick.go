package stability

import "slices"

// pick mostly returns one of the preferred tasks, and otherwise any free task.
// It favours the first ones, as a ripple is best stopped where it begins.
func (s *searcher) pick(preferred []int32) int32 {
	switch {
	case s.current.excess > 0 && s.oneIn(4):
		return s.nearTrough()
	case len(preferred) == 0 || s.oneIn(8):
		return s.anyTask()
	case s.oneIn(3):
		preferred = preferred[:min(len(preferred), 2<<s.rng.IntN(4))]
	}
	return preferred[s.rng.IntN(len(preferred))]
}

// urgent returns a task that it may pay to start sooner.
func (s *searcher) urgent() int32 {
	switch {
	case s.current.excess > 0 && s.coin():
		return s.pick(s.focus.late)
	case s.coin():
		return s.neighbour(s.pick(s.focus.moved))
	}
	return s.pick(s.focus.moved)
}

// neighbour returns a task shortly before the given one in the order, if it can
// one that competes with it, or else the task itself.
func (s *searcher) neighbour(task int32) int32 {
	at := slices.Index(s.current.Order, task)
	for range 6 {
		if other := s.current.Order[max(0, at-s.rng.IntN(12))]; s.compete(task, other) {
			return other
		}
	}
	return task
}

func (s *searcher) compete(a, b int32) bool {
	for _, mine := range s.Problem.Tasks[a].Demands {
		for _, theirs := range s.Problem.Tasks[b].Demands {
			if mine.Resource == theirs.Resource {
				return true
			}
		}
	}
	return s.Problem.Precedes(b, a)
}

// distance is a number of periods, mostly small and at most four typical tasks long.
func (s *searcher) distance() int32 {
	return 1 + s.rng.Int32N(max(1, 4*s.meanDuration>>s.rng.IntN(5)))
}

func (s *searcher) anyTask() int32 { return s.Problem.Free[s.rng.IntN(len(s.Problem.Free))] }

func (s *searcher) oneIn(n int) bool { return s.rng.IntN(n) == 0 }

func (s *searcher) coin() bool { return s.oneIn(2) }
