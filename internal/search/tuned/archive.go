package tuned

import (
	"cmp"
	"slices"

	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// archive holds the best-ranked plans that no other dominates, one for each key.
type archive struct {
	*terrain
	rank schedule.Score
	// plans and keys are replaced and never edited, so that running jobs may keep reading them.
	plans []*Plan
	keys  []front.Vector
}

// add takes a plan in if it belongs, and reports whether the front advanced.
func (a *archive) add(plan *Plan) bool {
	key := a.key(plan.Score)
	if order := plan.CompareRank(a.rank); len(a.plans) == 0 || order < 0 {
		a.rank, a.plans, a.keys = plan.Score, []*Plan{plan}, []front.Vector{key}
		return true
	} else if order > 0 {
		return false
	}
	if i := slices.IndexFunc(a.keys, func(other front.Vector) bool { return other.Covers(key) }); i >= 0 {
		if a.keys[i] == key && a.compareTwins(plan, a.plans[i]) <= 0 {
			a.plans = slices.Clone(a.plans)
			a.plans[i] = plan
		}
		return false
	}
	plans, keys := make([]*Plan, 0, len(a.keys)+1), make([]front.Vector, 0, len(a.keys)+1)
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
	return cmp.Or(front.Compare(x.Objectives, y.Objectives), cmp.Compare(sum(x.Lags), sum(y.Lags)))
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
		a.plans, a.keys = front.Select(a.plans, kept), front.Select(a.keys, kept)
	}
}

// harvest collects one job's plans that the archive, as the job saw it, lacks.
type harvest struct {
	rank  schedule.Score
	keys  []front.Vector
	plans []*Plan
	spare []*Plan
}

func (h *harvest) begin(a *archive) {
	h.rank, h.keys, h.plans = a.rank, append(h.keys[:0], a.keys...), h.plans[:0]
	if len(a.keys) == 0 {
		h.rank.Blocked = int32(len(a.Tasks)) + 1
	}
}

// offer keeps a copy of a plan that is new.
func (h *harvest) offer(t *terrain, plan *Plan) {
	key := t.key(plan.Score)
	switch order := plan.CompareRank(h.rank); {
	case order > 0:
		return
	case order < 0:
		h.rank, h.keys = plan.Score, h.keys[:0]
	}
	for i, other := range h.keys {
		if other.Covers(key) {
			// Schedules in a row are alike, so the same key is likely to cover the next.
			h.keys[0], h.keys[i] = other, h.keys[0]
			return
		}
	}
	h.keys = append(slices.DeleteFunc(h.keys, key.Covers), key)
	h.plans = slices.DeleteFunc(h.plans, func(old *Plan) bool {
		beaten := plan.CompareRank(old.Score) < 0 || key.Covers(t.key(old.Score))
		if beaten {
			h.spare = append(h.spare, old)
		}
		return beaten
	})
	kept := &Plan{}
	if last := len(h.spare) - 1; last >= 0 {
		kept, h.spare = h.spare[last], h.spare[:last]
	}
	h.plans = append(h.plans, kept.set(plan))
}
