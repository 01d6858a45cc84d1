package schedule

import (
	"fmt"
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
)

var profiles = map[string]func(*Problem) Profile{
	"lanes":  newLanes,
	"words":  func(p *Problem) Profile { return newWords(p) },
	"sparse": func(p *Problem) Profile { return newSparse(p) },
}

// byPeriods is the serial scheme written as plainly as possible.
func byPeriods(p *Problem, g Genes) (starts []int32, levels []Level) {
	stepAt := func(r, period int32) (step Step) {
		for _, s := range p.Resources[r].Steps {
			if s.From <= period {
				step = s
			}
		}
		return step
	}
	taken := map[[2]int32]int64{}
	fits := func(t *Task, start int32) bool {
		for period := start; period < start+t.Duration; period++ {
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
		start := max(p.Ready(task, starts)+g.Lags[task], g.NotBefore[task])
		for !fits(t, start) {
			start++
		}
		for period := start; period < start+t.Duration; period++ {
			for _, d := range t.Demands {
				taken[[2]int32{d.Resource, period}] += d.Units
			}
		}
		starts[task] = start
	}
	levels = make([]Level, len(p.Resources))
	for r := range int32(len(levels)) {
		var uses []int64
		for period := p.Now; period < int32(p.Timing(starts).Objectives[pareto.Makespan]); period++ {
			uses = append(uses, stepAt(r, period).Used+taken[[2]int32{r, period}])
		}
		for _, use := range uses {
			l := &levels[r]
			l.Low, l.High = slices.Min(uses), slices.Max(uses)
			l.NearLow += p.Resources[r].near(use - l.Low)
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
		p := Compile(randomModel(rng, shapes[seed%len(shapes)]))
		if len(p.Free) < len(p.Tasks)/3 {
			t.Fatalf("seed %d leaves only %d tasks to place", seed, len(p.Free))
		}
		built := map[string]Profile{}
		for name, build := range profiles {
			if name != "lanes" || hasLanes && p.footprint.widest <= 8 {
				built[name] = build(p)
			}
		}
		for range 3 {
			g, detour := randomGenes(rng, p), randomGenes(rng, p)
			wantStarts, wantLevels := byPeriods(p, g)
			cut := rng.IntN(len(g.Order) + 1)
			for name, profile := range built {
				starts, levels := p.NewStarts(), make([]Level, len(p.Resources))
				profile.Reset(g.Ceilings)
				profile.Place(g.Order[:cut], g.Lags, g.NotBefore, starts)
				profile.Mark()
				profile.Place(g.Order[cut:], detour.Lags, detour.NotBefore, starts)
				profile.Rewind()
				profile.Place(g.Order[cut:], g.Lags, g.NotBefore, starts)
				profile.Levels(int32(p.Timing(starts).Objectives[pareto.Makespan]), levels)
				if !slices.Equal(starts, wantStarts) || !slices.Equal(levels, wantLevels) {
					t.Fatalf("seed %d, %s:\n got %v %v\nwant %v %v", seed, name, starts, levels, wantStarts, wantLevels)
				}
			}
		}
	}
}

func TestADelayPastTheHorizonStillDecodes(t *testing.T) {
	rng := seeded(1)
	p := Compile(randomModel(rng, shape{tasks: 8, resources: 2, longest: 4, capacity: 6, plain: true}))
	g := randomGenes(rng, p)
	g.Lags[g.Order[2]] = 5000
	want, _ := byPeriods(p, g)
	starts := p.NewStarts()
	if NewDecoder(p).Decode(g, starts); !slices.Equal(starts, want) {
		t.Fatalf("got %v, want %v", starts, want)
	}
}

func TestDecodingAllocatesNothing(t *testing.T) {
	rng := seeded(2)
	p := Compile(randomModel(rng, shape{tasks: 60, resources: 4, longest: 10, capacity: 20}))
	genes, starts := []Genes{randomGenes(rng, p), randomGenes(rng, p)}, p.NewStarts()
	for name, build := range profiles {
		if name == "lanes" && !hasLanes {
			continue
		}
		d := NewDecoder(p)
		d.profile = build(p)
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
		p := Compile(randomModel(rng, s))
		// Many orders, so that the branch predictor cannot learn one by heart.
		orders := make([][]int32, 60_000/s.tasks)
		for i := range orders {
			orders[i] = randomGenes(rng, p).Order
		}
		for _, name := range []string{"lanes", "words", "sparse"} {
			if name == "lanes" && !hasLanes {
				continue
			}
			b.Run(fmt.Sprintf("tasks=%d/longest=%d/%s", s.tasks, s.longest, name), func(b *testing.B) {
				d, starts := NewDecoder(p), p.NewStarts()
				d.profile = profiles[name](p)
				for i := 0; b.Loop(); i++ {
					d.Decode(Genes{Order: orders[i%len(orders)]}, starts)
				}
			})
		}
	}
}
