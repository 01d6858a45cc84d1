package main

import (
	"fmt"
	"io"

	"evenkeel/bench/internal/report"
)

const significance = 0.05

// claim is a statement about the methods, as a difference that it says is positive.
type claim struct {
	statement, measure string
	fewest, most       int // jobs
	difference         func(*trial) float64
}

func claims() []claim {
	twoOverThree := func(by lead, sign float64) func(*trial) float64 {
		return func(t *trial) float64 { return sign * (by(t, m1, m3) + by(t, m2, m4)) / 2 }
	}
	lorenzGain := func(by lead, pareto int) func(*trial) float64 {
		return func(t *trial) float64 { return by(t, pareto+1, pareto) }
	}
	greaterGain := func(by lead) func(*trial) float64 {
		return func(t *trial) float64 { return by(t, m4, m3) - by(t, m2, m1) }
	}
	const hypervolume, cMetric, firstFronts = "hypervolume", "C-metric", "C-metric, first fronts"
	const small, large = "NSGA-II leads at 30 jobs", "NSGA-III leads at 120 and 150 jobs"
	const two, three, more = "Lorenz improves NSGA-II", "Lorenz improves NSGA-III", "Lorenz helps NSGA-III more"
	return []claim{
		{small, hypervolume, 30, 30, twoOverThree(hypervolumeLead, 1)},
		{small, cMetric, 30, 30, twoOverThree(cMetricLead, 1)},
		{large, hypervolume, 120, 150, twoOverThree(hypervolumeLead, -1)},
		{large, cMetric, 120, 150, twoOverThree(cMetricLead, -1)},
		{two, cMetric, 30, 150, lorenzGain(cMetricLead, m1)},
		{two, firstFronts, 30, 150, lorenzGain(firstFrontLead, m1)},
		{two, hypervolume, 30, 150, lorenzGain(hypervolumeLead, m1)},
		{three, cMetric, 30, 150, lorenzGain(cMetricLead, m3)},
		{three, firstFronts, 30, 150, lorenzGain(firstFrontLead, m3)},
		{three, hypervolume, 30, 150, lorenzGain(hypervolumeLead, m3)},
		{more, cMetric, 30, 150, greaterGain(cMetricLead)},
		{more, firstFronts, 30, 150, greaterGain(firstFrontLead)},
		{more, hypervolume, 30, 150, greaterGain(hypervolumeLead)},
	}
}

func writeVerdicts(w io.Writer, trials []*trial) {
	var tested []claim
	var tests []*paired
	var counts []int
	for _, c := range claims() {
		var differences []float64
		for _, t := range trials {
			if t.Jobs >= c.fewest && t.Jobs <= c.most {
				differences = append(differences, c.difference(t))
			}
		}
		if len(differences) > 0 {
			test := comparePaired(differences)
			tested, tests, counts = append(tested, c), append(tests, &test), append(counts, len(differences))
		}
	}
	adjustByHolm(tests)
	report.Header(w, "claim", "measure", "instances", "for / against", "mean lead", "p", "verdict")
	for i, test := range tests {
		report.Row(w, "%s | %s | %d | %d / %d | %+.3f ± %.3f | %s | %s", tested[i].statement, tested[i].measure,
			counts[i], test.above, test.below, test.mean, test.margin, test.probability(), test.verdict())
	}
}

func (t paired) probability() string {
	if t.p < 0.001 {
		return "< 0.001"
	}
	return fmt.Sprintf("%.3f", t.p)
}

func (t paired) verdict() string {
	switch {
	case t.p >= significance:
		return "not shown"
	case t.z > 0:
		return "holds"
	}
	return "the opposite holds"
}
