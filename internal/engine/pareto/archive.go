package pareto

import "slices"

// Rank is what counts before the objectives, most important first. Less is better.
type Rank [3]int64

// Compare orders ranks.
func (r Rank) Compare(other Rank) int {
	if r == other {
		return 0
	}
	return slices.Compare(r[:], other[:])
}

// Archive holds the members of the best rank whose keys no other's dominates, one for each key.
type Archive[T any] struct {
	Rank    Rank
	Keys    []Vector
	Members []T
	// recent is the last cover. Schedules in a row are alike, so it is likely to cover the next.
	recent int
}

// Cover returns the index of a member that is at least as good as a rank and key, or -1.
func (a *Archive[T]) Cover(rank Rank, key Vector) int {
	switch order := rank.Compare(a.Rank); {
	case order < 0 || len(a.Keys) == 0:
		return -1
	case order > 0:
		return 0
	case a.recent < len(a.Keys) && a.Keys[a.recent].Covers(key):
		return a.recent
	}
	for i, other := range a.Keys {
		if other.Covers(key) {
			a.recent = i
			return i
		}
	}
	return -1
}

// Add puts in a member that has no cover, and drops those that it beats.
func (a *Archive[T]) Add(rank Rank, key Vector, member T) {
	keys, members := a.Keys[:0], a.Members[:0]
	for i, other := range a.Keys {
		if rank == a.Rank && !key.Covers(other) {
			keys, members = append(keys, other), append(members, a.Members[i])
		}
	}
	a.Rank, a.Keys, a.Members = rank, append(keys, key), append(members, member)
}

// CopyKeys makes the archive hold a rank and keys, with members that mean nothing.
func (a *Archive[T]) CopyKeys(rank Rank, keys []Vector) {
	a.Rank, a.Keys, a.Members = rank, append(a.Keys[:0], keys...), slices.Grow(a.Members[:0], len(keys))[:len(keys)]
}
