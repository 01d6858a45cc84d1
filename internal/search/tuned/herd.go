package tuned

import (
	"cmp"
	"slices"

	"evenkeel/internal/front"
	"evenkeel/internal/schedule"
)

// herd is the population that is bred for the shortest makespan. It keeps its
// members apart, so that it explores early and converges only as the budget ends.
type herd struct {
	*terrain
	// plans are sorted, best first. The slice is replaced and never edited.
	plans []*Plan
	size  int
	// apart is the least distance between members.
	apart int64
}

func compareLength(a, b schedule.Score) int {
	return cmp.Or(a.CompareRank(b), cmp.Compare(a.Objectives[front.Makespan], b.Objectives[front.Makespan]))
}

// cutoff returns the member that a newcomer has to equal, or nil while there is room.
func (h *herd) cutoff() *Plan {
	if len(h.plans) < h.size {
		return nil
	}
	return h.plans[h.size-1]
}

// add lets a plan in unless a better member is near it. It displaces the other members near it.
func (h *herd) add(plan *Plan) {
	if worst := h.cutoff(); worst != nil && compareLength(plan.Score, worst.Score) > 0 {
		return
	}
	at, _ := slices.BinarySearchFunc(h.plans, plan, func(a, b *Plan) int { return compareLength(a.Score, b.Score) })
	near := func(other *Plan) bool { return within(plan.Starts, other.Starts, h.apart) }
	if slices.ContainsFunc(h.plans[:at], near) {
		return
	}
	plans := append(append(make([]*Plan, 0, len(h.plans)+1), h.plans[:at]...), plan)
	for _, other := range h.plans[at:] {
		if len(plans) < h.size && !near(other) {
			plans = append(plans, other)
		}
	}
	h.plans = plans
}

// within reports whether the starts of two schedules differ by at most distance in all.
func within(a, b []int32, distance int64) bool {
	b = b[:len(a)]
	for i, start := range a {
		if distance -= int64(max(start-b[i], b[i]-start)); distance < 0 {
			return false
		}
	}
	return true
}

// handBack gives the director a copy of a plan that the herd may want.
func (w *worker) handBack(plan *Plan) {
	j := w.job
	if w.active[front.Makespan] && slices.Equal(plan.Ceilings, w.open) && (j.cutoff == nil || compareLength(plan.Score, j.cutoff.Score) <= 0) {
		j.children = append(j.children, new(Plan).set(plan))
	}
}
