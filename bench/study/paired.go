package main

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/bench/internal/report"
)

// paired sums up the differences between two methods, one for each instance.
type paired struct {
	mean, margin float64 // with its 95% confidence interval
	above, below int     // differences on each side of 0
	z, p         float64 // of the signed-rank test
}

// comparePaired runs Wilcoxon's two-sided signed-rank test: zeros dropped, tied
// ranks averaged, by the normal approximation, which suits hundreds of pairs.
func comparePaired(differences []float64) paired {
	result := paired{mean: report.Average(differences), p: 1}
	result.margin = 1.96 * report.StandardError(differences, func(d float64) float64 { return d })

	var sorted []float64
	for _, d := range differences {
		// Sums of equal fractions must tie, whatever their rounding.
		if d = math.Round(d * 1e10); d != 0 {
			sorted = append(sorted, d)
		}
	}
	slices.SortFunc(sorted, func(a, b float64) int { return cmp.Compare(math.Abs(a), math.Abs(b)) })
	var signed, squares float64
	for from, to := 0, 0; from < len(sorted); from = to {
		for to < len(sorted) && math.Abs(sorted[to]) == math.Abs(sorted[from]) {
			to++
		}
		rank := float64(from+1+to) / 2
		for _, d := range sorted[from:to] {
			if signed, squares = signed+math.Copysign(rank, d), squares+rank*rank; d > 0 {
				result.above++
			}
		}
	}
	if result.below = len(sorted) - result.above; squares > 0 {
		result.z = signed / math.Sqrt(squares)
		result.p = math.Erfc(math.Abs(result.z) / math.Sqrt2)
	}
	return result
}

// adjustByHolm raises the p-values so that they allow for the number of tests.
func adjustByHolm(tests []*paired) {
	tests = slices.Clone(tests)
	slices.SortFunc(tests, func(a, b *paired) int { return cmp.Compare(a.p, b.p) })
	floor := 0.0
	for i, test := range tests {
		floor = max(floor, min(1, test.p*float64(len(tests)-i)))
		test.p = floor
	}
}
