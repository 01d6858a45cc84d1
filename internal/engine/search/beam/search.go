// Package beam rebuilds a schedule from its first task to its last by beam search.
//
// To compare unfinished schedules, it regards the busy resources as one machine, of
// which each task takes a share, and lets that machine work off the remaining tasks
// in the order of a guide. Its result is a suggestion for the decoder: it may leave
// out idle resources and distant changes of capacity.
package beam

import (
	"math/rand/v2"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

// closingTasks is how many tasks at the end decide the makespan and the last troughs.
const closingTasks = 7

// Settings hold for a series of passes.
type Settings struct {
	Ceilings []int64
	// Weights are on the objectives, with time in ticks.
	Weights [pareto.Objectives]float64
	// Width is how many unfinished schedules are kept.
	Width int
}

// Search makes passes over one problem, none of whose tasks may need a window, and which is rigid.
// Each pass learns from its guide what the tasks are worth, for the passes after it.
type Search struct {
	model
	weights      weights
	nodes, grown []node
	forecast     forecast
	pool         pool
	// history holds every node's last placement. Those of the present nodes begin at level.
	history []placement
	level   int32
	left    int
}

type placement struct{ parent, task, start int32 }

// New returns a search that is not configured yet.
func New(p *problem.Problem) *Search {
	return &Search{model: model{problem: p}, weights: weights{troughCost: make([]float64, len(p.Tasks))}}
}

// Configure sets up the passes to come.
func (s *Search) Configure(settings Settings) {
	s.settings = settings
	busy := busyness(s.problem, settings.Ceilings)
	s.pack(settings.Ceilings, busy)
	s.weights.shares = sharesByDemand(s.problem, settings.Ceilings, busy)
}

// Begin starts a pass. The guide is a feasible schedule, ordered by start as far as its links allow.
func (s *Search) Begin(order, starts []int32, rng *rand.Rand) {
	s.build(newGuide(s.problem, order, starts), &s.weights, rng)
	s.nodes = append(s.nodes[:0], node{time: s.problem.Now, urgency: s.urgency})
	s.history, s.level, s.left = s.history[:0], 0, len(order)
}

// Done reports whether the pass has placed every task.
func (s *Search) Done() bool { return s.left == 0 }

// Step adds one task to each schedule, and returns how many placements it tried.
func (s *Search) Step() (tried int) {
	for parent := range s.nodes {
		s.expand(int32(parent), s.left <= closingTasks)
	}
	tried = len(s.pool.children)
	chosen, level := s.pool.choose(s.settings.Width), int32(len(s.history))
	s.grown = slices.Grow(s.grown[:0], len(chosen))[:len(chosen)]
	for i, c := range chosen {
		s.grow(&s.grown[i], &s.nodes[c.parent], c)
		s.history = append(s.history, placement{s.level + c.parent, c.task, c.start})
	}
	s.nodes, s.grown, s.level = s.grown, s.nodes, level
	s.left--
	return tried
}

// Best writes the order of a finished pass's best schedule, and its free tasks' starts.
func (s *Search) Best(order, starts []int32) {
	best, least := 0, float32(0)
	for i := range s.nodes {
		n := &s.nodes[i]
		s.project(n, &s.forecast)
		end := &s.forecast.spans[s.forecast.at(n.end())]
		if cost := n.cost + end.lost*n.urgency + end.troughs; i == 0 || cost < least {
			best, least = i, cost
		}
	}
	at := s.level + int32(best)
	for i := range slices.Backward(order) {
		placed := s.history[at]
		order[i], at = s.tasks[placed.task].id, placed.parent
		starts[order[i]] = placed.start
	}
}
