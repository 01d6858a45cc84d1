package sgs

import (
	"flag"
	"slices"
	"testing"

	"github.com/google/go-cmp/cmp"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
	"evenkeel/internal/testkit/plainplan"
	"evenkeel/internal/testkit/projecttest"
)

var effort = flag.Uint64("effort", 1, "multiplies the number of random projects")

func parse(t *testing.T, definition []byte) *problem.Problem {
	document, err := project.Parse(definition)
	if err != nil {
		t.Fatalf("%v\n%s", err, definition)
	}
	return problem.Compile(document.Model())
}

func TestRealProjectsDecodeAsTheyDoMinuteByMinute(t *testing.T) {
	rigid := 0
	for seed := range 150 * *effort {
		definition := projecttest.NewReal(seed, 3+int(seed%8)).Definition()
		p := parse(t, definition)
		if p.IsRigid() && p.Model.Timed() {
			rigid++
		}
		s, order := problem.Solution{Starts: p.NewStarts()}, randomGenes(seeded(int(seed)), p).Order
		s.Score = NewDecoder(p).Decode(Genes{Order: order}, s.Starts)
		got := plainplan.Plan{
			Spans: map[string]plainplan.Span{}, Makespan: int(s.Objectives[pareto.Makespan]), Missed: int(s.Missed),
			Tardiness: float64(s.Objectives[pareto.Tardiness]) / 1e3, Imbalance: float64(s.Objectives[pareto.Imbalance]) / 1e6,
		}
		var ids, blocked []string
		for _, task := range order {
			if task < p.FirstJunction {
				ids = append(ids, p.Name(task))
			}
		}
		for task, span := range p.Times(s)[:p.FirstJunction] {
			if s.Starts[task] != problem.Blocked {
				got.Spans[p.Name(int32(task))] = plainplan.Span{Start: span.From, Finish: span.To}
			} else if p.Tasks[task].State == problem.Unplannable {
				blocked = append(blocked, p.Name(int32(task)))
			}
		}
		want, err := plainplan.Decode(definition, ids, blocked)
		if s.Missed >= project.MaxHorizon { // a pin behind a lag that never ends, which has no figure
			want.Missed = got.Missed
		}
		if diff := cmp.Diff(want, got); err != nil || diff != "" {
			t.Fatalf("seed %d, order %v: %v\n%s\n%s", seed, ids, err, diff, definition)
		}
	}
	if rigid < 10 {
		t.Errorf("only %d timed projects took the fast paths", rigid)
	}
}

func TestEverySchemeThatCanHoldARealProjectAgreesWithTheSparseOne(t *testing.T) {
	compared := 0
	for seed := range 400 * *effort {
		p, rng := parse(t, projecttest.NewReal(seed, 5+int(seed%20)).Definition()), seeded(int(seed))
		schemes := []Scheme{newSparse(p), New(p)}
		if p.Scarce {
			continue
		} else if p.IsRigid() {
			schemes = append(schemes, newPacked(p))
		} else {
			schemes, compared = append(schemes, newMasked(p)), compared+1
		}
		for range 3 {
			g, detour := randomGenes(rng, p), randomGenes(rng, p)
			cut := rng.IntN(len(g.Order) + 1)
			var wantStarts []int32
			var wantLevels []profile.Level
			for _, scheme := range schemes {
				starts, levels := placeWithDetour(p, scheme, g, detour, cut)
				if wantStarts == nil {
					wantStarts, wantLevels = starts, levels
				}
				if !slices.Equal(starts, wantStarts) || !slices.Equal(levels, wantLevels) {
					t.Fatalf("seed %d, %T:\n got %v %v\nwant %v %v", seed, scheme, starts, levels, wantStarts, wantLevels)
				}
			}
		}
	}
	if compared < 100 {
		t.Errorf("only %d projects had work that pauses", compared)
	}
}
