// Package beam rebuilds a schedule from its first task to its last by beam search. Whenever a
// task ends, it tries the sets of tasks that can start together (Mingozzi and others 1998).
//
// To compare unfinished schedules, it regards the busy resources as one machine, of which each task
// takes a share, and lets that machine work off the remaining tasks in the order of a guide.
// Its result is a suggestion for the decoder: it may leave out idle resources, distant links and pauses.
package beam

import (
	"math"
	"math/bits"
	"math/rand/v2"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
)

const (
	// A layer is a stretch of time, of which a task of mean length takes so many.
	layersPerTask = 5
	// ring is how many layers ahead a child may be.
	ring = 16
)

// Settings describe a pass.
type Settings struct {
	Ceilings []int64
	Weights  [pareto.Objectives]float64
	// Width is how many unfinished schedules are kept at each layer.
	Width int
}

// Search makes passes over one problem, none of whose tasks may need a window.
// Each pass learns from its guide what the tasks are worth, for the passes after it.
type Search struct {
	model
	// nodes and pools are by layer, around the ring.
	nodes   [ring][]node
	pools   [ring]pool
	layer   int32
	chooser chooser
	// spread is how much dearer than its pool's cheapest a child may be, and still have a chance.
	spread float32
	sets   [maxSets]set
	tried  int
	// history holds the decisions of all nodes. best is the last one of the cheapest whole schedule, which costs least.
	history []decision
	best    int32
	least   float32
}

// decision starts some tasks, by position from base, at a time.
type decision struct {
	parent, base, time int32
	started            uint64
}

// Begin starts a pass in the problem's present modes. The guide is a feasible schedule, ordered by start as far as its links allow.
func (s *Search) Begin(p *problem.Problem, order, starts []int32, settings Settings, rng *rand.Rand) {
	s.build(newGuide(p, order, starts), settings, rng)
	for i := range s.pools {
		s.pools[i].empty()
	}
	s.nodes[0] = append(s.nodes[0][:0], node{time: s.now, urgency: s.urgency, past: -1})
	s.history, s.layer, s.spread, s.best, s.least = s.history[:0], 0, s.urgency*s.duration, -1, math.MaxFloat32
	s.expand(&s.nodes[0][0], 0, 0, 0)
}

// Done reports whether the pass is over.
func (s *Search) Done() bool {
	return !slices.ContainsFunc(s.pools[:], func(p pool) bool { return len(p.children) > 0 })
}

// Step takes the schedules through one layer, and returns how many sets it tried.
func (s *Search) Step() (tried int) {
	s.layer, s.tried = s.layer+1, 0
	p, nodes := &s.pools[s.layer%ring], &s.nodes[s.layer%ring]
	if len(p.children) == 0 {
		return 0
	}
	if s.chooser.choose(p, s.Width); len(p.children) == s.Width {
		s.spread += 0.3 * (1.3*(p.cutoff-p.least) + 1e-3*s.urgency - s.spread)
	} else {
		s.spread = min(1.1*s.spread, 4*s.urgency*s.duration)
	}
	*nodes = slices.Grow((*nodes)[:0], len(p.children))[:len(p.children)]
	for i := range p.children {
		c, n := &p.children[i], &(*nodes)[i]
		if c.cost > s.least+s.urgency {
			continue
		}
		parent := &s.nodes[c.parent%ring][c.parent/ring]
		waiting, room := s.grow(n, parent, c)
		if n.past = parent.past; c.started != 0 {
			n.past, s.history = int32(len(s.history)), append(s.history, decision{parent.past, parent.base, parent.time, c.started})
		}
		s.expand(n, int32(i)*ring+s.layer%ring, waiting, room)
	}
	p.empty()
	return s.tried
}

// Best writes the order of a finished pass's best schedule, and its free tasks' starts. It writes nothing if all ran off the end of time.
func (s *Search) Best(order, starts []int32) {
	for at, left := s.best, len(order); at >= 0; at = s.history[at].parent {
		for d := s.history[at]; d.started != 0; left-- {
			last := bits.Len64(d.started) - 1
			task := s.tasks[int(d.base)+last].id
			order[left-1], starts[task], d.started = task, d.time, d.started&^(1<<last)
		}
	}
}
