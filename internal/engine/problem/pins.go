package problem

import (
	"maps"
	"math"
	"slices"

	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/project"
)

// Pins gives pinned tasks their modes. That is done before a problem is compiled, since they are part of what it holds fixed.
type Pins struct {
	model *project.Model
	// Tasks lists the pinned tasks that have a choice, and modes gives those chosen, by task.
	Tasks []int
	modes map[int]int
	// free is on the clock, in thousandths. left is by budget, with each free task in its cheapest mode.
	free []profile.Timeline
	left []int64
}

// NewPins keeps each task in its preferred mode, or else the one that ends first, unless that overloads or overspends needlessly.
func NewPins(m *project.Model, preferred func(task int) string) *Pins {
	p := &Pins{model: m, modes: map[int]int{}}
	for task := range m.Tasks {
		if t := &m.Tasks[task]; t.Modes != nil && t.Pinned != project.Unset && !t.Started() {
			mode, found := t.ModeIndex(preferred(task))
			for other := 0; other < len(t.Modes) && !found; other++ {
				if other == 0 || p.node(task, other).span.To < p.node(task, mode).span.To {
					mode = other
				}
			}
			p.Tasks, p.modes[task] = append(p.Tasks, task), mode
		}
	}
	if p.Tasks != nil {
		p.bookAll()
		p.improve(-1)
	}
	return p
}

// With returns the choice after one task is put in a mode, and the others have made way. It is nil if the task cannot stay in that mode, or is in it already.
func (p *Pins) With(task, mode int) *Pins {
	if p.modes[task] == mode {
		return nil
	}
	next := &Pins{model: p.model, Tasks: p.Tasks, modes: maps.Clone(p.modes)}
	next.modes[task] = mode
	next.bookAll()
	next.improve(task)
	if next.improve(-1); next.modes[task] != mode {
		return nil
	}
	return next
}

// Open returns the model in which the tasks still have their choice.
func (p *Pins) Open() *project.Model { return p.model }

// Model returns the model with the choices made.
func (p *Pins) Model() *project.Model {
	if p.Tasks == nil {
		return p.model
	}
	return p.model.InModes(func(task int) string {
		if mode, pinned := p.modes[task]; pinned {
			return p.model.Tasks[task].Modes[mode].Mode
		}
		return ""
	})
}

// Overloading counts the tasks that have room in none of their modes.
func (p *Pins) Overloading() (tasks int) {
	for _, task := range p.Tasks {
		if !p.fits(p.node(task, p.modes[task]), true) {
			tasks++
		}
	}
	return tasks
}

func (p *Pins) node(task, mode int) *node {
	n, _ := newNode(p.model, &p.model.Tasks[task].Modes[mode])
	return &n
}

func (p *Pins) bookAll() {
	m := p.model
	for r := range m.Resources {
		steps := buildSteps(int32(m.Now), m.Resources[r].Levels(), nil, func(a project.Amount) int64 { return int64(a) })
		p.free = append(p.free, profile.Timeline{}.Reset(steps, math.MaxInt64))
	}
	for _, budget := range m.Budgets {
		p.left = append(p.left, int64(budget.Total))
	}
	for task := range m.Tasks {
		t := &m.Tasks[task]
		if mode, pinned := p.modes[task]; pinned {
			p.book(p.node(task, mode), 1)
		} else if n, state := newNode(m, t); state.Fixed() {
			p.book(&n, 1)
		} else {
			for _, s := range t.Spends {
				for mode := range t.EachMode() {
					s.Amount = min(s.Amount, mode.Spends.Of(s.Budget))
				}
				p.left[s.Budget] -= int64(s.Amount)
			}
		}
	}
}

// book returns the change in overspending.
func (p *Pins) book(n *node, sign int64) int64 {
	if from := max(n.span.From, p.model.Now); from < n.span.To {
		for _, d := range n.source.Demands {
			p.free[d.Resource] = p.free[d.Resource].TakeIn(n.working, int32(from), int32(n.span.To), sign*int64(d.Amount))
		}
	}
	return spend(p.left, n.source.Spends, sign)
}

func (p *Pins) fits(n *node, booked bool) bool {
	return !slices.ContainsFunc(n.source.Demands, func(d project.Demand) bool {
		if booked {
			d.Amount = 0
		}
		return p.free[d.Resource].RoomUntil(n.working, int32(n.span.From), int32(n.span.To), int64(d.Amount)) < int32(n.span.To)
	})
}

// improve ends, since each change lessens the overload, or else the overspending.
func (p *Pins) improve(except int) {
	for changed := true; changed; {
		changed = false
		for _, task := range p.Tasks {
			if task == except {
				continue
			}
			best := p.node(task, p.modes[task])
			least := -p.book(best, -1)
			if !p.fits(best, false) {
				least = math.MaxInt64
			}
			for mode := 0; mode < len(p.model.Tasks[task].Modes) && least > 0; mode++ {
				if n := p.node(task, mode); p.fits(n, false) {
					if overspent := spend(p.left, n.source.Spends, 1); overspent < least {
						best, least, p.modes[task], changed = n, overspent, mode, true
					}
					spend(p.left, n.source.Spends, -1)
				}
			}
			p.book(best, 1)
		}
	}
}
