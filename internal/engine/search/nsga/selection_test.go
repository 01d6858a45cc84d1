package nsga

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

func ranks(c Config, scores []problem.Score) []int {
	r, result := newRanking(c), make([]int, len(scores))
	r.sort(scores)
	for rank, groups := range r.fronts {
		for _, g := range groups {
			for _, member := range g.members {
				result[member] = rank
			}
		}
	}
	return result
}

// survivors returns the sorted vectors that a selection of size keeps.
func survivors(method project.Algorithm, size int, share float64, pool []pareto.Vector) (kept []pareto.Vector) {
	c := PaperConfig(method, 30)
	c.Size, c.FrontShare = max(size, (len(pool)+1)/2), share
	s := newSelection(c, rand.New(rand.NewPCG(1, 1)))
	scores := make([]problem.Score, len(pool))
	for i, v := range pool {
		scores[i].Objectives = v
	}
	s.choose(scores)
	for _, g := range s.groups {
		for _, member := range g.members[:g.taken] {
			kept = append(kept, pool[member])
		}
	}
	slices.SortFunc(kept, pareto.Compare)
	return kept
}

// slowKeys are the objectives that count, or their Lorenz vectors, in fractions.
func slowKeys(c Config, scores []problem.Score) (keys [][]*big.Rat) {
	var vectors []pareto.Vector
	for _, score := range scores {
		vectors = append(vectors, score.Objectives)
	}
	ideal, nadir := pareto.Bounds(vectors)
	for _, v := range vectors {
		var key []*big.Rat
		for _, k := range c.active() {
			key = append(key, big.NewRat((v[k]-ideal[k])*c.Weights[k], max(nadir[k]-ideal[k], 1)))
		}
		if c.ranksByLorenz() {
			slices.SortFunc(key, func(a, b *big.Rat) int { return b.Cmp(a) })
			for k := 1; k < len(key); k++ {
				key[k].Add(key[k], key[k-1])
			}
		}
		keys = append(keys, key)
	}
	return keys
}

func TestEachRankIsOneAboveItsWorstRankedDominator(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for round := range 200 {
		c := PaperConfig(methods[round%2], 30)
		c.Size, c.Weights = 15, [3]int64{1000 * r.Int64N(3), 1000 + 500*r.Int64N(3), 1000 * r.Int64N(3)}
		scores := make([]problem.Score, 1+r.IntN(30))
		for i := range scores {
			v := pareto.Vector{r.Int64N(7), r.Int64N(4) * 1000, r.Int64N(7) * 1_000_000}
			scores[i] = problem.Score{Blocked: r.Int32N(9) / 8, Missed: r.Int64N(9) / 7, Objectives: v}
		}
		got, keys := ranks(c, scores), slowKeys(c, scores)
		for i := range scores {
			want := 0
			for j := range scores {
				better, worse := false, false
				for k := range keys[i] {
					better, worse = better || keys[j][k].Cmp(keys[i][k]) < 0, worse || keys[j][k].Cmp(keys[i][k]) > 0
				}
				if by := scores[j].CompareRank(scores[i]); by < 0 || by == 0 && better && !worse {
					want = max(want, got[j]+1)
				}
			}
			if got[i] != want {
				t.Fatalf("%+v on %v: ranks %v, but number %d should have %d", c, scores, got, i, want)
			}
		}
	}
}

func TestLorenzVectorsKeepParetoDominanceAtHugeSpans(t *testing.T) {
	vectors := []pareto.Vector{{0, 1<<60 - 1, 1<<59 + 1}, {5, 77, 1 << 58}, {5, 78, 1 << 58}, {499_999_999, 0, 0}}
	toLorenz(vectors, []int64{1, 1, 1})
	if !vectors[1].Dominates(vectors[2]) || vectors[0] != (pareto.Vector{finest, 2 * finest, 2 * finest}) {
		t.Errorf("got %v", vectors)
	}
}

func TestNoFrontSuppliesMoreThanItsShare(t *testing.T) {
	pool := []pareto.Vector{{1, 4}, {2, 3}, {3, 2}, {4, 1}, {5, 8}, {6, 7}, {7, 6}, {8, 5}}
	if got, want := survivors(project.NSGA2, 4, 0.5, pool), []pareto.Vector{{1, 4}, {4, 1}, {5, 8}, {8, 5}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want the extremes of both fronts", got)
	}
	if got := survivors(project.NSGA2, 4, 0.5, pool[:4]); len(got) != 4 {
		t.Errorf("one front must fill the population if there is no other; got %v", got)
	}
}

func TestEquivalentSolutionsAreTakenInRounds(t *testing.T) {
	a, b, c := pareto.Vector{0, 9}, pareto.Vector{4, 4}, pareto.Vector{9, 0}
	for _, method := range []project.Algorithm{project.NSGA2, project.NSGA3} {
		if got := survivors(method, 5, 1, []pareto.Vector{a, a, a, a, a, a, a, b, b, c}); !slices.Equal(got, []pareto.Vector{a, a, b, b, c}) {
			t.Errorf("%s: got %v", method, got)
		}
	}
}

func TestCrowdingDropsThePointWithTheNearestNeighbours(t *testing.T) {
	got := survivors(project.NSGA2, 4, 1, []pareto.Vector{{0, 100}, {40, 60}, {45, 55}, {50, 50}, {100, 0}})
	if want := []pareto.Vector{{0, 100}, {40, 60}, {50, 50}, {100, 0}}; !slices.Equal(got, want) {
		t.Errorf("got %v", got)
	}
}

func TestNichingKeepsThePointsOnTheReferenceLinesAtAnyScale(t *testing.T) {
	lattice := []pareto.Vector{{0, 0, 100}, {0, 50, 50}, {0, 100, 0}, {50, 0, 50}, {50, 50, 0}, {100, 0, 0}}
	near := []pareto.Vector{{1, 1, 98}, {2, 2, 96}, {3, 3, 94}, {2, 49, 49}, {48, 4, 48}, {90, 5, 5}}
	for _, scale := range []pareto.Vector{{1, 1, 1}, {1, 1_000_000, 1_000_000_000_000}} {
		pool := slices.Concat(lattice, near)
		for i, v := range pool {
			pool[i] = pareto.Vector{v[0]*scale[0] + 7, v[1] * scale[1], v[2] * scale[2]}
		}
		if got := survivors(project.NSGA3, 6, 1, pool); !slices.Equal(got, pool[:6]) {
			t.Errorf("at scale %v: got %v", scale, got)
		}
	}
}

func TestReferenceLinesAreTheFinestLatticeWithinThePopulation(t *testing.T) {
	for _, c := range [][3]int{{3, 100, 91}, {3, 120, 120}, {3, 125, 120}, {2, 100, 100}, {1, 100, 1}} {
		if got := len(referenceLines(c[0], c[1])); got != c[2] {
			t.Errorf("%d objectives and a population of %d: %d lines, want %d", c[0], c[1], got, c[2])
		}
	}
}

func TestInterceptsAreWhereThePlaneCutsTheAxes(t *testing.T) {
	if cuts, ok := intercepts([3]point{{1, 2, 0}, {0, 3, 2}, {1, 0, 4}}); !ok || cuts != (point{2, 4, 8}) {
		t.Errorf("got %v, %v", cuts, ok)
	}
}

func TestDegenerateHyperplanesStillNormalise(t *testing.T) {
	for name, keys := range map[string][]pareto.Vector{
		"one point":            {{3, 3, 3}},
		"a constant objective": {{0, 5, 9}, {4, 5, 4}, {9, 5, 0}},
		"points in a line":     {{0, 0, 8}, {4, 4, 4}, {8, 8, 0}},
		"a negative intercept": {{100, 0, 20}, {0, 100, 20}, {70, 70, 90}, {95, 95, 0}},
		"a parallel axis":      {{10, 0, 1}, {0, 10, 1}, {5, 5, 9}, {10, 10, 0}},
	} {
		var groups []*group
		for _, key := range keys {
			groups = append(groups, &group{key: key})
		}
		plane := fitHyperplane([][]*group{groups}, 3)
		for _, key := range keys {
			if p := plane.normalise(key); math.IsNaN(p.dot(p)) || slices.Min(p[:]) < 0 || slices.Max(p[:]) > 1+1e-9 {
				t.Errorf("%s: %v becomes %v", name, key, p)
			}
		}
	}
}
