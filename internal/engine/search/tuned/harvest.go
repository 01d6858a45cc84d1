package tuned

import (
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/schedule"
)

// harvest collects one job's plans that the archive, as the job saw it, lacks.
type harvest struct {
	rank  schedule.Score
	keys  []pareto.Vector
	plans []*Plan
	spare []*Plan
}

func (h *harvest) begin(a *archive) {
	h.rank, h.keys, h.plans = a.rank, append(h.keys[:0], a.keys...), h.plans[:0]
	if len(a.keys) == 0 {
		h.rank.Blocked = int32(len(a.Tasks)) + 1
	}
}

// covers reports whether a known plan is at least as good as a score.
func (h *harvest) covers(t *terrain, score schedule.Score) bool {
	if order := score.CompareRank(h.rank); order != 0 {
		return order > 0
	}
	key := t.key(score)
	for i, other := range h.keys {
		if other.Covers(key) {
			// Schedules in a row are alike, so the same key is likely to cover the next.
			h.keys[0], h.keys[i] = other, h.keys[0]
			return true
		}
	}
	return false
}

// offer keeps a copy of a plan that is new.
func (h *harvest) offer(t *terrain, plan *Plan) {
	if h.covers(t, plan.Score) {
		return
	}
	if plan.CompareRank(h.rank) < 0 {
		h.rank, h.keys = plan.Score, h.keys[:0]
	}
	key := t.key(plan.Score)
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
