package stability

import (
	"slices"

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
	members := []problem.Solution{*s.promoted}
	stage := s.clock.stage(rebuildPerTask*int64(len(s.Problem.Free)), rebuildShare)
	for stage.progress() < 1 && !s.clock.expired() {
		s.restart(s.adopt(members[s.rng.IntN(len(members))].Starts))
		for step := 0; step < rebuildBurst && !s.clock.expired(); step++ {
			if step == 0 {
				s.try((*searcher).release)
			} else {
				s.try(s.pickMove())
			}
			if s.admits(members) {
				members = s.admit(members)
				s.accept()
			}
		}
	}
	return pareto.Select(members, s.Preference.Thin(problem.ObjectivesOf(members), len(s.Front)))
}

// release lets every task start as soon as it can.
func (s *searcher) release() { clear(s.trial.NotBefore) }

func (s *searcher) admits(members []problem.Solution) bool {
	if rank := s.trial.CompareRank(members[0].Score); rank != 0 {
		return rank < 0
	}
	vector := s.Preference.Active(s.trial.Objectives)
	return blockedDifferently(s.Problem, s.trial.Starts, members[0].Starts) == 0 &&
		!slices.ContainsFunc(members, func(m problem.Solution) bool { return s.Preference.Active(m.Objectives).Covers(vector) })
}

// admit adds trial in its sorted place, and drops the members that it beats.
func (s *searcher) admit(members []problem.Solution) []problem.Solution {
	vector := s.Preference.Active(s.trial.Objectives)
	members = slices.DeleteFunc(members, func(m problem.Solution) bool {
		return s.trial.CompareRank(m.Score) < 0 || vector.Covers(s.Preference.Active(m.Objectives))
	})
	at, _ := slices.BinarySearchFunc(members, s.trial.Objectives, func(m problem.Solution, v pareto.Vector) int {
		return pareto.Compare(m.Objectives, v)
	})
	return slices.Insert(members, at, s.trial.solution())
}
