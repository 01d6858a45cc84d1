package stability

import (
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// How much of the search goes into a new front, and the schedules a task that it may take.
const (
	rebuildShare   = 0.5
	rebuildPerTask = 100
	rebuildBurst   = 16 // moves tried on one member before the next
)

// rebuildFront grows a front around a schedule that outranks the old one, by
// trying moves on its members and keeping what none of them dominates.
func (s *searcher) rebuildFront() []problem.Solution {
	var archive pareto.Archive[problem.Solution]
	archive.Add(s.promoted.Rank(), s.Preference.Active(s.promoted.Objectives), *s.promoted)
	phase := s.meter.Phase(rebuildPerTask*int64(len(s.Problem.Free)), rebuildShare)
	for phase.Progress() < 1 && s.meter.Affords(1) {
		s.restart(s.adopt(archive.Members[s.rng.IntN(len(archive.Members))]))
		for step := 0; step < rebuildBurst && s.meter.Affords(1); step++ {
			if step == 0 {
				s.try((*searcher).release)
			} else {
				s.try(s.pickMove())
			}
			rank, key := s.trial.Rank(), s.Preference.Active(s.trial.Objectives)
			if archive.Cover(rank, key) < 0 && (rank != archive.Rank || s.trial.BlocksAlike(archive.Members[0])) {
				archive.Add(rank, key, s.trial.solution())
				s.accept()
			}
		}
	}
	members := pareto.Select(archive.Members, s.Preference.Pareto(problem.ObjectivesOf(archive.Members)))
	return pareto.Select(members, s.Preference.Thin(problem.ObjectivesOf(members), len(s.Front)))
}

// release lets every task start as soon as it can.
func (s *searcher) release() { clear(s.trial.NotBefore) }
