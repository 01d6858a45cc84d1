package space

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// Finds collects one job's plans that the archive, as the job saw it, lacks.
type Finds struct {
	rank    problem.Score
	keys    []pareto.Vector
	Members []*Individual
	spare   []*Individual
}

// Begin takes note of the archive as it is now.
func (f *Finds) Begin(a *Archive) {
	f.rank, f.keys, f.Members = a.Rank, append(f.keys[:0], a.Keys...), f.Members[:0]
	if len(a.Keys) == 0 {
		f.rank.Blocked = int32(len(a.Tasks)) + 1
	}
}

// Covers reports whether a known plan is at least as good as a score.
func (f *Finds) Covers(s *Space, score problem.Score) bool {
	if order := score.CompareRank(f.rank); order != 0 {
		return order > 0
	}
	key := s.Key(score)
	for i, other := range f.keys {
		if other.Covers(key) {
			// Schedules in a row are alike, so the same key is likely to cover the next.
			f.keys[0], f.keys[i] = other, f.keys[0]
			return true
		}
	}
	return false
}

// offer keeps a copy of a plan that is new.
func (f *Finds) offer(s *Space, x *Individual) {
	if f.Covers(s, x.Score) {
		return
	}
	if x.CompareRank(f.rank) < 0 {
		f.rank, f.keys = x.Score, f.keys[:0]
	}
	key := s.Key(x.Score)
	f.keys = append(slices.DeleteFunc(f.keys, key.Covers), key)
	f.Members = slices.DeleteFunc(f.Members, func(old *Individual) bool {
		beaten := x.CompareRank(old.Score) < 0 || key.Covers(s.Key(old.Score))
		if beaten {
			f.spare = append(f.spare, old)
		}
		return beaten
	})
	kept := &Individual{}
	if last := len(f.spare) - 1; last >= 0 {
		kept, f.spare = f.spare[last], f.spare[:last]
	}
	f.Members = append(f.Members, kept.Set(x))
}
