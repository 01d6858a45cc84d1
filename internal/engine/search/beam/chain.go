package beam

import (
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/anneal"
	"evenkeel/internal/engine/search/space"
)

const (
	// collectSchedules is the most that turning a pass into plans takes.
	collectSchedules = 3
	// A pass leaves the awkward tasks for last, and they leave troughs. So many are annealed, for so many moves a unit of width.
	endingTasks, endingMoves = 20, 10
	// driftChance is how often a worse plan becomes the guide: the way to a better one often leads through it.
	driftChance = 0.3
)

// Chain is a series of passes, each guided by the plan of one before it. Unlike
// breeding and annealing, it changes the whole of a plan at once.
type Chain struct {
	// Origin is the first guide. Kick moves its ceilings: to those of Towards in part, or else by a step.
	Origin, Towards *space.Individual
	Kick            bool
	Weights         space.Point
	Width           int
	// Left counts the passes to come, with the one under way.
	Left int

	search                             Search
	ending                             anneal.Run
	guide                              space.Individual
	begun, passing, annealing, rebuilt bool
	// tried counts the sets that are not yet booked as schedules.
	tried int

	// jobs counts those of the chain so far. A fruitful one has matched its origin, or advanced the front.
	jobs     int
	fruitful bool
	// Rest is how many turns to leave to other work, and lastRest how many it was at first.
	Rest, lastRest int
}

// Suits reports whether beams can rebuild plans like a given one: time counts, and few tasks run at once.
func Suits(s *space.Space, x *space.Individual) bool {
	narrow := float64(s.TypicalDuration)*float64(len(s.Free)) < 0.75*maxHolds*float64(x.End-s.Now)
	return narrow && (s.Active[pareto.Makespan] || s.Active[pareto.Tardiness]) && !s.Scarce && s.Uses(space.Beams)
}

// Book accounts for a job. A chain that has gained nothing is followed by a rest, and the next
// such by a longer one: beams fail where links matter more than resources.
func (c *Chain) Book(advanced bool) {
	c.jobs, c.fruitful = c.jobs+1, c.fruitful || advanced
	if c.Left > 0 {
		return
	}
	if c.lastRest = 2*c.lastRest + c.jobs; c.fruitful {
		c.lastRest = 0
	}
	c.Rest, c.jobs, c.fruitful, c.begun = c.lastRest, 0, false, false
}

// Continue takes the chain a step further.
func (c *Chain) Continue(w *space.Worker) {
	switch {
	case c.Left == 0:
		w.Over = true
	case !c.begun:
		c.begin(w)
	case c.annealing:
		if c.ending.Continue(w); c.ending.Ended() {
			w.HandBack(c.ending.Best())
			c.endPass(w, c.ending.Best())
		}
	case !c.passing:
		w.Choose(c.guide.Modes)
		c.search.Begin(w.Problem, c.guide.Order, c.guide.Starts, Settings{c.guide.Ceilings, c.Weights, c.Width}, w.Rand)
		c.passing = true
	case !c.search.Done():
		c.tried += c.search.Step()
		booked := min(int64(c.tried/len(w.Free)), w.Schedules-w.Spent)
		w.Spent, c.tried = w.Spent+booked, c.tried-int(booked)*len(w.Free)
	case w.Affords(collectSchedules):
		c.collect(w)
	default:
		w.Over = true
	}
}

func (c *Chain) begin(w *space.Worker) {
	c.begun, c.rebuilt = true, false
	if c.guide.Set(c.Origin); c.Kick {
		w.MoveCeilings(c.guide.Ceilings, c.Origin, c.Towards)
		clear(c.guide.Delays)
		w.Decode(&c.guide)
	}
}

// collect decodes what a pass suggests.
func (c *Chain) collect(w *space.Worker) {
	x := w.Trial.Set(&c.guide)
	copy(w.Keys, x.Starts)
	c.search.Best(x.Order, w.Keys)
	clear(x.Delays)
	// A task that the pass made wait may be filling a trough.
	if c.annealing = c.Weights[pareto.Imbalance] > 0 && w.MayDelay() && w.IsRigid(); c.annealing {
		w.Hold(x, w.Keys)
		c.ending.BeginEnding(w, x, c.Weights, endingTasks, endingMoves*c.Width)
		return
	}
	w.Decode(x)
	w.DrawPricing()
	// For the makespan alone a justified guide is better even if it is no shorter, as its slack has moved.
	if best := w.Polish(x); c.Weights[pareto.Tardiness] > 0 {
		x = best
	}
	c.endPass(w, x)
}

func (c *Chain) endPass(w *space.Worker, x *space.Individual) {
	if !c.rebuilt || c.Weights[pareto.Tardiness] == 0 || c.Weights.Compare(x, &c.guide) < 0 || w.Chance(driftChance) {
		c.guide.Set(x)
	}
	c.fruitful = c.fruitful || c.Weights.Compare(x, c.Origin) <= 0
	c.Left, c.rebuilt, c.passing, c.annealing = c.Left-1, true, false, false
}
