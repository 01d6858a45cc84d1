package replan

import (
	"cmp"
	"fmt"
	"slices"
	"strconv"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/stability"
	"evenkeel/internal/format/project"
)

// frozen reports whether the last plan has one of today's tasks start, or resume, before the end of the frozen stretch.
func (e *earlier) frozen(m *project.Model, task int) bool {
	if e.index[task] == absent || int(e.times[task]) >= m.FrozenUntil() {
		return false
	}
	was, is := &e.model.Tasks[e.index[task]], &m.Tasks[task]
	return was.Paused && is.Paused || !was.Started() && !is.Started()
}

// freezeModes leaves the pinned tasks of the frozen stretch no choice beyond the one that has been made.
func (e *earlier) freezeModes(pins *problem.Pins) *problem.Pins {
	chosen := pins.Model()
	return problem.NewPins(pins.Open().InModes(func(task int) string {
		if slices.Contains(pins.Tasks, task) && e.frozen(chosen, task) {
			return chosen.Tasks[task].Mode
		}
		return ""
	}), e.modeOf)
}

// freeze is what the option of that name does to one plan.
type freeze struct {
	// model has the frozen tasks pinned, and with them what they follow, since a search may break a link into a pin.
	model *project.Model
	holds map[int]hold
	// broken names the tasks that had to yield.
	broken []project.Warning
}

func (e *earlier) freeze(p *problem.Problem) freeze {
	m, called := p.Model, make([]bool, len(p.Tasks))
	last := e.in(p)
	inModes := p.In(problem.Completed(last.Modes, p.Modes))
	for task := range m.Tasks {
		if !e.frozen(m, task) || p.Tasks[task].State != problem.Free {
			continue
		}
		start, mode := int(e.times[task]), e.modeOf(task)
		hasMode := mode == "" || m.Tasks[task].Mode == "" || m.Tasks[task].Modes == nil && m.Tasks[task].Mode == mode ||
			p.PossibleModes(int32(task)) != nil && last.Modes[task] != problem.NoMode
		called[task] = hasMode && start >= m.Now && (!inModes.Source(int32(task)).AtWork || p.Begin(last.Starts[task]) == start)
	}
	kept := stability.Keep(p, last, called)
	kept.Instants = e.times
	times, f := p.Times(kept.Solution), freeze{holds: map[int]hold{}}
	for task := range m.Tasks {
		if p.Tasks[task].State == problem.Free && kept.Starts[task] != problem.Blocked {
			f.holds[task] = hold{times[task].From, p.ModeID(kept.Modes, int32(task))}
		}
		if !p.Tasks[task].State.Fixed() && e.frozen(m, task) && (!kept.Tasks[task] || times[task].From != int(e.times[task])) {
			f.broken = append(f.broken, e.yielded(m, task))
		}
	}
	f.model = withHolds(m, f.holds)
	return f
}

func (e *earlier) yielded(m *project.Model, task int) project.Warning {
	start, cause := int(e.times[task]), "is no longer possible"
	if start < m.Now {
		cause = "has passed"
	}
	when := strconv.Itoa(start)
	if m.Calendar != nil {
		date, _ := m.Dates(task, start, start+int(e.Lengths[e.index[task]]))
		when = cmp.Or(m.Stamp(start), date)
	}
	if mode := e.modeOf(task); mode != "" {
		when += " in mode " + project.Quote(mode)
	}
	return project.Warning{Code: project.FreezeBroken, Field: m.Field(task), Message: fmt.Sprintf("its frozen start, %s, %s", when, cause)}
}

// onClock returns the spans of the tasks in a solution. One that is paused in the project begins where it resumes, even if the problem has it frozen.
func onClock(whole *project.Model, p *problem.Problem, s problem.Solution) problem.Times {
	times := p.Times(s)[:len(p.Model.Tasks)]
	for task := range times {
		if held := &p.Model.Tasks[task]; whole.Tasks[task].Paused && !held.Paused {
			times[task].From = held.Resume
		}
	}
	return times
}
