package nsga

import (
	"cmp"
	"slices"
	"sort"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// group is a set of equivalent individuals: those with the same score.
type group struct {
	members []int         // indexes into the pool, the newest first
	key     pareto.Vector // what is ranked and spread: the objectives that count, or their Lorenz vector
	taken   int           // how many members have been selected

	distance float64 // from its neighbours when crowding, from its reference line when niching
	niche    int     // that line
}

// ranking sorts a pool into groups, and the groups into non-dominated fronts.
type ranking struct {
	lorenz     bool
	objectives []int
	weights    []int64 // of those objectives

	fronts [][]*group // the result, the best first

	values, keys []pareto.Vector
	order        []int
	groups       []group
	stairs       []pareto.Staircase[int64] // for each front, the last two components of its keys
}

func newRanking(c Config) *ranking {
	pool := 2 * c.Size
	return &ranking{
		lorenz: c.ranksByLorenz(), objectives: c.active(), weights: pareto.Select(c.Weights[:], c.active()),
		fronts: emptySlices[[]*group](pool), stairs: emptySlices[pareto.Staircase[int64]](pool),
		values: make([]pareto.Vector, pool), keys: make([]pareto.Vector, pool),
		order: make([]int, pool), groups: make([]group, 0, pool),
	}
}

// emptySlices makes room for the fronts of a pool. The k-th can hold no more
// than the pool less k, but the later ones are small, and grow if they must.
func emptySlices[S ~[]E, E any](pool int) []S {
	all := make([]S, pool)
	for k := range all {
		all[k] = make(S, 0, min(pool, 8+4*pool/(k+1)))
	}
	return all
}

// sort ranks fewer blocked tasks first, then fewer periods missed, then by
// dominance. In lexicographic order nothing is dominated by a later key, so
// each key joins the first front whose staircase does not cover it.
func (r *ranking) sort(scores []problem.Score) {
	order := r.sortedByKey(scores)
	r.fronts, r.groups = r.fronts[:0], r.groups[:0]
	first, rank := 0, 0 // the first front with the present blocked and missed counts, and the last group's
	for from, to := 0, 0; from < len(order); from = to {
		i := order[from]
		for to < len(order) && r.values[order[to]] == r.values[i] && scores[order[to]].CompareRank(scores[i]) == 0 {
			to++
		}
		if from > 0 && scores[order[from-1]].CompareRank(scores[i]) != 0 {
			first = len(r.fronts)
		}
		// Different objectives can share a Lorenz vector, and then a front.
		if first == len(r.fronts) || r.keys[i] != r.keys[order[from-1]] {
			rank = r.place(r.keys[i], first)
		}
		r.groups = append(r.groups, group{members: order[from:to], key: r.keys[i]})
		r.fronts[rank] = append(r.fronts[rank], &r.groups[len(r.groups)-1])
	}
}

func (r *ranking) sortedByKey(scores []problem.Score) []int {
	for i := range scores {
		r.order[i] = i
		for n, k := range r.objectives {
			r.values[i][n] = scores[i].Objectives[k]
		}
	}
	if copy(r.keys, r.values); r.lorenz {
		toLorenz(r.keys[:len(scores)], r.weights)
	}
	order := r.order[:len(scores)]
	slices.SortFunc(order, func(a, b int) int {
		if by := scores[a].CompareRank(scores[b]); by != 0 {
			return by
		}
		if by := slices.Compare(r.keys[a][:], r.keys[b][:]); by != 0 {
			return by
		}
		return cmp.Or(slices.Compare(r.values[a][:], r.values[b][:]), b-a)
	})
	return order
}

// place returns the front, from first on, to which the key belongs.
func (r *ranking) place(key pareto.Vector, first int) int {
	rank := first + sort.Search(len(r.fronts)-first, func(k int) bool { return !r.stairs[first+k].Covers(key[1], key[2]) })
	if rank == len(r.fronts) {
		r.fronts = r.fronts[:rank+1]
		r.fronts[rank], r.stairs[rank] = r.fronts[rank][:0], r.stairs[rank][:0]
	}
	r.stairs[rank].Add(key[1], key[2])
	return rank
}
