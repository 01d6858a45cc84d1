package pareto

import (
	"testing"

	"evenkeel/internal/format/plan"
)

func TestObjectivesAreSpelledExactly(t *testing.T) {
	for vector, want := range map[Vector]plan.Objectives{
		{0, 0, 0}:             {Makespan: "0", Tardiness: "0", Imbalance: "0"},
		{10, 20_000, 1}:       {Makespan: "10", Tardiness: "20", Imbalance: "0.000001"},
		{-3, -50, -1_100_000}: {Makespan: "-3", Tardiness: "-0.05", Imbalance: "-1.1"},
		{1, 1 << 62, 1 << 62}: {Makespan: "1", Tardiness: "4611686018427387.904", Imbalance: "4611686018427.387904"},
	} {
		if got := Decimals(vector); got != want {
			t.Errorf("%v: got %v, want %v", vector, got, want)
		}
	}
}
