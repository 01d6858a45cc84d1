package project

import (
	"iter"
	"slices"
)

// Level is a resource's capacity from a period until the next level.
type Level struct {
	From     int
	Capacity Amount
}

// Levels lays the windows over the capacity. The first level is from period 0, and the last never ends.
func (r *Resource) Levels() (levels []Level) {
	for from, window := range overlay(len(r.Windows), 0, func(i int) (int, int) { return r.Windows[i].From, r.Windows[i].To }) {
		if levels = append(levels, Level{from, r.Capacity}); window != Unset {
			levels[len(levels)-1].Capacity = r.Windows[window].Capacity
		}
	}
	return slices.CompactFunc(levels, func(a, b Level) bool { return a.Capacity == b.Capacity })
}

// overlay lays n spans, none before first, over each other. It yields each edge with the last span that holds it, or Unset.
func overlay(n, first int, span func(i int) (from, to int)) iter.Seq2[int, int] {
	edges := []int{first}
	for i := range n {
		from, to := span(i)
		edges = append(edges, from, to)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	// The last wins, so paint backwards and skip what is painted.
	winners, skip := slices.Repeat([]int{Unset}, len(edges)), make([]int, len(edges))
	for last := n - 1; last >= 0; last-- {
		from, to := span(last)
		i, _ := slices.BinarySearch(edges, from)
		for end, _ := slices.BinarySearch(edges, to); i < end; {
			if skip[i] == 0 {
				winners[i] = last
			}
			i, skip[i] = max(i+1, skip[i]), max(end, skip[i])
		}
	}
	return func(yield func(int, int) bool) {
		for i := 0; i < len(edges) && yield(edges[i], winners[i]); i++ {
		}
	}
}

// Closures returns the windows of capacity 0 that are in force, in order.
func (r *Resource) Closures() (closures []Window) {
	if r.Capacity == 0 || len(r.Windows) == 0 {
		return nil
	}
	levels := r.Levels()
	for i, level := range levels {
		if level.Capacity == 0 { // which the last level's is not
			closures = append(closures, Window{From: level.From, To: levels[i+1].From})
		}
	}
	return closures
}
