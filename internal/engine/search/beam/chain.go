package beam

import (
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/space"
)

// collectSchedules is the most that turning a pass of a beam into plans takes.
const collectSchedules = 3

// Chain is a series of beam searches, each guided by the plan of one before it. Unlike
// breeding and annealing, it changes the whole of a plan at once.
type Chain struct {
	// Origin is the first guide, until the chain has begun. kick moves its ceilings.
	Origin  *space.Individual
	Kick    bool
	Weights space.Point
	Width   int
	// Left counts the passes to come, with the one under way.
	Left int

	search           *Search
	guide            space.Individual
	passing, rebuilt bool
	// tried counts the placements that are not yet booked as schedules.
	tried int

	// jobs counts those of the chain so far, and fruitful says that one advanced the front.
	jobs     int
	fruitful bool
	// Rest is how many turns to leave to other work, and lastRest how many it was at first.
	Rest, lastRest int
}

// Book accounts for a job. A chain that has gained nothing is followed by a rest, and
// the next such by a longer one: beams fail where tasks seldom share a resource.
func (c *Chain) Book(advanced bool) {
	c.jobs, c.fruitful = c.jobs+1, c.fruitful || advanced
	if c.Left > 0 {
		return
	}
	if c.lastRest = 2*c.lastRest + c.jobs; c.fruitful {
		c.lastRest = 0
	}
	c.Rest, c.jobs, c.fruitful = c.lastRest, 0, false
}

// Continue takes the chain a step further.
func (c *Chain) Continue(w *space.Worker) {
	switch {
	case c.Origin != nil:
		c.begin(w)
	case c.Left > 0 && !c.passing:
		c.search.Begin(c.guide.Order, c.guide.Starts, w.Rand)
		c.passing = true
	case c.passing && !c.search.Done():
		c.tried += c.search.Step()
		booked := min(int64(c.tried/len(w.Free)), w.Schedules-w.Spent)
		w.Spent, c.tried = w.Spent+booked, c.tried-int(booked)*len(w.Free)
	case c.passing && w.Affords(collectSchedules):
		c.collectPass(w)
		c.Left, c.passing = c.Left-1, false
	default:
		w.Over = true
	}
}

func (c *Chain) begin(w *space.Worker) {
	c.guide.Set(c.Origin)
	if c.Kick {
		w.MoveCeilings(c.guide.Ceilings, c.guide.Levels)
		clear(c.guide.Delays)
		w.Decode(&c.guide)
	}
	if c.search == nil {
		c.search = New(w.Problem)
	}
	weights := c.Weights // by the tick
	weights[pareto.Makespan] *= w.Pace()
	weights[pareto.Tardiness] *= w.Pace()
	c.search.Configure(Settings{Ceilings: c.guide.Ceilings, Weights: weights, Width: c.Width})
	c.Origin, c.rebuilt = nil, false
}

func (c *Chain) collectPass(w *space.Worker) {
	x := w.Trial.Set(&c.guide)
	c.search.Best(x.Order, w.Keys)
	clear(x.Delays)
	// A task that the beam made wait may be filling a trough.
	holding := c.Weights[pareto.Imbalance] > 0 && w.MayDelay()
	if holding {
		w.Hold(x, w.Keys)
	} else {
		w.Decode(x)
	}
	// The way to a better plan often leads through worse ones.
	if !c.rebuilt || w.Weights.Compare(x, &c.guide) < 0 || w.Chance(0.5) {
		c.guide.Set(x)
	}
	if c.rebuilt = true; holding {
		w.HandBack(x)
	} else {
		w.Polish(x)
	}
}
