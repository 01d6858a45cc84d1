package nsga

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"testing"

	"evenkeel/internal/engine/sgs"
)

func table2Operators(t *testing.T) operators {
	return newOperators(compile(t, []byte(table2)), rand.New(rand.NewPCG(1, 1)))
}

func TestCrossoverGivesTheMiddleTheMothersOrderAndLags(t *testing.T) {
	o := table2Operators(t)
	father := sgs.Genes{Order: []int32{0, 1, 3, 2, 4, 5, 6}, Delays: []int32{1, 1, 1, 1, 1, 1, 1}}
	mother := sgs.Genes{Order: []int32{2, 1, 5, 0, 3, 4, 6}, Delays: []int32{2, 2, 2, 2, 2, 2, 2}}
	for to, want := range map[int]sgs.Genes{
		4: {Order: []int32{0, 2, 1, 3, 4, 5, 6}, Delays: []int32{1, 2, 2, 2, 1, 1, 1}},
		7: {Order: []int32{0, 2, 1, 5, 3, 4, 6}, Delays: []int32{1, 2, 2, 2, 2, 2, 2}},
	} {
		child := sgs.Genes{Order: make([]int32, 7), Delays: make([]int32, 7)}
		if o.cross(child, father, mother, 1, to); !slices.Equal(child.Order, want.Order) || !slices.Equal(child.Delays, want.Delays) {
			t.Errorf("from 1 to %d: got %v, want %v", to, child, want)
		}
	}
}

func TestCrossoverPointsAreEveryPairInsideAndEveryPointWithTheEnd(t *testing.T) {
	o, seen := table2Operators(t), map[[2]int]bool{}
	for range 1000 {
		from, to := o.crossoverPoints()
		if seen[[2]int{from, to}] = true; from < 1 || to <= from || to > 7 {
			t.Fatalf("got %d and %d", from, to)
		}
	}
	if len(seen) != 15+6 {
		t.Errorf("saw %d pairs", len(seen))
	}
}

func TestMutationTakesOneJobAnywhereInItsWindowAndTogglesItsLag(t *testing.T) {
	o, positions := table2Operators(t), make([][]int, 7)
	order, lags := []int32{0, 1, 3, 2, 4, 5, 6}, []int32{0, 2, 0, 0, 0, 0, 0}
	for range 500 {
		g := sgs.Genes{Order: slices.Clone(order), Delays: slices.Clone(lags)}
		o.mutate(g)
		toggled := slices.DeleteFunc(slices.Clone(order), func(task int32) bool { return (lags[task] > 0) == (g.Delays[task] > 0) })
		if len(toggled) != 1 {
			t.Fatalf("lags became %v", g.Delays)
		}
		task := toggled[0]
		positions[task] = append(positions[task], slices.Index(g.Order, task))
		moved := func(other int32) bool { return other == task }
		if !slices.Equal(slices.DeleteFunc(g.Order, moved), slices.DeleteFunc(slices.Clone(order), moved)) {
			t.Fatalf("more than %d moved", task)
		}
	}
	for task := range positions {
		slices.Sort(positions[task])
		positions[task] = slices.Compact(positions[task])
	}
	if got, want := fmt.Sprint(positions), "[[1] [0 2 3 4] [0 1 2 4] [1 3] [3 5] [4 6] [5]]"; got != want {
		t.Errorf("the jobs went to %s, want %s", got, want)
	}
}
