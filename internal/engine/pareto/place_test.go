package pareto

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestEachPlanOfAFrontIsAtItsOwnPlaceHoweverTheFrontDrifts(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 100 {
		p := Preference{Weights: [Objectives]int64{1, 1, 1}, Stretch: 9, Lateness: 9}
		var front, drifted []Vector
		for range 60 {
			front = append(front, Vector{100 + rng.Int64N(99), 100 + rng.Int64N(99), rng.Int64N(99)})
		}
		front = Select(front, Pareto(front))
		for _, v := range front {
			drifted = append(drifted, Vector{v[0] + 30, 2 * v[1], 3*v[2] + 5})
		}
		for i, v := range front {
			p.Adopted = new(p.PlaceOf(v, front))
			if p.Favourite(front) != i || p.Favourite(drifted) != i || !slices.Contains(p.Thin(front, 4), i) {
				t.Fatalf("plan %d of %v is lost", i, front)
			}
		}
	}
}

func TestAnAdoptedPlansNeighbourhoodIgnoresEligibilityAndLeavesOutTheCompromise(t *testing.T) {
	even := Vector{200, 0, 10e6}
	front := []Vector{{100, 0, 50e6}, {104, 0, 30e6}, even}
	p := Preference{Weights: [Objectives]int64{1, 1, 1}, Stretch: 0.05}
	p.Adopted = new(p.PlaceOf(even, front))
	near := p.Neighbourhood(front, 0.15)
	for v, want := range map[Vector]bool{even: true, {215, 0, 16e6}: true, {216, 0, 10e6}: false, {100, 0, 17e6}: false, front[1]: false} {
		if near.Contains(v) != want {
			t.Errorf("%v is inside: %v", v, !want)
		}
	}
}
