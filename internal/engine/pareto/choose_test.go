package pareto

import (
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

var equally = Preference{Weights: [3]int64{1, 1, 1}, Stretch: 0.2, Lateness: math.Inf(1)}

// plain writes a vector in whole units.
func plain(makespan, tardiness, imbalance int64) Vector {
	return Vector{makespan, tardiness * Unit[Tardiness], imbalance * Unit[Imbalance]}
}

// randomCase draws from few values, so that ties are everywhere. Some cases
// stretch them to near the limit of an int64, where floats tell nothing apart.
func randomCase(r *rand.Rand) (Preference, []Vector) {
	p := Preference{Stretch: []float64{0, 0.1, 0.2, 0.7, 100}[r.IntN(5)], Now: r.Int64N(12)}
	p.Lateness = []float64{0, 0.1, 2, math.Inf(1)}[r.IntN(4)]
	for p.Weights == [3]int64{} {
		p.Weights = [3]int64{r.Int64N(4), r.Int64N(4), r.Int64N(4)}
	}
	vectors, huge := make([]Vector, 1+r.IntN(40)), r.IntN(3) == 0
	for i := range vectors {
		vectors[i] = plain(10+r.Int64N(7), r.Int64N(7), r.Int64N(7))
		if huge {
			vectors[i][1], vectors[i][2] = r.Int64N(4)<<59+r.Int64N(2), r.Int64N(4)<<59+r.Int64N(2)
		}
	}
	return p, vectors
}

// slowCurve is the definition of a Lorenz vector, with no shortcut.
func slowCurve(p Preference, v, origin Vector, span [3]*big.Rat) []*big.Rat {
	var curve []*big.Rat
	for k, weight := range p.Weights {
		if weight == 0 {
			continue
		}
		value := new(big.Rat)
		if span[k].Sign() > 0 {
			value.Quo(big.NewRat(v[k]-origin[k], 1), span[k])
		}
		curve = append(curve, value.Mul(value, big.NewRat(weight, slices.Max(p.Weights[:]))))
	}
	slices.SortFunc(curve, (*big.Rat).Cmp)
	slices.Reverse(curve)
	for k := 1; k < len(curve); k++ {
		curve[k].Add(curve[k], curve[k-1])
	}
	return curve
}

func slowDominates(a, b []*big.Rat) bool {
	better := false
	for k := range a {
		if a[k].Cmp(b[k]) > 0 {
			return false
		}
		better = better || a[k].Cmp(b[k]) < 0
	}
	return better
}

func TestChooseAgreesWithTheDefinitionInFractions(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 400 {
		p, vectors := randomCase(r)
		choice, eligible := p.Choose(vectors), p.eligible(vectors)
		ideal, nadir := Bounds(Select(vectors, eligible))
		var span [3]*big.Rat
		for k := range span {
			span[k] = big.NewRat(nadir[k]-ideal[k], 1)
		}
		curves := map[int][]*big.Rat{}
		for _, i := range eligible {
			curves[i] = slowCurve(p, vectors[i], ideal, span)
		}
		for i := range vectors {
			want := curves[i] != nil && !slices.ContainsFunc(eligible, func(j int) bool { return slowDominates(curves[j], curves[i]) })
			if choice.Lorenz[i] != want || choice.Eligible[i] != (curves[i] != nil) {
				t.Fatalf("%+v on %v: plan %d is marked wrongly in %+v", p, vectors, i, choice)
			}
		}
		want := slices.MinFunc(eligible, func(a, b int) int {
			if order := slices.CompareFunc(curves[a], curves[b], (*big.Rat).Cmp); order != 0 {
				return order
			}
			return Compare(vectors[a], vectors[b])
		})
		if choice.Compromise != want {
			t.Fatalf("%+v on %v: compromise %d, want %d", p, vectors, choice.Compromise, want)
		}
	}
}

func TestStretchIsReadAsADecimal(t *testing.T) {
	for _, c := range []struct {
		stretch             float64
		now, shortest, want int64
	}{
		{0.15, 0, 100, 115}, // 1.15 × 100 is 114.99… in floating point
		{0.3, 5, 15, 18},
		{0.2, 0, 9, 10},
		{0, 0, 9, 9},
		{0.5, 20, 10, 20},
		{1e-300, 0, 9, 9},
		{1e300, 0, 9, math.MaxInt64},
	} {
		if got := (Preference{Stretch: c.stretch, Now: c.now}).Limits([]Vector{{c.shortest}})[Makespan]; got != c.want {
			t.Errorf("%+v: longest is %d", c, got)
		}
	}
}

func TestLatenessCountsFromTheLeastOpenTardinessOfTheShortPlans(t *testing.T) {
	// The last plan is too long to set the bound, and 500 of each tardiness is past.
	front := []Vector{plain(100, 540, 9), plain(104, 530, 8), plain(104, 533, 7), plain(105, 534, 6), plain(106, 500, 5)}
	p := Preference{Weights: [3]int64{1, 1, 1}, Stretch: 0.05, Lateness: 0.1, Incurred: 500 * Unit[Tardiness]}
	anyLateness, unweighted := p, p
	anyLateness.Lateness, unweighted.Weights[Tardiness] = math.Inf(1), 0
	for p, want := range map[Preference][]bool{
		p: {false, true, true, false, false}, anyLateness: {true, true, true, true, false}, unweighted: {true, true, true, true, false},
	} {
		if got := p.Choose(front).Eligible; !slices.Equal(got, want) {
			t.Errorf("%+v: eligible are %v, want %v", p, got, want)
		}
	}
}

func TestThinningToTenKeepsTheLimitsAndTheCompromise(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for range 400 {
		p, vectors := randomCase(r)
		vectors = Select(vectors, p.Pareto(vectors))
		kept := Select(vectors, p.Thin(vectors, 10))
		if p.Limits(kept) != p.Limits(vectors) || kept[p.Choose(kept).Compromise] != vectors[p.Choose(vectors).Compromise] {
			t.Fatalf("%+v: %v was thinned to %v", p, vectors, kept)
		}
	}
}

func TestTiesGoToTheShorterPlan(t *testing.T) {
	choice := equally.Choose([]Vector{plain(11, 0, 3), plain(10, 4, 3)})
	if choice.Compromise != 1 || !choice.Lorenz[0] || !choice.Lorenz[1] {
		t.Errorf("got %+v", choice)
	}
}

func TestEligibilityUsesTheMakespanEvenAtWeightZero(t *testing.T) {
	p := Preference{Weights: [3]int64{0, 1, 1}, Stretch: 0.2, Lateness: math.Inf(1)}
	choice := p.Choose([]Vector{plain(10, 9, 0), plain(12, 0, 9), plain(13, 1, 1)})
	if choice.Compromise != 0 || !slices.Equal(choice.Eligible, []bool{true, true, false}) {
		t.Errorf("got %+v", choice)
	}
}

func TestAnEmptyFrontHasNoCompromise(t *testing.T) {
	if got := equally.Choose(nil).Compromise; got != -1 {
		t.Errorf("got %d", got)
	}
}

func TestNeighbourhoodAgreesWithTheDefinitionInFractions(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	inside := 0
	for range 300 {
		p, vectors := randomCase(r)
		twelfths := r.Int64N(3) * 3
		known := vectors[:1+len(vectors)/2] // the others may beat it, and scale below 0
		near := p.Neighbourhood(known, float64(twelfths)/12)
		ideal, nadir := Bounds(Select(known, p.eligible(known)))
		var span [3]*big.Rat
		for k, past := range (Vector{p.Now}) {
			spans := []*big.Rat{big.NewRat(nadir[k]-ideal[k], 1), big.NewRat(ideal[k]-past, 5), big.NewRat(Unit[k], 1)}
			span[k] = slices.MaxFunc(spans, (*big.Rat).Cmp)
		}
		centre := slowCurve(p, known[p.Choose(known).Compromise], ideal, span)
		for _, v := range vectors {
			want := v.Covers(p.Limits(known))
			for k, value := range slowCurve(p, v, ideal, span) {
				want = want && value.Sub(value, centre[k]).Cmp(big.NewRat(twelfths*int64(k+1), 12)) <= 0
			}
			if near.Contains(v) != want {
				t.Fatalf("%+v, stability %d/12 on %v: %v inside should be %v", p, twelfths, known, v, want)
			}
			if want {
				inside++
			}
		}
	}
	if inside < 500 {
		t.Errorf("only %d vectors were inside", inside)
	}
}

func TestExcessGrowsFromTheEdgeOfTheNeighbourhood(t *testing.T) {
	near := equally.Neighbourhood([]Vector{plain(100, 0, 0)}, 0.15)
	last := 0.0
	for makespan := int64(100); makespan < 130; makespan++ {
		excess := near.Excess(plain(makespan, 0, 0))
		if inside := makespan <= 103; inside != (excess == 0) || !inside && excess <= last {
			t.Fatalf("makespan %d has excess %v after %v", makespan, excess, last)
		}
		last = excess
	}
}

// sphere is a front of about n plans.
func sphere(n int) []Vector {
	r, vectors := rand.New(rand.NewPCG(3, 3)), make([]Vector, n)
	for i := range vectors {
		x, y, z := math.Abs(r.NormFloat64()), math.Abs(r.NormFloat64()), math.Abs(r.NormFloat64())
		norm := math.Sqrt(x*x + y*y + z*z)
		vectors[i] = plain(int64(1400-300*x/norm), int64(9000-9000*y/norm), int64(900-900*z/norm))
	}
	return Select(vectors, Pareto(vectors))
}

func BenchmarkChooseAmongThousands(b *testing.B) {
	vectors := sphere(5000)
	for b.Loop() {
		equally.Choose(vectors)
	}
}
