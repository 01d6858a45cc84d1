package main

import (
	"fmt"
	"io"
	"slices"
	"strings"

	"evenkeel/bench/internal/report"
	"evenkeel/internal/engine/pareto"
)

// pairs are the paper's four comparisons by C-metric.
var pairs = [...][2]int{{m1, m2}, {m3, m4}, {m1, m3}, {m2, m4}}

// writeSubgroups writes a table for each size, shaped like the paper's tables 4 to 6.
func writeSubgroups(w io.Writer, trials []*trial) {
	columns := []string{"subgroup", "HV M1", "HV M2", "HV M3", "HV M4"}
	for _, pair := range pairs {
		columns = append(columns, fmt.Sprintf("M%d by M%d", pair[0]+1, pair[1]+1), fmt.Sprintf("M%d by M%d", pair[1]+1, pair[0]+1))
	}
	for _, size := range bySize(trials) {
		fmt.Fprintf(w, "\n## %d jobs\n\n", size[0].Jobs)
		report.Header(w, columns...)
		subgroups := groupBy(size, func(t *trial) string { return t.Subgroup })
		wins := make([]int, len(columns)-1)
		for _, subgroup := range subgroups {
			writeMeans(w, subgroup[0].Subgroup, subgroup, wins)
		}
		var counts []string
		for _, count := range wins {
			counts = append(counts, fmt.Sprintf("%d/%d", count, len(subgroups)))
		}
		report.Row(w, "best | %s", strings.Join(counts, " | "))
		writeMeans(w, "mean", size, wins)
	}
}

// writeMeans writes a row with the best of each comparison in bold, and counts those in wins.
func writeMeans(w io.Writer, label string, trials []*trial, wins []int) {
	var cells []string
	compare := func(values []float64, best float64) {
		for _, value := range values {
			cell := fmt.Sprintf("%.2f", value)
			if value == best {
				cell = "**" + cell + "**"
				wins[len(cells)]++
			}
			cells = append(cells, cell)
		}
	}
	var volumes []float64
	for m := range auto {
		volumes = append(volumes, report.Mean(trials, func(t *trial) float64 { return t.hypervolume[m] }))
	}
	compare(volumes, slices.Max(volumes))
	for _, pair := range pairs {
		first := report.Mean(trials, func(t *trial) float64 { return t.dominated(pair[0], pair[1]) })
		second := report.Mean(trials, func(t *trial) float64 { return t.dominated(pair[1], pair[0]) })
		compare([]float64{first, second}, min(first, second))
	}
	report.Row(w, "%s | %s", label, strings.Join(cells, " | "))
}

// perMethod joins a measure's means for the paper's methods.
func perMethod(trials []*trial, format, separator string, measure func(t *trial, method int) float64) string {
	var cells []string
	for m := range auto {
		cells = append(cells, fmt.Sprintf(format, report.Mean(trials, func(t *trial) float64 { return measure(t, m) })))
	}
	return strings.Join(cells, separator)
}

func writeEffort(w io.Writer, trials []*trial) {
	report.Header(w, "jobs", "instances", "ms a generation", "generations", "thousands of schedules", "plans in the front")
	for _, size := range bySize(trials) {
		column := func(format string, measure func(o outcome) float64) string {
			return perMethod(size, format, " / ", func(t *trial, m int) float64 { return measure(t.outcomes[m]) })
		}
		report.Row(w, "%d | %d | %s | %s | %s | %s", size[0].Jobs, len(size),
			column("%.2f", func(o outcome) float64 { return o.CPU.Seconds() * 1000 / float64(o.Generations) }),
			column("%.0f", func(o outcome) float64 { return float64(o.Generations) }),
			column("%.0f", func(o outcome) float64 { return float64(o.Schedules) / 1000 }),
			column("%.0f", func(o outcome) float64 { return float64(len(o.Front)) }))
	}
}

func writeAuto(w io.Writer, trials []*trial) {
	if len(trials) == 0 {
		fmt.Fprintln(w, "`auto` has not been run.")
		return
	}
	report.Header(w, "jobs", "instances", "M1", "M2", "M3", "M4", "auto", "auto beats all four", "p", "their plans dominated", "auto's plans dominated")
	for _, size := range bySize(trials) {
		var leads, theirs, ours []float64
		for _, t := range size {
			four := t.joined(auto)
			four = pareto.Select(four, pareto.Pareto(four))
			leads = append(leads, t.share(auto)-max(t.share(m1), t.share(m2), t.share(m3), t.share(m4)))
			theirs = append(theirs, pareto.CMetric(four, t.outcomes[auto].Front))
			ours = append(ours, pareto.CMetric(t.outcomes[auto].Front, four))
		}
		test := comparePaired(leads)
		report.Row(w, "%d | %d | %s | %.3f | %d | %s | %.2f | %.2f", size[0].Jobs, len(size),
			perMethod(size, "%.3f", " | ", (*trial).share), report.Mean(size, func(t *trial) float64 { return t.share(auto) }),
			test.above, test.probability(), report.Average(theirs), report.Average(ours))
	}
}
