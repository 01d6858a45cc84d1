package tuned

import (
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/search/beam"
)

// harvestSchedules is the most that turning a pass of a beam into plans takes.
const harvestSchedules = 3

// chain is a series of beam searches, each guided by the plan of one before it. Unlike
// breeding and annealing, it changes the whole of a plan at once.
type chain struct {
	// origin is the first guide, until the chain has begun. kick moves its ceilings.
	origin  *Plan
	kick    bool
	weights point
	width   int
	// left counts the passes to come, with the one under way.
	left int

	search           *beam.Search
	guide            Plan
	passing, rebuilt bool
	// tried counts the placements that are not yet booked as schedules.
	tried int

	// jobs counts those of the chain so far, and fruitful says that one advanced the front.
	jobs     int
	fruitful bool
	// rest is how many turns to leave to other work, and lastRest how many it was at first.
	rest, lastRest int
}

// book accounts for a job. A chain that has gained nothing is followed by a rest, and
// the next such by a longer one: beams fail where tasks seldom share a resource.
func (c *chain) book(advanced bool) {
	c.jobs, c.fruitful = c.jobs+1, c.fruitful || advanced
	if c.left > 0 {
		return
	}
	if c.lastRest = 2*c.lastRest + c.jobs; c.fruitful {
		c.lastRest = 0
	}
	c.rest, c.jobs, c.fruitful = c.lastRest, 0, false
}

// rebuild takes the job's chain a step further.
func (w *worker) rebuild() {
	c, j := &w.job.chain, w.job
	switch {
	case c.origin != nil:
		w.aimChain(c)
	case c.left > 0 && !c.passing:
		c.search.Begin(c.guide.Order, c.guide.Starts, w.rng)
		c.passing = true
	case c.passing && !c.search.Done():
		c.tried += c.search.Step()
		booked := min(int64(c.tried/len(w.Free)), j.quota-j.spent)
		j.spent, c.tried = j.spent+booked, c.tried-int(booked)*len(w.Free)
	case c.passing && w.affords(harvestSchedules):
		w.harvestPass(c)
		c.left, c.passing = c.left-1, false
	default:
		j.over = true
	}
}

func (w *worker) aimChain(c *chain) {
	c.guide.set(c.origin)
	if c.kick {
		w.moveCeilings(c.guide.Ceilings, c.guide.Levels)
		clear(c.guide.Lags)
		w.decode(&c.guide)
	}
	if c.search == nil {
		c.search = beam.New(w.Problem)
	}
	c.search.Turn(beam.Aim{Ceilings: c.guide.Ceilings, Weights: c.weights, Width: c.width})
	c.origin, c.rebuilt = nil, false
}

func (w *worker) harvestPass(c *chain) {
	plan := w.plan.set(&c.guide)
	c.search.Best(plan.Order, w.keys)
	clear(plan.Lags)
	// A task that the beam made wait may be filling a trough.
	holding := c.weights[pareto.Imbalance] > 0 && w.delays()
	if holding {
		w.hold(plan, w.keys)
	} else {
		w.decode(plan)
	}
	// The way to a better plan often leads through worse ones.
	if !c.rebuilt || w.job.standard.compare(plan, &c.guide) < 0 || w.chance(0.5) {
		c.guide.set(plan)
	}
	if c.rebuilt = true; holding {
		w.handBack(plan)
	} else {
		w.polish(plan)
	}
}
