package plan

import (
	"testing"

	"evenkeel/internal/front"
)

func TestObjectivesAreSpelledExactly(t *testing.T) {
	for vector, want := range map[front.Vector]Objectives{
		{0, 0, 0}:             {"0", "0", "0"},
		{10, 20_000, 1}:       {"10", "20", "0.000001"},
		{-3, -50, -1_100_000}: {"-3", "-0.05", "-1.1"},
		{1, 1 << 62, 1 << 62}: {"1", "4611686018427387.904", "4611686018427.387904"},
	} {
		if got := ObjectivesOf(vector); got != want {
			t.Errorf("%v: got %v, want %v", vector, got, want)
		}
	}
}
