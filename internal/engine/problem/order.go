package problem

import (
	"cmp"
	"math"
	"slices"
)

// OrderBy returns the free tasks by ascending key, as far as the links allow: a
// task whose key is below a predecessor's follows that predecessor at once. Keys
// are by task, and Blocked sorts last, so any starts repair into a valid order.
func (p *Problem) OrderBy(keys []int32) []int32 {
	lifted := make([]int32, len(p.Tasks))
	for _, task := range p.Free {
		key := keys[task]
		if key == Blocked {
			key = math.MaxInt32
		}
		for _, arc := range p.Preds[task] {
			key = max(key, lifted[arc.Task])
		}
		lifted[task] = key
	}
	order := slices.Clone(p.Free)
	slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(lifted[a], lifted[b]) })
	return order
}

// Chronological re-sorts a decoded order by start, in place and as far as the
// links allow. The result decodes to the same schedule, and its neighbouring
// tasks are neighbours in time. It is quick on orders that are nearly sorted.
func (p *Problem) Chronological(order, starts []int32) {
	for i := 1; i < len(order); i++ {
		// As unsigned numbers, blocked tasks sort last.
		task, at := order[i], i
		for start := uint32(starts[task]); at > 0 && uint32(starts[order[at-1]]) > start; at-- {
			if p.Leads && p.Precedes(order[at-1], task) {
				break
			}
			order[at] = order[at-1]
		}
		order[at] = task
	}
}

// Near reports whether the differences between two schedules' starts add up to no more than a distance.
func Near(a, b []int32, distance int64) bool {
	const chunk = 32 // most schedules are far apart, which shows early
	for len(a) > 0 && distance >= 0 {
		n := min(len(a), chunk)
		for i, start := range b[:n] {
			difference := int64(a[i] - start)
			distance -= (difference ^ difference>>63) - difference>>63
		}
		a, b = a[n:], b[n:]
	}
	return distance >= 0
}
