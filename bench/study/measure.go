package main

import (
	"math"
	"slices"

	"evenkeel/internal/dev/generate"
	"evenkeel/internal/engine/pareto"
)

// trial is one instance with the outcome of each method.
type trial struct {
	generate.Case
	outcomes    [len(methods)]outcome
	hypervolume [auto]float64
}

// trials returns the cases that the first so many methods have all finished.
func (r results) trials(cases []generate.Case, upTo int) (trials []*trial) {
	for _, c := range cases {
		t, complete := &trial{Case: c}, true
		for m := 0; m < upTo && complete; m++ {
			t.outcomes[m], complete = r[m].Get(c.Name())
		}
		if complete {
			t.measureHypervolumes(t.joined(auto))
			trials = append(trials, t)
		}
	}
	return trials
}

// measureHypervolumes scales by the best and worst values among the vectors,
// and gives the share of the whole box up to the reference point.
func (t *trial) measureHypervolumes(vectors []pareto.Vector) {
	ideal, nadir := pareto.Bounds(vectors)
	for m := range t.hypervolume {
		t.hypervolume[m] = pareto.Hypervolume(t.outcomes[m].Front, ideal, nadir) / math.Pow(pareto.Reference, pareto.Objectives)
	}
}

func (t *trial) joined(upTo int) (vectors []pareto.Vector) {
	for _, o := range t.outcomes[:upTo] {
		vectors = append(vectors, o.Front...)
	}
	return vectors
}

// dominated is the C-metric: the share of own's Pareto front that other's dominates.
func (t *trial) dominated(own, other int) float64 {
	return pareto.CMetric(t.outcomes[own].Front, t.outcomes[other].Front)
}

// share is a method's hypervolume over that of the front that all five find together.
func (t *trial) share(method int) float64 {
	all := t.joined(len(methods))
	return pareto.HypervolumeShare(t.outcomes[method].Front, pareto.Select(all, pareto.Pareto(all)))
}

// A lead is how far method a is ahead of method b on an instance.
type lead func(t *trial, a, b int) float64

func hypervolumeLead(t *trial, a, b int) float64 { return t.hypervolume[a] - t.hypervolume[b] }

func cMetricLead(t *trial, a, b int) float64 { return t.dominated(b, a) - t.dominated(a, b) }

// firstFrontLead judges the Lorenz methods by their Lorenz fronts alone.
func firstFrontLead(t *trial, a, b int) float64 {
	ofA, ofB := t.outcomes[a].First, t.outcomes[b].First
	return pareto.CMetric(ofB, ofA) - pareto.CMetric(ofA, ofB)
}

// groupBy splits the trials by a key, in the order of first appearance.
func groupBy[K comparable](trials []*trial, key func(*trial) K) (groups [][]*trial) {
	for _, t := range trials {
		at := slices.IndexFunc(groups, func(group []*trial) bool { return key(group[0]) == key(t) })
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], t)
	}
	return groups
}

func bySize(trials []*trial) [][]*trial {
	return groupBy(trials, func(t *trial) int { return t.Jobs })
}
