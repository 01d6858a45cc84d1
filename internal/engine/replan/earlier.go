package replan

import (
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// earlier is the last plan, seen from the project as it is now.
type earlier struct {
	*Published
	model *project.Model
	// index gives each of today's tasks its index in the last plan, or absent if
	// it was new or blocked.
	index []int
	// starts gives each of today's tasks the period where it was, or schedule.Blocked.
	starts       []int32
	onlyProgress bool
}

const absent = -1

// recall returns nil if the state holds no plan.
func recall(before State, document *project.Document) *earlier {
	if before.Last == nil {
		return nil
	}
	model := document.Model()
	e := &earlier{
		Published: before.Last, model: before.Document.Model(), onlyProgress: project.OnlyProgress(before.Document, document),
		index: slices.Repeat([]int{absent}, len(model.Tasks)), starts: slices.Repeat([]int32{problem.Blocked}, len(model.Tasks)),
	}
	shift := renumbering(e.model, model)
	for task := range model.Tasks {
		if was, found := e.model.TaskIndex(model.Tasks[task].ID); found && e.Starts[was] != problem.Blocked {
			e.index[task], e.starts[task] = was, max(0, e.Starts[was]+shift)
		}
	}
	return e
}

// renumbering is how far a new calendar has shifted the numbers of the days that
// are left: today is the same date, but a different number of days lie before it.
func renumbering(before, after *project.Model) int32 {
	if before.Calendar == nil || after.Calendar == nil || before.Calendar.Date(before.Now) != after.Calendar.Date(after.Now) {
		return 0
	}
	return int32(after.Now - before.Now)
}

// stillRight returns the last schedule if the events only reported progress, and
// that progress agrees with every start and finish.
func (e *earlier) stillRight(p *problem.Problem, decoder *sgs.Decoder) (problem.Solution, bool) {
	if !e.onlyProgress {
		return problem.Solution{}, false
	}
	// The tasks are the same, and so are their indexes.
	for task, start := range e.Starts {
		if start != problem.Blocked && p.Finish(int32(task), start) != e.finish(task) {
			return problem.Solution{}, false
		}
	}
	score, feasible := decoder.Evaluate(e.Starts)
	return problem.Solution{Starts: e.Starts, Score: score}, feasible
}

// move reports whether a task starts in another period, or on another date, than it did.
func (e *earlier) move(task int, now plan.Task) (plan.Move, bool) {
	was := e.index[task]
	if was == absent {
		return plan.Move{}, false
	}
	move := plan.Move{From: int(e.Starts[was]), To: now.Start, ToDate: now.StartDate}
	if e.model.Calendar != nil {
		move.FromDate, _ = e.model.Dates(was, move.From, int(e.finish(was)))
	}
	return move, move.From != move.To || move.FromDate != move.ToDate
}

func (e *earlier) finish(task int) int32 { return e.Starts[task] + e.Lengths[task] }
