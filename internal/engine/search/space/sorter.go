package space

import (
	"cmp"
	"slices"
)

// Sorter sorts tasks by key, stably and without allocating.
type Sorter struct{ counts, spare []int32 }

// Sort orders the tasks by keys, which are by task.
func (s *Sorter) Sort(order, keys []int32) {
	if len(order) < 2 {
		return
	}
	low, high := keys[order[0]], keys[order[0]]
	for _, task := range order {
		low, high = min(low, keys[task]), max(high, keys[task])
	}
	buckets := int(high) - int(low) + 2
	if buckets > 32*len(order) {
		slices.SortStableFunc(order, func(a, b int32) int { return cmp.Compare(keys[a], keys[b]) })
		return
	}
	s.counts = slices.Grow(s.counts[:0], buckets)[:buckets]
	s.spare = append(s.spare[:0], order...)
	counts := s.counts
	clear(counts)
	for _, task := range order {
		counts[keys[task]-low]++
	}
	var before int32
	for i, count := range counts {
		counts[i], before = before, before+count
	}
	for _, task := range s.spare {
		at := &counts[keys[task]-low]
		order[*at] = task
		*at++
	}
}
