package pareto

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestParetoKeepsOneOfEachUndominatedVector(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 300 {
		p, vectors := randomCase(r)
		var want []int
		for i, v := range vectors {
			beaten := slices.ContainsFunc(vectors, func(w Vector) bool {
				return p.Active(w).Dominates(p.Active(v)) || p.Active(w) == p.Active(v) && Compare(w, v) < 0
			})
			if !beaten && slices.Index(vectors, v) == i {
				want = append(want, i)
			}
		}
		slices.SortFunc(want, func(a, b int) int { return Compare(vectors[a], vectors[b]) })
		if got := p.Pareto(vectors); !slices.Equal(got, want) {
			t.Fatalf("%+v on %v: got %v, want %v", p, vectors, got, want)
		}
	}
}

func TestThinningKeepsTheExtremesAndTheCompromise(t *testing.T) {
	for _, weights := range [][3]int64{{1, 1, 1}, {3, 1, 2}, {0, 1, 1}, {1, 0, 1}} {
		p, vectors := Preference{Weights: weights, Stretch: 0.1, Lateness: 0.5}, sphere(600)
		vectors = Select(vectors, p.Pareto(vectors))
		ideal, _ := Bounds(vectors)
		for _, n := range []int{-1, 1, 2, 3, 10, 25, 1000} {
			kept := p.Thin(vectors, n)
			if len(slices.Compact(kept)) != min(max(n, 1), len(vectors)) || !slices.IsSorted(kept) {
				t.Fatalf("weights %v, room for %d: kept %v", weights, n, kept)
			}
			thin := Select(vectors, kept)
			if got, _ := Bounds(thin); n >= 3 && p.Active(got) != p.Active(ideal) {
				t.Errorf("weights %v, room for %d: best values %v, want %v", weights, n, got, ideal)
			}
			if (n <= 1 || n >= 10) && thin[p.Choose(thin).Compromise] != vectors[p.Choose(vectors).Compromise] {
				t.Errorf("weights %v, room for %d: the compromise changed", weights, n)
			}
		}
	}
}

func TestThinningKeepsMostOfTheHypervolume(t *testing.T) {
	vectors := sphere(600)
	if share := HypervolumeShare(Select(vectors, equally.Thin(vectors, 60)), vectors); share < 0.9 || share >= 1 {
		t.Errorf("a tenth of the plans has a share of %v", share)
	}
}

func TestHypervolumeCountsTheDominatedCells(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 100 {
		vectors := make([]Vector, r.IntN(15))
		for i := range vectors {
			vectors[i] = plain(r.Int64N(14)-1, r.Int64N(14)-1, r.Int64N(14)-1)
		}
		cells := 0
		for n := range int64(12 * 12 * 12) {
			cell := plain(n%12-1, n/12%12-1, n/144-1)
			if slices.ContainsFunc(vectors, func(v Vector) bool { return v.Covers(cell) }) {
				cells++
			}
		}
		if got := Hypervolume(vectors, Vector{}, plain(10, 10, 10)); math.Abs(got-float64(cells)/1000) > 1e-9 {
			t.Fatalf("%v: volume %v, but %d cells of a thousandth", vectors, got, cells)
		}
	}
}

func TestAConstantObjectiveSpansOneUnit(t *testing.T) {
	got := HypervolumeShare([]Vector{plain(5, 1, 2)}, []Vector{plain(5, 0, 2)})
	if want := 0.1 / 1.1; math.Abs(got-want) > 1e-12 {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestCMetricIsTheShareOfOwnPlansDominated(t *testing.T) {
	own := []Vector{{1, 9, 0}, {3, 6, 0}, {5, 5, 0}, {9, 1, 0}}
	other := []Vector{{1, 9, 0}, {3, 4, 0}}
	if ours, theirs := CMetric(own, other), CMetric(other, own); ours != 0.5 || theirs != 0 {
		t.Errorf("got %v and %v, want 0.5 and 0", ours, theirs)
	}
}
