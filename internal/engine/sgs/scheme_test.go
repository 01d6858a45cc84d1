package sgs

import (
	"fmt"
	"slices"
	"testing"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
)

var schemes = map[string]func(*problem.Problem) Scheme{
	"vector": newVector,
	"packed": func(p *problem.Problem) Scheme { return newPacked(p) },
	"sparse": func(p *problem.Problem) Scheme { return newSparse(p) },
}

// byPeriods is the serial scheme written as plainly as possible.
func byPeriods(p *problem.Problem, g Genes) (starts []int32, levels []profile.Level) {
	stepAt := func(r, period int32) (step profile.Step) {
		for _, s := range p.Resources[r].Steps {
			if s.From <= period {
				step = s
			}
		}
		return step
	}
	taken := map[[2]int32]int64{}
	fits := func(task, start int32) bool {
		t := &p.Tasks[task]
		for period := start; period < p.Finish(task, start); period++ {
			for _, d := range t.Demands {
				step := stepAt(d.Resource, period)
				if step.Used+taken[[2]int32{d.Resource, period}]+d.Units > min(step.Capacity, g.Ceilings[d.Resource]) {
					return false
				}
			}
		}
		return true
	}
	starts = p.NewStarts()
	for _, task := range g.Order {
		t := &p.Tasks[task]
		start := max(p.Ready(task, starts)+g.Delays[task], g.NotBefore[task])
		for !fits(task, start) {
			start++
		}
		for period := start; period < p.Finish(task, start); period++ {
			for _, d := range t.Demands {
				taken[[2]int32{d.Resource, period}] += d.Units
			}
		}
		starts[task] = start
	}
	levels = make([]profile.Level, len(p.Resources))
	for r := range int32(len(levels)) {
		var uses []int64
		for period := p.Now; period < p.Timing(starts).End; period++ {
			uses = append(uses, stepAt(r, period).Used+taken[[2]int32{r, period}])
		}
		for _, use := range uses {
			l := &levels[r]
			l.Low, l.High = slices.Min(uses), slices.Max(uses)
			l.NearLow += profile.Near(use-l.Low, p.Resources[r].Coarse)
		}
	}
	return starts, levels
}

func TestEveryProfileDecodesLikeThePlainSerialScheme(t *testing.T) {
	shapes := []shape{
		{tasks: 30, resources: 4, longest: 10, capacity: 20, plain: true},
		{tasks: 25, resources: 1, longest: 3, capacity: 4},
		{tasks: 20, resources: 9, longest: 34, capacity: 255},
		{tasks: 10, resources: 3, longest: 140, capacity: 9},
		{tasks: 15, resources: 7, longest: 6, capacity: 1 << 24},
	}
	for seed := range 100 {
		rng := seeded(seed)
		p := problem.Compile(randomModel(rng, shapes[seed%len(shapes)]))
		if len(p.Free) < len(p.Tasks)/3 {
			t.Fatalf("seed %d leaves only %d tasks to place", seed, len(p.Free))
		}
		built := map[string]Scheme{}
		for name, build := range schemes {
			if name != "vector" || hasVectors && p.Footprint.Widest <= 8 {
				built[name] = build(p)
			}
		}
		for range 3 {
			g, detour := randomGenes(rng, p), randomGenes(rng, p)
			wantStarts, wantLevels := byPeriods(p, g)
			cut := rng.IntN(len(g.Order) + 1)
			for name, scheme := range built {
				starts, levels := placeWithDetour(p, scheme, g, detour, cut)
				if !slices.Equal(starts, wantStarts) || !slices.Equal(levels, wantLevels) {
					t.Fatalf("seed %d, %s:\n got %v %v\nwant %v %v", seed, name, starts, levels, wantStarts, wantLevels)
				}
			}
		}
	}
}

func TestADelayPastTheHorizonStillDecodes(t *testing.T) {
	rng := seeded(1)
	p := problem.Compile(randomModel(rng, shape{tasks: 8, resources: 2, longest: 4, capacity: 6, plain: true}))
	g := randomGenes(rng, p)
	g.Delays[g.Order[2]] = 5000
	want, _ := byPeriods(p, g)
	starts := p.NewStarts()
	if NewDecoder(p).Decode(g, starts); !slices.Equal(starts, want) {
		t.Fatalf("got %v, want %v", starts, want)
	}
}

func TestDecodingAllocatesNothing(t *testing.T) {
	rng := seeded(2)
	p := problem.Compile(randomModel(rng, shape{tasks: 60, resources: 4, longest: 10, capacity: 20}))
	genes, starts := []Genes{randomGenes(rng, p), randomGenes(rng, p)}, p.NewStarts()
	for name, build := range schemes {
		if name == "vector" && !hasVectors {
			continue
		}
		d := NewDecoder(p)
		d.scheme = build(p)
		if n := testing.AllocsPerRun(5, func() { d.Decode(genes[0], starts); d.Decode(genes[1], starts) }); n != 0 {
			t.Errorf("%s allocates %v times", name, n)
		}
	}
}

func BenchmarkDecode(b *testing.B) {
	for _, s := range []shape{
		{tasks: 120, resources: 4, longest: 10}, {tasks: 120, resources: 4, longest: 100},
		{tasks: 120, resources: 4, longest: 1000}, {tasks: 1000, resources: 20, longest: 10},
		{tasks: 10_000, resources: 20, longest: 10},
	} {
		s.capacity, s.plain = 20, true
		rng := seeded(3)
		p := problem.Compile(randomModel(rng, s))
		// Many orders, so that the branch predictor cannot learn one by heart.
		orders := make([][]int32, 60_000/s.tasks)
		for i := range orders {
			orders[i] = randomGenes(rng, p).Order
		}
		for _, name := range []string{"vector", "packed", "sparse"} {
			if name == "vector" && !hasVectors {
				continue
			}
			b.Run(fmt.Sprintf("tasks=%d/longest=%d/%s", s.tasks, s.longest, name), func(b *testing.B) {
				d, starts := NewDecoder(p), p.NewStarts()
				d.scheme = schemes[name](p)
				for i := 0; b.Loop(); i++ {
					d.Decode(Genes{Order: orders[i%len(orders)]}, starts)
				}
			})
		}
	}
}

// placeWithDetour decodes genes, after trying another ending from cut on and rewinding it.
func placeWithDetour(p *problem.Problem, scheme Scheme, g, detour Genes, cut int) ([]int32, []profile.Level) {
	starts, levels := p.NewStarts(), make([]profile.Level, len(p.Resources))
	scheme.Reset(g.Ceilings)
	scheme.Place(g.Order[:cut], g.Delays, g.NotBefore, starts)
	scheme.Mark()
	scheme.Place(g.Order[cut:], detour.Delays, detour.NotBefore, starts)
	scheme.Rewind()
	scheme.Place(g.Order[cut:], g.Delays, g.NotBefore, starts)
	scheme.Levels(p.Timing(starts).End, levels)
	return starts, levels
}
