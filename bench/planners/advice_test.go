package main

import (
	"testing"

	"evenkeel/internal/testkit/fixture"
)

func TestAShareCountsInTheFirstMeasureThatTheBestImproves(t *testing.T) {
	baseline, best := rank{3, 40, 20}, rank{3, 30, 25}
	for r, want := range map[rank]float64{{3, 35, 18}: 0.5, {3, 40, 10}: 0, {4, 0, 0}: 0, {3, 45, 20}: 0, best: 1} {
		if got := r.share(baseline, best); got != want {
			t.Errorf("%v has the share %v, want %v", r, got, want)
		}
	}
}

// Either task can lose 2 periods. An overlap gains nothing without a second crew, nor a second crew without an overlap.
func TestEverySingleChangeIsTried(t *testing.T) {
	s := &study{schedules: 500, reference: 200}
	c, err := s.against(t.Context(), fixture.Parse(t, `{"resources":{"crew":{"capacity":1}},
		"tasks":{"a":{"duration":8,"demand":{"crew":1}},"b":{"duration":8,"demand":{"crew":1},"after":["a"],"due":10}}}`))
	if err != nil || c.changes != 4 || c.baseline != (rank{0, 6, 16}) || c.best != (rank{0, 4, 14}) || c.first != c.best {
		t.Errorf("got %+v: %v", c, err)
	}
}
