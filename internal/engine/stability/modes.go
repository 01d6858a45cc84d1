package stability

import (
	"evenkeel/internal/engine/problem"
)

// modeShare is how many of the moves change a mode, in a problem that has some.
const modeShare = 0.25

// switchMode sends a task back to its earlier mode, or gives it one from the front, or any.
func (s *searcher) switchMode() {
	p, task := s.Problem, s.urgent()
	if p.PossibleModes(task) == nil {
		task = p.Choosers[s.rng.IntN(len(p.Choosers))]
	}
	mode := s.EarlierModes[task]
	if mode == problem.NoMode || mode == p.Modes[task] {
		mode = s.goal.front[s.rng.IntN(len(s.goal.front))].Modes[task]
	}
	if modes := p.PossibleModes(task); mode == p.Modes[task] {
		mode = modes[s.rng.IntN(len(modes))]
	}
	p.Switch(task, mode)
	s.keepBudgets(task)
	copy(s.trial.Modes, p.Modes)
	if earlier := s.Earlier[task]; earlier != None && earlier < s.current.Starts[task] {
		s.pull(task, earlier)
	}
}

// keepBudgets puts tasks but one into their earlier modes, or else those of the best schedule, while that lessens overspending.
func (s *searcher) keepBudgets(except int32) {
	p := s.Problem
	for _, modes := range [][]problem.Mode{s.EarlierModes, s.best.Modes} {
		if !p.HasModes() || p.Overspent() <= s.goal.rank.Overspent {
			return
		}
		first := s.rng.IntN(len(p.Choosers))
		for i := 0; i < len(p.Choosers) && p.Overspent() > s.goal.rank.Overspent; i++ {
			task := p.Choosers[(first+i)%len(p.Choosers)]
			if mode := modes[task]; task != except && mode != problem.NoMode && p.OverspentIn(task, mode) < p.Overspent() {
				p.Switch(task, mode)
			}
		}
	}
}

// blendModes gives trial the repaired plan's modes, and the guide's for the last part of the project.
func (s *searcher) blendModes(part float64, repaired, guide *candidate) {
	p := s.Problem
	cut := p.Now + int32((1-part)*float64(repaired.End-p.Now))
	p.Choose(repaired.Modes)
	for _, task := range p.Choosers {
		if repaired.Starts[task] >= cut {
			p.Switch(task, guide.Modes[task])
		}
	}
	s.keepBudgets(problem.Blocked)
	copy(s.trial.Modes, p.Modes)
}
