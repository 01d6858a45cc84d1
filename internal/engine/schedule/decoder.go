package schedule

import "evenkeel/internal/engine/pareto"

// Genes describe a schedule for the serial scheme. Only Order is required.
type Genes struct {
	// Order holds every free task once, predecessors first.
	Order []int32
	// Lags, by task, are waits beyond what the release and the links allow.
	Lags []int32
	// NotBefore, by task, holds a task back until a period.
	NotBefore []int32
	// Ceilings, by resource and in its units, limit use below the capacity.
	Ceilings []int64
}

// Decoder turns genes into schedules without allocating. It serves one goroutine.
type Decoder struct {
	problem *Problem
	profile Profile
	roomy   Profile // for delays that run off profile's horizon
	zeros   []int32
	open    []int64
	levels  []Level
	order   []int32
	starts  []int32
}

// NewDecoder returns a decoder for the problem.
func NewDecoder(p *Problem) *Decoder {
	return &Decoder{
		problem: p, profile: NewProfile(p), zeros: make([]int32, len(p.Tasks)), open: p.OpenCeilings(),
		levels: make([]Level, len(p.Resources)), order: make([]int32, 0, len(p.Free)), starts: p.NewStarts(),
	}
}

// Decode writes a start for every task and returns the schedule's score.
func (d *Decoder) Decode(g Genes, starts []int32) Score {
	if g.Lags == nil {
		g.Lags = d.zeros
	}
	if g.NotBefore == nil {
		g.NotBefore = d.zeros
	}
	if g.Ceilings == nil {
		g.Ceilings = d.open
	}
	p := d.problem
	copy(starts, p.template)
	profile := d.profile
	if profile.Reset(g.Ceilings); !profile.Place(g.Order, g.Lags, g.NotBefore, starts) {
		if d.roomy == nil {
			d.roomy = newSparse(p)
		}
		profile = d.roomy
		profile.Reset(g.Ceilings)
		profile.Place(g.Order, g.Lags, g.NotBefore, starts)
	}
	score := p.Timing(starts)
	profile.Levels(int32(score.Objectives[pareto.Makespan]), d.levels)
	score.Objectives[pareto.Imbalance] = p.Imbalance(d.levels)
	return score
}

// Levels are those of the last schedule decoded or evaluated, until the next.
func (d *Decoder) Levels() []Level { return d.levels }

// Evaluate scores given starts, and reports whether they keep every rule. A free
// task may be Blocked only if its successors are too.
func (d *Decoder) Evaluate(starts []int32) (score Score, feasible bool) {
	p := d.problem
	d.order = d.order[:0]
	for _, task := range p.Free {
		if starts[task] != Blocked {
			if p.Ready(task, starts) == Blocked {
				return Score{}, false
			}
			d.order = append(d.order, task)
		}
	}
	// A feasible schedule is the one that its own starts decode to.
	score = d.Decode(Genes{Order: d.order, NotBefore: starts}, d.starts)
	for task, start := range starts {
		if d.starts[task] != start {
			return Score{}, false
		}
	}
	return score, true
}
