package pareto

import (
	"cmp"
	"slices"
	"sort"
)

// Staircase is a Pareto front in two dimensions. A sweep along the third
// objective with one of these finds a front in N log N comparisons.
type Staircase[T cmp.Ordered] []Step[T]

// Step is a corner of a Staircase. Along it X rises and Y falls.
type Step[T cmp.Ordered] struct{ X, Y T }

// Covers reports whether some step is no worse than (x, y) in both.
func (s Staircase[T]) Covers(x, y T) bool {
	beyond := sort.Search(len(s), func(i int) bool { return s[i].X > x })
	return beyond > 0 && s[beyond-1].Y <= y
}

// Add puts in a point that no step covers, and drops the steps that it covers.
func (s *Staircase[T]) Add(x, y T) {
	steps := *s
	from := sort.Search(len(steps), func(i int) bool { return steps[i].X >= x })
	to := from
	for to < len(steps) && steps[to].Y >= y {
		to++
	}
	*s = slices.Replace(steps, from, to, Step[T]{x, y})
}
