package nsga

import (
	"math/rand/v2"

	"evenkeel/internal/engine/problem"
)

// spreader decides among the groups of a front when not all have room.
type spreader interface {
	// begin announces the fronts from which a selection will take.
	begin(fronts [][]*group)
	// take adds one to taken in n of the candidates, which it may reorder. They
	// are the groups of the whole front that have members left.
	take(whole, candidates []*group, n int)
}

// selection chooses the next generation from a pool of parents and children.
type selection struct {
	*ranking
	spreader
	size, frontCap int

	quotas     []int
	candidates []*group
}

func newSelection(c Config, random *rand.Rand) *selection {
	s := &selection{
		ranking: newRanking(c), spreader: newCrowding(2 * c.Size),
		size: c.Size, frontCap: max(1, int(c.FrontShare*float64(c.Size))),
		quotas: make([]int, 2*c.Size), candidates: make([]*group, 0, 2*c.Size),
	}
	if c.spreadsByNiches() {
		s.spreader = newNiching(len(s.objectives), c.Size, random)
	}
	return s
}

// choose leaves its result in s.fronts: the first taken members of each group survive.
func (s *selection) choose(scores []problem.Score) {
	s.sort(scores)
	quotas := s.shareOut(min(s.size, len(scores)))
	s.begin(s.fronts[:len(quotas)])
	for rank, quota := range quotas {
		s.takeInRounds(s.fronts[rank], quota)
	}
}

// shareOut says how many each front supplies: at most δ·N, the best fronts
// first. Where that cannot fill the population, it goes over them again.
func (s *selection) shareOut(places int) []int {
	clear(s.quotas)
	used := 0
	for rank := 0; places > 0; rank = (rank + 1) % len(s.fronts) {
		left := -s.quotas[rank]
		for _, g := range s.fronts[rank] {
			left += len(g.members)
		}
		more := min(left, s.frontCap, places)
		s.quotas[rank] += more
		places, used = places-more, max(used, rank+1)
	}
	return s.quotas[:used]
}

// takeInRounds takes one member of each group, then a second, and so on. Only
// the last round can lack room.
func (s *selection) takeInRounds(groups []*group, quota int) {
	for quota > 0 {
		candidates := s.candidates[:0]
		for _, g := range groups {
			if g.taken < len(g.members) {
				candidates = append(candidates, g)
			}
		}
		if len(candidates) > quota {
			s.take(groups, candidates, quota)
			return
		}
		for _, g := range candidates {
			g.taken++
		}
		quota -= len(candidates)
	}
}
