package stability

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

// squeeze starts a task sooner; those in its way start sooner too.
func (s *searcher) squeeze() {
	task := s.urgent()
	s.squeezeTo(task, s.current.Starts[task]-s.distance())
}

func (s *searcher) squeezeTo(chosen, target int32) {
	target = max(target, s.Problem.Tasks[chosen].Head)
	s.backwards(func(task, start int32) int32 {
		if task == chosen {
			return target
		}
		return start
	})
}

// shorten ends the project sooner.
func (s *searcher) shorten() {
	end := s.current.End - s.distance()
	s.backwards(func(task, start int32) int32 { return min(start, s.Problem.StartFor(task, end)) })
}

// rightShift moves every task that starts too soon towards its earlier start, as far
// as it can without delaying another task, the project's end or a due date.
func (s *searcher) rightShift() {
	end := s.current.End
	s.backwards(func(task, start int32) int32 {
		t := &s.Problem.Tasks[task]
		return max(start, min(s.Earlier[task], s.Problem.StartFor(task, min(end, t.Due))))
	})
}

// backwards places the tasks, last finish first, as late as they fit up to the
// start that latest gives, and holds trial's tasks there.
func (s *searcher) backwards(latest func(task, start int32) int32) {
	p, starts := s.Problem, s.current.Starts
	if !s.meter.Affords(2) || slices.ContainsFunc(p.Free, func(task int32) bool { return starts[task] == problem.Blocked }) {
		s.advance()
		return
	}
	if s.backward == nil {
		s.backward = sgs.NewBackward(p, s.horizon())
		s.backward.Order, s.backward.NotBefore = nil, make([]int32, len(p.Tasks))
	}
	b := s.backward
	for _, task := range p.Free {
		b.Starts[task], b.NotBefore[task] = b.Reflect(task, starts[task]), b.Reflect(task, latest(task, starts[task]))
		if task >= p.FirstJunction {
			b.NotBefore[task] = 0
		}
	}
	if b.Order == nil {
		b.Order = b.Mirror.OrderBy(b.Starts)
	}
	b.Mirror.Chronological(b.Order, b.Starts)
	b.Ceilings, b.Modes = s.trial.Ceilings, s.trial.Modes
	b.Place()
	s.meter.Spent++
	for _, task := range p.Free {
		if start := b.Start(task); start > starts[task] {
			s.keys[task], s.trial.NotBefore[task] = start, start
		} else if start < starts[task] {
			s.keys[task], s.trial.NotBefore[task] = start, min(start, s.trial.NotBefore[task])
		}
	}
}

// horizon is an end that no schedule worth having passes.
func (s *searcher) horizon() int32 {
	compromise := s.Problem.Tick(int(s.goal.near.Compromise[pareto.Makespan]))
	return min(s.goal.end, 2*max(compromise, s.current.End)-s.Problem.Now)
}
