package replan

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// earlier is the last plan, seen from the project as it is now.
type earlier struct {
	*Published
	model *project.Model
	// index gives each of today's tasks its index in the last plan, or absent if
	// it was new or blocked.
	index []int
	// times gives each of today's tasks where it was on today's clock, or problem.Blocked.
	times []int32
	// modes gives each of today's tasks the mode that it had. It is nil if none had one.
	modes []string
	// changes are those of the document, if it can be compared with the last one.
	changes  project.Changes
	compared bool
}

const absent = -1

// recall returns nil if the state holds no plan.
func recall(before State, document *project.Document) *earlier {
	if before.Last == nil {
		return nil
	}
	model := document.Model()
	e := &earlier{
		Published: before.Last, model: before.Document.Model().InModes(before.Last.mode),
		index: slices.Repeat([]int{absent}, len(model.Tasks)), times: slices.Repeat([]int32{problem.Blocked}, len(model.Tasks)),
	}
	e.changes, e.compared = project.Compare(before.Document, document)
	if e.Modes != nil {
		e.modes = make([]string, len(model.Tasks))
	}
	renumber := renumbering(e.model, model)
	for task := range model.Tasks {
		if was, found := e.model.TaskIndex(model.Tasks[task].ID); found && e.Starts[was] != problem.Blocked {
			e.index[task], e.times[task] = was, int32(min(max(0, renumber(int(e.Starts[was]))), project.MaxHorizon))
			if e.modes != nil {
				e.modes[task] = e.Modes[was]
			}
		}
	}
	return e
}

// renumbering carries a period over to a new calendar. Where both count days and today is
// the same date, the days that are left keep their order and only get other numbers.
func renumbering(before, after *project.Model) func(int) int {
	shift := 0
	switch {
	case before.Calendar == nil || after.Calendar == nil:
	case before.Timed() || after.Timed():
		return func(period int) int { return after.Calendar.PeriodAt(before.Calendar.Time(period)) }
	case before.Calendar.Date(before.Now) == after.Calendar.Date(after.Now):
		shift = after.Now - before.Now
	}
	return func(period int) int { return period + shift }
}

// modeOf is the mode that one of today's tasks had, or "".
func (e *earlier) modeOf(task int) string {
	if e == nil || e.modes == nil {
		return ""
	}
	return e.modes[task]
}

// compile returns a problem in whose ticks every earlier start is still possible.
func (e *earlier) compile(model *project.Model) *problem.Problem {
	if e == nil {
		return problem.Compile(model)
	}
	return problem.CompileNear(model, e.times)
}

// in returns the earlier starts in a problem's ticks, for its junctions too, and the earlier modes.
func (e *earlier) in(p *problem.Problem) problem.Solution {
	starts := slices.Repeat([]int32{problem.Blocked}, len(p.Tasks))
	for task, start := range e.times {
		if start != problem.Blocked {
			starts[task] = min(p.Tick(int(start)), project.MaxHorizon)
		}
	}
	return problem.Solution{Starts: starts, Modes: p.ModesNamed(func(task int32) string { return e.modeOf(int(task)) })}
}

// lengths gives the ticks that each chooser took, if it had a mode. A milestone counts as one.
func (e *earlier) lengths(p *problem.Problem) []int32 {
	lengths := make([]int32, len(p.Modes))
	for _, task := range p.Choosers {
		if start := max(int(e.times[task]), p.Model.Now); e.modeOf(int(task)) != "" && e.index[task] != absent {
			lengths[task] = max(1, p.Tick(start+int(e.Lengths[e.index[task]]))-p.Tick(start))
		}
	}
	return lengths
}

// score takes the earlier starts and modes as they are, and reports whether they keep every rule.
func (e *earlier) score(p *problem.Problem, decoder *sgs.Decoder) (problem.Solution, bool) {
	modes := problem.Completed(e.in(p).Modes, p.Modes)
	return decoder.Score(problem.Solution{Starts: p.In(modes).StartsAt(e.times), Modes: modes, Instants: e.times})
}

// stillRight returns the last schedule if the events only reported progress, and
// that progress agrees with every start and finish.
func (e *earlier) stillRight(p *problem.Problem, decoder *sgs.Decoder) (problem.Solution, bool) {
	if !e.compared || !e.changes.None() {
		return problem.Solution{}, false
	}
	// The tasks are the same, and so are their indexes.
	kept, feasible := e.score(p, decoder)
	if !feasible {
		return problem.Solution{}, false
	}
	for task, span := range onClock(e.model, p, kept) {
		if span != e.span(task) || e.index[task] != absent && p.ModeID(kept.Modes, int32(task)) != e.mode(task) {
			return problem.Solution{}, false
		}
	}
	return kept, true
}

// move reports whether a task starts in another period, on another date or in another mode than it did.
// One that is paused in both plans is judged by where it resumes.
func (e *earlier) move(task int, now plan.Task) (plan.Move, bool) {
	if e.index[task] == absent {
		return plan.Move{}, false
	}
	was := dated(e.model, e.index[task], e.span(e.index[task]))
	move := plan.Move{From: was.Start, To: now.Start, FromDate: was.StartDate, ToDate: now.StartDate, FromAt: was.StartAt, ToAt: now.StartAt}
	if was.Resume != nil && now.Resume != nil {
		move = plan.Move{From: *was.Resume, To: *now.Resume, FromDate: was.ResumeDate, ToDate: now.ResumeDate, FromAt: was.ResumeAt, ToAt: now.ResumeAt}
	}
	if mode := e.mode(e.index[task]); mode != "" && now.Mode != "" && mode != now.Mode {
		move.FromMode, move.ToMode = mode, now.Mode
	}
	return move, move.ToMode != "" || move.From != move.To || was.StartDate != now.StartDate
}

func (e *earlier) span(task int) worktime.Span {
	return worktime.Span{From: int(e.Starts[task]), To: int(e.Starts[task] + e.Lengths[task])}
}
