package stability

import (
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
)

// mirror decodes with time running backwards, so that tasks make room by
// starting sooner, and by no more than they must.
type mirror struct {
	problem *problem.Problem
	decoder *sgs.Decoder
	end     int32
	genes   sgs.Genes
	starts  []int32
}

func newMirror(p *problem.Problem, end int32) *mirror {
	backwards := p.Mirror(end)
	return &mirror{
		problem: backwards, decoder: sgs.NewDecoder(backwards), end: end,
		genes: sgs.Genes{NotBefore: make([]int32, len(p.Tasks))}, starts: backwards.NewStarts(),
	}
}

// reflect turns a start into the mirror's, and back.
func (m *mirror) reflect(task, start int32) int32 {
	return max(0, m.end-m.problem.Finish(task, start))
}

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
	end := s.current.makespan() - s.distance()
	s.backwards(func(task, start int32) int32 { return min(start, s.Problem.StartFor(task, end)) })
}

// rightShift moves every task that starts too soon towards its earlier start, as far
// as it can without delaying another task, the project's end or a due date.
func (s *searcher) rightShift() {
	end := s.current.makespan()
	s.backwards(func(task, start int32) int32 {
		t := &s.Problem.Tasks[task]
		return max(start, min(s.Earlier[task], s.Problem.StartFor(task, min(end, t.Due))))
	})
}

// backwards places the tasks, last finish first, as late as they fit up to the
// start that latest gives, and holds trial's tasks there.
func (s *searcher) backwards(latest func(task, start int32) int32) {
	p, starts := s.Problem, s.current.Starts
	if !s.clock.allows(2) || s.anyBlocked() {
		s.advance()
		return
	}
	if s.mirror == nil {
		s.mirror = newMirror(p, s.horizon())
	}
	m := s.mirror
	for _, task := range p.Free {
		m.starts[task] = m.reflect(task, starts[task])
		m.genes.NotBefore[task] = m.reflect(task, latest(task, starts[task]))
	}
	if m.genes.Order == nil {
		m.genes.Order = m.problem.OrderBy(m.starts)
	}
	m.problem.Chronological(m.genes.Order, m.starts)
	m.genes.Ceilings = s.trial.Ceilings
	m.decoder.Decode(m.genes, m.starts)
	s.clock.tick()
	for _, task := range p.Free {
		if start := m.reflect(task, m.starts[task]); start > starts[task] {
			s.keys[task], s.trial.NotBefore[task] = start, start
		} else if start < starts[task] {
			s.keys[task], s.trial.NotBefore[task] = start, min(start, s.trial.NotBefore[task])
		}
	}
}

func (s *searcher) anyBlocked() bool {
	for _, task := range s.Problem.Free {
		if s.current.Starts[task] == problem.Blocked {
			return true
		}
	}
	return false
}

// horizon is an end that no schedule worth having passes.
func (s *searcher) horizon() int32 {
	compromise := int32(s.goal.near.Compromise[pareto.Makespan])
	return min(s.goal.end, 2*max(compromise, s.current.makespan())-s.Problem.Now)
}
