package stability

import (
	"slices"

	"evenkeel/internal/engine/problem"
)

// A move changes the genes of trial, and the keys by which its order is sorted.
type move func(*searcher)

// moves are drawn in proportion to their weights.
var moves = []struct {
	move
	weight int
}{
	{(*searcher).goBack, 16}, {(*searcher).advance, 10}, {(*searcher).swap, 6},
	{(*searcher).giveWay, 6}, {(*searcher).delay, 3},
	{(*searcher).restoreWindow, 7}, {(*searcher).borrow, 7},
	{(*searcher).squeeze, 8}, {(*searcher).shorten, 2}, {(*searcher).rightShift, 1},
	{(*searcher).fillTrough, 10}, {(*searcher).cutPeak, 4}, {(*searcher).changeCeiling, 4},
}

// deck holds each move as often as its weight.
var deck = func() (deck []move) {
	for _, m := range moves {
		deck = append(deck, slices.Repeat([]move{m.move}, m.weight)...)
	}
	return deck
}()

// followUps may come on top of another move, for gains that need two at once.
var followUps = []move{(*searcher).goBack, (*searcher).advance, (*searcher).giveWay}

func (s *searcher) pickMove() move {
	if s.Problem.HasModes() && s.rng.Float64() < modeShare {
		return (*searcher).switchMode
	}
	return deck[s.rng.IntN(len(deck))]
}

// try decodes the current candidate after a move.
func (s *searcher) try(m move) {
	s.trial.copyGenes(s.current)
	s.Problem.Choose(s.current.Modes)
	copy(s.keys, s.current.Starts)
	m(s)
	if s.oneIn(5) {
		followUps[s.rng.IntN(len(followUps))](s)
	}
	s.liftKeys()
	s.Problem.Chronological(s.trial.Order, s.keys)
	s.decode()
}

// goBack sends a task to its earlier start, ahead of whatever took its place.
func (s *searcher) goBack() {
	task := s.pick(s.focus.moved)
	earlier := max(s.Earlier[task], s.Problem.Tasks[task].Head)
	if start := s.current.Starts[task]; start != problem.Blocked && start < earlier {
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
	s.push(task, s.trial.NotBefore[task], s.Problem.Finish(task, s.current.Starts[task])+s.distance()-1)
}

// delay holds a task back although it could start, to level a resource.
func (s *searcher) delay() {
	task := s.anyTask()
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

// restoreWindow gives a run of tasks their earlier starts and order again.
func (s *searcher) restoreWindow() {
	s.copyWindow(problem.Solution{Starts: s.Earlier, Modes: s.EarlierModes})
}

// borrow gives a run of tasks their starts in the best schedule or a member of the front.
func (s *searcher) borrow() {
	if s.coin() {
		s.copyWindow(s.best.Solution)
	} else {
		s.copyWindow(s.goal.front[s.rng.IntN(len(s.goal.front))])
	}
}

func (s *searcher) copyWindow(from problem.Solution) {
	order := s.trial.Order
	first := max(0, slices.Index(order, s.pick(s.focus.moved))-s.rng.IntN(4))
	length := 2 + s.rng.IntN(4<<s.rng.IntN(4))
	if s.oneIn(4) {
		length = len(order)
	}
	for _, task := range order[first:min(first+length, len(order))] {
		if start := from.Starts[task]; start != None {
			s.keys[task], s.trial.NotBefore[task] = start, start
		}
		if s.Problem.PossibleModes(task) != nil && from.Modes[task] != problem.NoMode {
			s.Problem.Switch(task, from.Modes[task])
		}
	}
	s.keepBudgets(problem.Blocked)
	copy(s.trial.Modes, s.Problem.Modes)
}
