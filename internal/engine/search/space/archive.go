package space

import (
	"cmp"

	"evenkeel/internal/engine/pareto"
)

// Archive is the search's front, of bounded size.
type Archive struct {
	*Space
	pareto.Archive[*Individual]
}

// Offer takes an individual in if it belongs, and reports whether the front advanced.
func (a *Archive) Offer(x *Individual) bool {
	rank, key := x.Rank(), a.Key(x.Score)
	if i := a.Cover(rank, key); i >= 0 {
		if rank == a.Rank && a.Keys[i] == key && a.compareTwins(x, a.Members[i]) <= 0 {
			a.Members[i] = x
		}
		return false
	}
	a.Add(rank, key, x)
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
