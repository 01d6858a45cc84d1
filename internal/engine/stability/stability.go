// Package stability finds the schedule that moves least from the last plan
// among those that are nearly as good as the compromise.
package stability

import (
	"context"
	"math/rand/v2"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
)

// None stands in Request.Earlier for a task that the last plan did not place.
const None int32 = -1

// Request describes one search.
type Request struct {
	Problem *problem.Problem
	// Earlier holds each task's start in the last plan, in ticks, or None.
	Earlier []int32
	// EarlierModes holds problem.NoMode where the last plan's is not to be had. To leave the mode that
	// it gave a task counts as a shift of EarlierLengths. Both are by task, and nil in a problem without modes.
	EarlierModes   []problem.Mode
	EarlierLengths []int32
	// Front is the front to be published, already thinned: at least one
	// schedule, all with the same blocked tasks and rank.
	Front      []problem.Solution
	Preference pareto.Preference
	Stability  float64
	Seed       int64
	// Limit may be zero, as the search also ends when it stalls.
	Limit stop.Limit
	Cores *stop.Cores
}

// Result is what to publish.
type Result struct {
	// Solution lies in the neighbourhood of Front's compromise.
	Solution problem.Solution
	// Front is the request's, unless the search met a schedule that blocks fewer
	// tasks or misses fewer periods. It is then a new one, and no longer.
	Front     []problem.Solution
	Schedules int64
	// Shift sums the start shifts of the free tasks that both plans place.
	Shift int64
	// Proven says that no schedule shifts less.
	Proven bool
}

// Search returns the least-moved schedule that it finds in the compromise's
// neighbourhood. It tries the plain repair of the last plan even when it has no
// time at all. Under a bound on schedules, a seed always gives the same result.
func Search(ctx context.Context, request Request) Result {
	s := newSearcher(ctx, request)
	defer s.meter.TakeTurns(request.Cores)()
	s.run()
	for s.promoted != nil {
		if s.setFront(s.rebuildFront()); !s.done() {
			s.run()
		}
	}
	return Result{
		Solution: s.best.Solution, Front: s.goal.front, Schedules: s.meter.Spent,
		Shift: s.best.shift, Proven: s.proven(),
	}
}

// searcher holds the state of one search.
type searcher struct {
	Request
	meter        stop.Meter
	rng          *rand.Rand
	decoder      *sgs.Decoder
	backward     *sgs.Backward // built on first use
	goal         goal
	meanDuration int32 // a typical duration, which sizes moves and temperatures

	// Moves change trial, which begins as a copy of current.
	current, trial *candidate
	keys, wanted   []int32 // by task: its place in trial's order, and the start that a move wants

	// What the moves know of current.
	focus    focus
	extremes []extremes       // by resource
	timeline profile.Timeline // room to work out extremes

	best     *candidate        // the least-moved schedule in the neighbourhood; a front member has no genes
	promoted *problem.Solution // one that outranks the front, and so ends the run
}

func newSearcher(ctx context.Context, request Request) *searcher {
	decoder := sgs.NewDecoder(request.Problem)
	p := decoder.Problem
	request.Problem = p
	s := &searcher{
		Request: request, meter: request.Limit.Meter(ctx, len(p.Free)),
		rng:     rand.New(rand.NewPCG(uint64(request.Seed), 0x63616c6d)),
		decoder: decoder, meanDuration: p.MeanDuration(),
		current: newCandidate(p), trial: newCandidate(p),
		extremes: make([]extremes, len(p.Resources)),
		keys:     make([]int32, len(p.Tasks)), wanted: make([]int32, len(p.Tasks)),
	}
	s.setFront(request.Front)
	return s
}

// setFront sets the front, whose nearest acceptable member is the answer to beat.
func (s *searcher) setFront(members []problem.Solution) {
	s.goal, s.promoted, s.backward = newGoal(s.Request, members), nil, nil
	nearest := s.goal.nearestMember()
	s.best = &candidate{Genes: sgs.Genes{Modes: nearest.Modes}, judged: nearest}
}

// run goes from cheap and coarse to costly and fine, until done.
func (s *searcher) run() {
	if s.proven() {
		return
	}
	repaired := s.repair()
	if !s.done() {
		s.relink(repaired)
	}
	if !s.done() {
		s.anneal(repaired)
	}
}

func (s *searcher) proven() bool { return s.best.shift <= s.goal.leastShift }

func (s *searcher) done() bool { return s.promoted != nil || s.proven() || !s.meter.Affords(1) }

// decode turns trial's genes into a schedule, and keeps it if it is the best yet.
func (s *searcher) decode() {
	c := s.trial
	c.Score = s.decoder.Decode(c.Genes, c.Starts)
	s.meter.Spent++
	copy(c.levels, s.decoder.Levels())
	s.goal.judge(&c.judged)
	switch {
	case c.CompareRank(s.goal.rank) < 0:
		better := c.solution()
		s.promoted = &better
	case c.excess == 0 && c.calmerThan(&s.best.judged):
		s.best = c.clone()
	}
}
