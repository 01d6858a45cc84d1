package pareto

import (
	"cmp"
	"slices"
)

// Compare orders vectors by makespan, then tardiness, then imbalance.
func Compare(v, w Vector) int { return slices.Compare(v[:], w[:]) }

// Pareto returns the indexes of the vectors that no other dominates, in the
// order of Compare. Of equal vectors it keeps the first.
func Pareto(vectors []Vector) []int {
	order := indexes(len(vectors))
	slices.SortFunc(order, func(a, b int) int { return cmp.Or(Compare(vectors[a], vectors[b]), a-b) })
	var seen Staircase[int64]
	kept := order[:0]
	for _, i := range order {
		if v := vectors[i]; !seen.Covers(v[1], v[2]) {
			seen.Add(v[1], v[2])
			kept = append(kept, i)
		}
	}
	return kept
}

// Bounds returns the best and the worst value of each objective.
func Bounds(vectors []Vector) (ideal, nadir Vector) {
	if len(vectors) > 0 {
		ideal, nadir = vectors[0], vectors[0]
	}
	for _, v := range vectors {
		for k := range v {
			ideal[k], nadir[k] = min(ideal[k], v[k]), max(nadir[k], v[k])
		}
	}
	return ideal, nadir
}

// Select returns the items at the indexes.
func Select[T any](items []T, indexes []int) []T {
	selected := make([]T, len(indexes))
	for n, i := range indexes {
		selected[n] = items[i]
	}
	return selected
}

func indexes(n int) []int {
	all := make([]int, n)
	for i := range all {
		all[i] = i
	}
	return all
}
