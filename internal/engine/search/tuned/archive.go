package tuned

import (
	"cmp"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/schedule"
)

// archive holds the best-ranked plans that no other dominates, one for each key.
type archive struct {
	*terrain
	rank  schedule.Score
	plans []*Plan
	keys  []pareto.Vector
}

// add takes a plan in if it belongs, and reports whether the front advanced.
func (a *archive) add(plan *Plan) bool {
	key := a.key(plan.Score)
	if order := plan.CompareRank(a.rank); len(a.plans) == 0 || order < 0 {
		a.rank, a.plans, a.keys = plan.Score, []*Plan{plan}, []pareto.Vector{key}
		return true
	} else if order > 0 {
		return false
	}
	if i := slices.IndexFunc(a.keys, func(other pareto.Vector) bool { return other.Covers(key) }); i >= 0 {
		if a.keys[i] == key && a.compareTwins(plan, a.plans[i]) <= 0 {
			a.plans[i] = plan
		}
		return false
	}
	plans, keys := a.plans[:0], a.keys[:0]
	for i, other := range a.keys {
		if !key.Covers(other) {
			plans, keys = append(plans, a.plans[i]), append(keys, other)
		}
	}
	a.plans, a.keys = append(plans, plan), append(keys, key)
	a.thin()
	return true
}

// compareTwins prefers, of plans with one key, the one better in the unweighted
// objectives and then the one whose tasks wait less.
func (a *archive) compareTwins(x, y *Plan) int {
	return cmp.Or(pareto.Compare(x.Objectives, y.Objectives), cmp.Compare(sum(x.Lags), sum(y.Lags)))
}

func sum(values []int32) (total int64) {
	for _, value := range values {
		total += int64(value)
	}
	return total
}

// thin bounds the archive's memory, and the time that testing a schedule against it takes.
func (a *archive) thin() {
	room := max(32, min(600, 1_000_000/(1+len(a.Tasks))))
	if len(a.plans) > room+room/4 {
		kept := a.config.Preference.Thin(objectivesOf(a.plans), room)
		a.plans, a.keys = pareto.Select(a.plans, kept), pareto.Select(a.keys, kept)
	}
}
