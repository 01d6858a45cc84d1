package sgs

import (
	"slices"
	"testing"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/project"
)

// eachDecoded visits random schedules of random problems that mix all features.
func eachDecoded(visit func(p *problem.Problem, d *Decoder, g Genes, s problem.Solution)) {
	for seed := range 200 {
		rng := seeded(seed)
		p := problem.Compile(randomModel(rng, shape{tasks: 14, resources: 2, longest: 5, capacity: 8, scarce: seed%3 == 0}))
		d := NewDecoder(p)
		for range 4 {
			g, s := randomGenes(rng, p), problem.Solution{Starts: p.NewStarts()}
			s.Score = d.Decode(g, s.Starts)
			visit(p, d, g, s)
		}
	}
}

func TestEvaluateAgreesWithDecodeAndRefusesAnEarlyStart(t *testing.T) {
	eachDecoded(func(p *problem.Problem, d *Decoder, g Genes, s problem.Solution) {
		if score, feasible := d.Evaluate(s.Starts, s.Modes); !feasible || score != s.Score {
			t.Fatalf("evaluated %v (feasible %v), decoded %v", score, feasible, s.Score)
		}
		for _, task := range g.Order {
			if early := slices.Clone(s.Starts); early[task] != problem.Blocked && p.Ready(task, early) > 0 {
				early[task] = p.Ready(task, early) - 1
				if _, feasible := d.Evaluate(early, nil); feasible {
					t.Fatalf("task %d may start at %d, before it is ready", task, early[task])
				}
			}
		}
	})
}

func TestAChronologicalOrderDecodesToTheSameSchedule(t *testing.T) {
	eachDecoded(func(p *problem.Problem, d *Decoder, g Genes, s problem.Solution) {
		p.Chronological(g.Order, s.Starts)
		again := p.NewStarts()
		if d.Decode(g, again); !slices.Equal(again, s.Starts) {
			t.Fatalf("got %v, want %v", again, s.Starts)
		}
	})
}

func TestNoScheduleBeatsTheIdeal(t *testing.T) {
	eachDecoded(func(p *problem.Problem, _ *Decoder, _ Genes, s problem.Solution) {
		if ideal := p.Ideal(); s.CompareRank(ideal) < 0 || !ideal.Objectives.Covers(s.Objectives) {
			t.Fatalf("%v beats the ideal %v", s.Score, ideal)
		}
	})
}

func TestTheLowerBoundCountsAResourcesWork(t *testing.T) {
	m := &project.Model{Resources: []project.Resource{{ID: "crew", Capacity: 2 * project.One}}}
	for _, id := range []string{"a", "b", "c"} {
		task := project.NewTask(id, 3)
		task.Demands = []project.Demand{{Amount: project.One}}
		m.Tasks = append(m.Tasks, task)
	}
	if got := problem.Compile(m).LowerBound(); got != 5 {
		t.Fatalf("9 periods of work for a crew of 2 take at least 5, got %d", got)
	}
}

func TestBookingsFindTheLatestFitAndForgetWhatIsRemoved(t *testing.T) {
	eachDecoded(func(p *problem.Problem, _ *Decoder, g Genes, s problem.Solution) {
		bookings := problem.NewBookings(p)
		placed := slices.DeleteFunc(g.Order, func(task int32) bool { return s.Starts[task] == problem.Blocked })
		for _, task := range placed {
			bookings.Place(task, s.Starts[task])
		}
		for _, task := range placed {
			bookings.Remove(task, s.Starts[task])
			until := s.Starts[task] + 6
			want := until
			for bookings.Earliest(task, want) != want {
				want--
			}
			if got := bookings.Latest(task, until); got != want {
				t.Fatalf("latest fit %d, want %d", got, want)
			}
		}
		if !slices.EqualFunc(bookings.Timelines, problem.NewBookings(p).Timelines, slices.Equal) {
			t.Fatalf("an emptied bookings hold %v", bookings.Timelines)
		}
	})
}

func TestJustifyingThroughTheMirrorNeverLengthensAPlainSchedule(t *testing.T) {
	shortened := 0
	for seed := range 50 {
		rng := seeded(seed)
		p := problem.Compile(randomModel(rng, shape{tasks: 30, resources: 3, longest: 8, capacity: 10, plain: true}))
		starts := p.NewStarts()
		before := NewDecoder(p).Decode(Genes{Order: randomGenes(rng, p).Order}, starts).Objectives[pareto.Makespan]
		after := before
		for _, next := range []*problem.Problem{p.Mirror(int32(before)), p} {
			for task := range starts {
				starts[task] = int32(after) - starts[task] - p.Work(int32(task))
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
