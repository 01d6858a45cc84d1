package schedule

// sparse is the profile for any problem: one timeline a resource. It alone can block a task.
type sparse struct {
	board   *Board
	saved   []timeline
	touched []bool // resources that differ from saved
}

func newSparse(p *Problem) *sparse {
	n := len(p.Resources)
	return &sparse{board: NewBoard(p), saved: make([]timeline, n), touched: make([]bool, n)}
}

func (s *sparse) Reset(ceilings []int64) {
	for i, line := range s.board.lines {
		s.board.lines[i], s.touched[i] = line.reset(s.board.problem.Resources[i].Steps, ceilings[i]), true
	}
	s.Mark()
}

func (s *sparse) Place(order, lags, notBefore, starts []int32) bool {
	p := s.board.problem
	for _, task := range order {
		start := p.Ready(task, starts)
		if start != Blocked {
			start = s.board.Earliest(task, max(start+lags[task], notBefore[task]))
		}
		if starts[task] = start; start == Blocked {
			continue
		}
		s.board.Place(task, start)
		for _, d := range p.Tasks[task].Demands {
			s.touched[d.Resource] = true
		}
	}
	return true
}

func (s *sparse) Mark() { s.sync(s.saved, s.board.lines) }

func (s *sparse) Rewind() { s.sync(s.board.lines, s.saved) }

func (s *sparse) sync(to, from []timeline) {
	for i, touched := range s.touched {
		if touched {
			to[i], s.touched[i] = append(to[i][:0], from[i]...), false
		}
	}
}

func (s *sparse) Levels(makespan int32, levels []Level) {
	for i, line := range s.board.lines {
		levels[i] = line.level(&s.board.problem.Resources[i], makespan)
	}
}
