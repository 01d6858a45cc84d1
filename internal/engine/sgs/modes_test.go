package sgs

import (
	"slices"
	"testing"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/testkit/projecttest"
)

func TestEverySchemeDecodesModesAsIfTheyWereFixed(t *testing.T) {
	rigid := 0
	for seed := range 300 * *effort {
		p, rng := parse(t, projecttest.NewPortfolio(seed, 3+int(seed%12)).Definition()).Fork(), seeded(int(seed))
		if p.Scarce || !p.HasModes() {
			continue
		}
		schemes := []Scheme{newSparse(p), New(p), newMasked(p)}
		if p.IsRigid() {
			schemes[2], rigid = newPacked(p), rigid+1
		}
		for _, task := range p.Choosers {
			p.Switch(task, p.PossibleModes(task)[rng.IntN(len(p.PossibleModes(task)))])
		}
		fixed := problem.Compile(p.Model.InModes(func(task int) string { return p.Source(int32(task)).Mode }))
		order, zeros := randomGenes(rng, p).Order, make([]int32, len(p.Tasks))
		want := problem.Solution{Starts: fixed.NewStarts()}
		want.Score = NewDecoder(fixed).Decode(Genes{Order: order}, want.Starts)
		for _, scheme := range schemes {
			got := problem.Solution{Starts: p.NewStarts()}
			scheme.Reset(p.OpenCeilings())
			for i, task := range order {
				probed := scheme.Probe(task, zeros, got.Starts)
				if scheme.Place(order[i:i+1], zeros, zeros, got.Starts); got.Starts[task] != probed {
					t.Fatalf("seed %d, %T: task %d starts at %d, and was probed at %d", seed, scheme, task, got.Starts[task], probed)
				}
			}
			tasks, score := p.FirstJunction, p.Timing(got.Starts)
			if !slices.Equal(p.Times(got)[:tasks], fixed.Times(want)[:tasks]) || score.Rank() != want.Rank() || score.Objectives[1] != want.Objectives[1] {
				t.Fatalf("seed %d, %T:\n got %v %v\nwant %v %v", seed, scheme, p.Times(got), score, fixed.Times(want), want.Score)
			}
		}
	}
	if rigid < 5 {
		t.Errorf("only %d projects took the fast paths", rigid)
	}
}

func TestGenesWhoseModeHadNoRoomDecodeAlikeTheNextTime(t *testing.T) {
	p := parse(t, []byte(`{"resources": {"crane": {"capacity": 0, "windows": [{"from": 0, "to": 2, "capacity": 1}]}},
		"tasks": {"lift": {"duration": 2, "modes": {"crane": {"demand": {"crane": 1}}, "hand": {}}}}}`))
	genes, starts := Genes{Order: p.Free, Delays: []int32{3}, Modes: []problem.Mode{0}}, p.NewStarts()
	for range 2 {
		if NewDecoder(p).Decode(genes, starts); starts[0] != 3 || genes.Modes[0] != 1 {
			t.Errorf("starts at %d in mode %d", starts[0], genes.Modes[0])
		}
	}
}
