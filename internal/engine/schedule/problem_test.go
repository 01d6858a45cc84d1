package schedule

import (
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/format/project"
)

// eachDecoded visits random schedules of random problems that mix all features.
func eachDecoded(visit func(p *Problem, d *Decoder, g Genes, s Solution)) {
	for seed := range 200 {
		rng := seeded(seed)
		p := Compile(randomModel(rng, shape{tasks: 14, resources: 2, longest: 5, capacity: 8, scarce: seed%3 == 0}))
		d := NewDecoder(p)
		for range 4 {
			g, s := randomGenes(rng, p), Solution{Starts: p.NewStarts()}
			s.Score = d.Decode(g, s.Starts)
			visit(p, d, g, s)
		}
	}
}

func TestEvaluateAgreesWithDecodeAndRefusesAnEarlyStart(t *testing.T) {
	eachDecoded(func(p *Problem, d *Decoder, g Genes, s Solution) {
		if score, feasible := d.Evaluate(s.Starts); !feasible || score != s.Score {
			t.Fatalf("evaluated %v (feasible %v), decoded %v", score, feasible, s.Score)
		}
		for _, task := range g.Order {
			if early := slices.Clone(s.Starts); early[task] != Blocked && p.Ready(task, early) > 0 {
				early[task] = p.Ready(task, early) - 1
				if _, feasible := d.Evaluate(early); feasible {
					t.Fatalf("task %d may start at %d, before it is ready", task, early[task])
				}
			}
		}
	})
}

func TestAChronologicalOrderDecodesToTheSameSchedule(t *testing.T) {
	eachDecoded(func(p *Problem, d *Decoder, g Genes, s Solution) {
		p.Chronological(g.Order, s.Starts)
		again := p.NewStarts()
		if d.Decode(g, again); !slices.Equal(again, s.Starts) {
			t.Fatalf("got %v, want %v", again, s.Starts)
		}
	})
}

func TestNoScheduleBeatsTheIdeal(t *testing.T) {
	eachDecoded(func(p *Problem, _ *Decoder, _ Genes, s Solution) {
		if ideal := p.Ideal(); s.CompareRank(ideal) < 0 || !ideal.Objectives.Covers(s.Objectives) {
			t.Fatalf("%v beats the ideal %v", s.Score, ideal)
		}
	})
}

func TestTheLowerBoundCountsAResourcesWork(t *testing.T) {
	m := &project.Model{Resources: []project.Resource{{ID: "crew", Capacity: 2 * project.One}}}
	for _, id := range []string{"a", "b", "c"} {
		task := newTask(id, 3)
		task.Demands = []project.Demand{{Amount: project.One}}
		m.Tasks = append(m.Tasks, task)
	}
	if got := Compile(m).LowerBound(); got != 5 {
		t.Fatalf("9 periods of work for a crew of 2 take at least 5, got %d", got)
	}
}

func TestTheLastWindowWins(t *testing.T) {
	crew := project.Resource{Capacity: 5, Windows: []project.Window{
		{From: 0, To: 10, Capacity: 1}, {From: 4, To: 6, Capacity: 2}, {From: 5, To: 12, Capacity: 3}, {From: 7, To: 8, Capacity: 4},
	}}
	got := buildSteps(2, &crew, []holding{{from: 2, to: 3, units: 7}}, func(a project.Amount) int64 { return int64(a) })
	want := []Step{{2, 1, 7}, {3, 1, 0}, {4, 2, 0}, {5, 3, 0}, {7, 4, 0}, {8, 3, 0}, {12, 5, 0}}
	if !slices.Equal(got, want) {
		t.Fatalf("got %v, want %v", got, want)
	}
}

func TestTheBoardFindsTheLatestFitAndForgetsWhatIsRemoved(t *testing.T) {
	eachDecoded(func(p *Problem, _ *Decoder, g Genes, s Solution) {
		board := NewBoard(p)
		placed := slices.DeleteFunc(g.Order, func(task int32) bool { return s.Starts[task] == Blocked })
		for _, task := range placed {
			board.Place(task, s.Starts[task])
		}
		if got := board.Imbalance(int32(s.Objectives[pareto.Makespan])); got != s.Objectives[pareto.Imbalance] {
			t.Fatalf("imbalance %d, want %d", got, s.Objectives[pareto.Imbalance])
		}
		for _, task := range placed {
			board.Remove(task, s.Starts[task])
			until := s.Starts[task] + 6
			want := until
			for board.Earliest(task, want) != want {
				want--
			}
			if got := board.Latest(task, until); got != want {
				t.Fatalf("latest fit %d, want %d", got, want)
			}
		}
		if !slices.EqualFunc(board.lines, NewBoard(p).lines, slices.Equal) {
			t.Fatalf("an emptied board holds %v", board.lines)
		}
	})
}

func TestJustifyingThroughTheMirrorNeverLengthensAPlainSchedule(t *testing.T) {
	shortened := 0
	for seed := range 50 {
		rng := seeded(seed)
		p := Compile(randomModel(rng, shape{tasks: 30, resources: 3, longest: 8, capacity: 10, plain: true}))
		starts := p.NewStarts()
		before := NewDecoder(p).Decode(Genes{Order: randomGenes(rng, p).Order}, starts).Objectives[pareto.Makespan]
		after := before
		for _, next := range []*Problem{p.Mirror(int32(before)), p} {
			for task := range starts {
				starts[task] = int32(after) - starts[task] - p.Tasks[task].Duration
			}
			after = NewDecoder(next).Decode(Genes{Order: next.OrderBy(starts)}, starts).Objectives[pareto.Makespan]
		}
		if after > before {
			t.Fatalf("seed %d: makespan grew from %d to %d", seed, before, after)
		} else if after < before {
			shortened++
		}
	}
	if shortened < 25 {
		t.Fatalf("only %d of 50 random schedules got shorter", shortened)
	}
}
