package stability

import (
	"slices"

	"evenkeel/internal/schedule"
)

// A move changes the genes of trial, and the keys by which its order is sorted.
type move func(*searcher)

var Moves = []struct {
	Name   string
	Weight float64
	move   move
}{
	{"goBack", 4, (*searcher).goBack},
	{"advance", 3, (*searcher).advance},
	{"giveWay", 3, (*searcher).giveWay},
	{"delay", 1, (*searcher).delay},
	{"swap", 2, (*searcher).swap},
	{"ceiling", 1, (*searcher).changeCeiling},
	{"window", 1, (*searcher).restoreWindow},
	{"borrow", 0.5, (*searcher).borrow},
	{"squeeze", 2, (*searcher).squeeze},
	{"shorten", 0.3, (*searcher).shorten},
	{"settle", 0.2, (*searcher).settle},
}

func (s *searcher) pickMove() move {
	total := 0.0
	for _, m := range Moves {
		total += m.Weight
	}
	draw := s.rng.Float64() * total
	for _, m := range Moves {
		if draw -= m.Weight; draw < 0 {
			return m.move
		}
	}
	return Moves[0].move
}

// try decodes the current candidate after a move.
func (s *searcher) try(m move) {
	s.trial.copyGenes(s.current)
	copy(s.keys, s.current.Starts)
	m(s)
	if s.rng.Float64() < Compound {
		[]move{(*searcher).goBack, (*searcher).advance, (*searcher).giveWay}[s.rng.IntN(3)](s)
	}
	s.liftKeys()
	s.Problem.Chronological(s.trial.Order, s.keys)
	s.decode()
}

// goBack sends a task to its earlier start, ahead of whatever took its place.
func (s *searcher) goBack() {
	task := s.pick(s.focus.moved)
	earlier := max(s.Earlier[task], s.Problem.Tasks[task].Head)
	if start := s.current.Starts[task]; start != schedule.Blocked && start < earlier {
		if s.coin() {
			earlier = min(earlier, start+s.distance())
		}
		s.push(task, earlier, earlier)
	} else {
		s.pull(task, earlier)
	}
}

// advance starts a task sooner; those in its way start later.
func (s *searcher) advance() {
	task := s.urgent()
	s.pull(task, s.current.Starts[task]-s.distance())
}

// giveWay lets the tasks that follow a task in the order choose before it.
func (s *searcher) giveWay() {
	task := s.neighbour(s.pick(s.focus.moved))
	s.push(task, s.trial.NotBefore[task], s.current.Starts[task]+s.Problem.Tasks[task].Duration+s.distance()-1)
}

// delay holds a task back although it could start, to level a resource.
func (s *searcher) delay() {
	task := s.pick(nil)
	start := s.current.Starts[task] + s.distance()
	s.push(task, start, start)
}

// swap gives a task the place of one that starts shortly before it.
func (s *searcher) swap() {
	task := s.urgent()
	other := s.neighbour(task)
	starts := s.current.Starts
	s.pull(task, starts[other])
	s.push(other, s.trial.NotBefore[other], starts[task])
}

// changeCeiling cuts a resource's peak, or lets it grow.
func (s *searcher) changeCeiling() {
	if len(s.Problem.Resources) == 0 {
		s.advance()
		return
	}
	r := s.rng.IntN(len(s.Problem.Resources))
	resource, peak := &s.Problem.Resources[r], s.current.levels[r].High
	step := 1 + s.rng.Int64N(1+(resource.MaxCeiling-resource.MinCeiling)/8)
	if s.trial.Ceilings[r] == resource.MaxCeiling || s.coin() {
		s.trial.Ceilings[r] = max(peak-step, resource.MinCeiling)
	} else {
		s.trial.Ceilings[r] = min(s.trial.Ceilings[r]+2*step, resource.MaxCeiling)
	}
}

// restoreWindow gives a run of tasks their earlier starts and order again.
func (s *searcher) restoreWindow() { s.copyWindow(s.Earlier) }

// borrow gives a run of tasks their starts in a member of the front.
func (s *searcher) borrow() {
	s.copyWindow(s.goal.front[s.rng.IntN(len(s.goal.front))].Starts)
}

func (s *searcher) copyWindow(from []int32) {
	order := s.trial.Order
	first := max(0, slices.Index(order, s.pick(s.focus.moved))-s.rng.IntN(4))
	length := 2 + s.rng.IntN(4<<s.rng.IntN(4))
	for _, task := range order[first:min(first+length, len(order))] {
		if start := from[task]; start != None {
			s.keys[task], s.trial.NotBefore[task] = start, min(start, s.Earlier[task])
		}
	}
}

// pull aims a task at an earlier start, and its predecessors as far as that needs.
func (s *searcher) pull(task, start int32) {
	p, c := s.Problem, s.trial
	copy(s.wanted, s.current.Starts)
	// A key below the start also puts the task ahead of those under way by then.
	lead := s.rng.Int32N(2*s.stride) + 1
	aim := func(task, start int32) {
		s.wanted[task], c.NotBefore[task] = start, min(c.NotBefore[task], start)
		s.keys[task] = earlierOf(s.keys[task], max(0, start-lead))
	}
	aim(task, max(start, p.Tasks[task].Head))
	for i := slices.Index(c.Order, task); i >= 0; i-- {
		next := c.Order[i]
		if s.keys[next] == s.current.Starts[next] {
			continue
		}
		for _, arc := range p.Preds[next] {
			if latest := s.wanted[next] - arc.Gap; latest < s.wanted[arc.Task] {
				aim(arc.Task, latest)
			}
			s.keys[arc.Task] = earlierOf(s.keys[arc.Task], s.keys[next])
		}
	}
}

// push sets a task's hold, and moves it back in the order with its successors.
func (s *searcher) push(task, hold, key int32) {
	s.trial.NotBefore[task], s.keys[task] = hold, laterOf(s.keys[task], key)
}

// liftKeys keeps each task whose key a move changed between its predecessors and its successors.
func (s *searcher) liftKeys() {
	for _, task := range s.trial.Order {
		if s.keys[task] == s.current.Starts[task] {
			continue
		}
		for _, arc := range s.Problem.Preds[task] {
			s.keys[task] = laterOf(s.keys[task], s.keys[arc.Task])
		}
		for _, arc := range s.Problem.Succs[task] {
			s.keys[arc.Task] = laterOf(s.keys[arc.Task], s.keys[task])
		}
	}
}

// As unsigned numbers, Blocked is later than any start.
func earlierOf(a, b int32) int32 { return int32(min(uint32(a), uint32(b))) }
func laterOf(a, b int32) int32   { return int32(max(uint32(a), uint32(b))) }
