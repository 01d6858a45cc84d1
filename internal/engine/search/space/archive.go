package space

import (
	"cmp"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// Archive holds the best-ranked plans that no other dominates, one for each key.
type Archive struct {
	*Space
	Rank    problem.Score
	Members []*Individual
	Keys    []pareto.Vector
}

// Add takes a plan in if it belongs, and reports whether the front advanced.
func (a *Archive) Add(x *Individual) bool {
	key := a.Key(x.Score)
	if order := x.CompareRank(a.Rank); len(a.Members) == 0 || order < 0 {
		a.Rank, a.Members, a.Keys = x.Score, []*Individual{x}, []pareto.Vector{key}
		return true
	} else if order > 0 {
		return false
	}
	if i := slices.IndexFunc(a.Keys, func(other pareto.Vector) bool { return other.Covers(key) }); i >= 0 {
		if a.Keys[i] == key && a.compareTwins(x, a.Members[i]) <= 0 {
			a.Members[i] = x
		}
		return false
	}
	plans, keys := a.Members[:0], a.Keys[:0]
	for i, other := range a.Keys {
		if !key.Covers(other) {
			plans, keys = append(plans, a.Members[i]), append(keys, other)
		}
	}
	a.Members, a.Keys = append(plans, x), append(keys, key)
	a.thin()
	return true
}

// compareTwins prefers, of plans with one key, the one better in the unweighted
// objectives and then the one whose tasks wait less.
func (a *Archive) compareTwins(x, y *Individual) int {
	return cmp.Or(pareto.Compare(x.Objectives, y.Objectives), cmp.Compare(sum(x.Delays), sum(y.Delays)))
}

func sum(values []int32) (total int64) {
	for _, value := range values {
		total += int64(value)
	}
	return total
}

// thin bounds the archive's memory, and the time that testing a schedule against it takes.
func (a *Archive) thin() {
	room := max(32, min(600, 1_000_000/(1+len(a.Tasks))))
	if len(a.Members) > room+room/4 {
		kept := a.Preference.Thin(ObjectivesOf(a.Members), room)
		a.Members, a.Keys = pareto.Select(a.Members, kept), pareto.Select(a.Keys, kept)
	}
}
