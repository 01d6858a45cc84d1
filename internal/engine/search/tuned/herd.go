package tuned

import (
	"cmp"
	"slices"

	"evenkeel/internal/engine/schedule"
)

// herd is a population bred for one trade-off. It keeps its members apart, so that
// it explores early and converges only as the budget ends.
type herd struct {
	// shares are the objectives' weights on the scale of the front.
	shares point
	standard
	// plans are sorted, best first. The slice is replaced and never edited.
	plans []*Plan
	size  int
	// apart is the least distance between members.
	apart int64
	// sown counts the schedules spent on fresh members.
	sown int64
}

// standard ranks the plans of a herd.
type standard struct {
	*terrain
	weights point
}

func (s standard) compare(a, b *Plan) int {
	if order := a.CompareRank(b.Score); order != 0 {
		return order
	}
	return cmp.Compare(s.weights.dot(a.bred), s.weights.dot(b.bred))
}

// reweigh follows the front's ranges as they change.
func (h *herd) reweigh(ranges point) {
	for k, share := range h.shares {
		h.weights[k] = share / ranges[k]
	}
	h.plans = slices.Clone(h.plans)
	slices.SortStableFunc(h.plans, h.compare)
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
	if worst := h.cutoff(); worst != nil && h.compare(plan, worst) > 0 {
		return
	}
	at, _ := slices.BinarySearchFunc(h.plans, plan, h.compare)
	near := func(other *Plan) bool { return schedule.Distance(plan.Starts, other.Starts) <= h.apart }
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
