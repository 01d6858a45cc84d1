package project

import "slices"

// Level is a resource's capacity from a period until the next level.
type Level struct {
	From     int
	Capacity Amount
}

// Levels lays the windows over the capacity. The first level is from period 0, and the last never ends.
func (r *Resource) Levels() []Level {
	edges := []int{0}
	for _, w := range r.Windows {
		edges = append(edges, w.From, w.To)
	}
	slices.Sort(edges)
	edges = slices.Compact(edges)
	levels := make([]Level, len(edges))
	for i, edge := range edges {
		levels[i] = Level{edge, r.Capacity}
	}
	// The last window wins, so paint backwards and skip what is painted.
	skip := make([]int, len(edges))
	for _, w := range slices.Backward(r.Windows) {
		i, _ := slices.BinarySearch(edges, w.From)
		for end, _ := slices.BinarySearch(edges, w.To); i < end; {
			if skip[i] == 0 {
				levels[i].Capacity = w.Capacity
			}
			i, skip[i] = max(i+1, skip[i]), max(end, skip[i])
		}
	}
	return slices.CompactFunc(levels, func(a, b Level) bool { return a.Capacity == b.Capacity })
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
