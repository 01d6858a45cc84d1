package search

import (
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/testkit/fixture"
	"evenkeel/internal/testkit/projecttest"
)

func TestShorterPeriodsGiveTheSameFront(t *testing.T) {
	for seed := range uint64(12) {
		// A power of two, so that no rounding of a weighted sum tips a comparison.
		scale := projecttest.Scale{Factor: 512}
		definition := projecttest.New(seed, projecttest.Shape{Tasks: 10 + 3*int(seed), Resources: 3, Longest: 9, Plain: true}).Definition()
		p, scaled := problem.Compile(fixture.Parse(t, definition).Model()), problem.Compile(fixture.Parse(t, scale.Definition(definition)).Model())
		want, got := Run(t.Context(), bounded(p, 5000)).Front, Run(t.Context(), bounded(scaled, 5000)).Front
		if !slices.EqualFunc(want, got, func(a, b problem.Solution) bool {
			a.Objectives[pareto.Makespan] *= int64(scale.Factor)
			a.Objectives[pareto.Tardiness] *= int64(scale.Factor)
			return a.Score == b.Score && slices.Equal(a.Starts, b.Starts)
		}) {
			t.Errorf("seed %d: %v became %v", seed, problem.ObjectivesOf(want), problem.ObjectivesOf(got))
		}
	}
}

func TestAPopulationServesBothPeriodsAndLongTicks(t *testing.T) {
	for seed := range uint64(6) {
		definition := projecttest.New(seed, projecttest.Shape{Tasks: 30, Resources: 3, Longest: 9, Plain: true}).Definition()
		coarse := problem.Compile(fixture.Parse(t, projecttest.Scale{Factor: 480, Shift: 7}.Definition(definition)).Model())
		from, to := coarse, coarse.InPeriods()
		if seed%2 == 0 {
			from, to = to, from
		}
		first, next := Run(t.Context(), bounded(from, 20_000)), bounded(to, 1500)
		next.Warm = first.Population
		found := problem.ObjectivesOf(Run(t.Context(), next).Front)
		if share := pareto.HypervolumeShare(found, problem.ObjectivesOf(first.Front)); share < 0.99 {
			t.Errorf("seed %d: ticks of %d keep %.3f of the front in ticks of %d", seed, to.Grain(), share, from.Grain())
		}
	}
}
