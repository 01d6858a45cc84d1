package main

import (
	"fmt"
	"io"
	"iter"
	"slices"
	"strings"

	"evenkeel/bench/internal/report"
)

type measure func(outcome) float64

func shift(o outcome) float64       { return float64(o.Shift) }
func shortNotice(o outcome) float64 { return float64(o.ShortNotice) }
func makespan(o outcome) float64    { return o.Realised.Makespan }
func tardiness(o outcome) float64   { return o.Realised.Tardiness }

func (s *settings) calmVariants() []variant {
	variants := []variant{{}}
	for _, stability := range s.stabilities {
		variants = append(variants, variant{stability: stability})
	}
	return variants
}

func (s *settings) printCalm(w io.Writer, all []trial, variants []variant) {
	report.Header(w, "tasks", "stability", "shift", "of that at 0", "tasks moved a plan", "makespan", "tardiness")
	for size, trials := range s.bySize(all) {
		for i, v := range variants {
			moved := mean(trials, i, func(o outcome) float64 { return float64(o.Moves) / float64(o.Plans-1) })
			if i == 0 {
				report.Row(w, "%d | 0 | %.0f | | %.1f | %.1f | %.0f", size, mean(trials, i, shift), moved, mean(trials, i, makespan), mean(trials, i, tardiness))
				continue
			}
			share, margin := ratio(trials, i, 0, shift)
			report.Row(w, "%d | %v | %.0f | %.1f%% ± %.1f | %.1f | %s | %s", size, v.stability,
				mean(trials, i, shift), 100*share, 100*margin, moved, change(trials, i, 0, makespan), change(trials, i, 0, tardiness))
		}
	}
}

func (s *settings) frozenVariants() (variants []variant) {
	for _, stability := range s.stabilities {
		for _, freeze := range append([]int{0}, s.freezes...) {
			variants = append(variants, variant{stability: stability, freeze: freeze})
		}
	}
	return variants
}

func (s *settings) printFrozen(w io.Writer, all []trial, variants []variant) {
	report.Header(w, "tasks", "stability", "freeze", "moves at short notice", "shift", "makespan", "tardiness")
	for size, trials := range s.bySize(all) {
		for i, v := range variants {
			var cells []string
			base := slices.Index(variants, variant{stability: v.stability})
			for _, m := range []measure{shortNotice, shift, makespan, tardiness} {
				if cells = append(cells, change(trials, i, base, m)); i == base {
					cells[len(cells)-1] = fmt.Sprintf("%.0f", mean(trials, i, m))
				}
			}
			report.Row(w, "%d | %v | %d | %s", size, v.stability, v.freeze, strings.Join(cells, " | "))
		}
	}
}

func (s *settings) bySize(all []trial) iter.Seq2[int, []trial] {
	return func(yield func(int, []trial) bool) {
		for _, size := range s.sizes {
			trials := slices.DeleteFunc(slices.Clone(all), func(t trial) bool { return len(t.document.Model().Tasks) != size })
			if len(trials) > 0 && !yield(size, trials) {
				return
			}
		}
	}
}

func mean(trials []trial, variant int, m measure) float64 {
	return report.Mean(trials, func(t trial) float64 { return m(t.results[variant]) })
}

func change(trials []trial, variant, base int, m measure) string {
	share, margin := ratio(trials, variant, base, m)
	return fmt.Sprintf("%+.1f%% ± %.1f", 100*(share-1), 100*margin)
}

// ratio divides a variant's total by that of another. The margin is two
// standard errors of this ratio, over trials in pairs.
func ratio(trials []trial, variant, base int, m measure) (ratio, margin float64) {
	ratio = mean(trials, variant, m) / mean(trials, base, m)
	residual := func(t trial) float64 { return m(t.results[variant]) - ratio*m(t.results[base]) }
	return ratio, 2 * report.StandardError(trials, residual) / mean(trials, base, m)
}
