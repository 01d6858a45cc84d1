package view

import (
	"slices"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Blocked is the status of a task that has no place in the plan.
const Blocked plan.Status = "blocked"

// Task is one row of the Gantt chart. A summary has no place: the page spans its tasks, in any plan.
type Task struct {
	ID            string      `json:"id"`
	Name          string      `json:"name,omitempty"`
	Status        plan.Status `json:"status"`
	Summary       bool        `json:"summary,omitempty"`
	Effort        bool        `json:"effort,omitempty"` // level of effort
	Parent        int         `json:"parent"`           // or -1
	Subproject    string      `json:"subproject,omitempty"`
	Modes         []Mode      `json:"modes"` // the planned one first
	Remaining     *int        `json:"remaining,omitempty"`
	Resume        *int        `json:"resume,omitempty"` // when work goes on, if it is idle now
	Reason        string      `json:"reason,omitempty"` // why it is blocked
	Start         int         `json:"start"`
	Length        int         `json:"length"`            // as planned, so with any overrun
	EndsDay       bool        `json:"endsDay,omitempty"` // as a milestone, it is dated the day before its period
	Slack         int         `json:"slack,omitempty"`
	Float         *int        `json:"float,omitempty"`
	Critical      bool        `json:"critical,omitempty"`
	WaitsFor      *plan.Wait  `json:"waitsFor,omitempty"`
	MovedFrom     *int        `json:"movedFrom,omitempty"`
	MovedTo       int         `json:"movedTo,omitempty"`
	MovedFromDate string      `json:"movedFromDate,omitempty"` // by the calendar of that plan
	MovedFromMode string      `json:"movedFromMode,omitempty"`
	Due           *Target     `json:"due,omitempty"`
	Deadline      *Target     `json:"deadline,omitempty"`
	After         []Link      `json:"after,omitempty"`
}

// Target is a time to finish by. It carries its date, as it may lie beyond the months.
type Target struct {
	Period int    `json:"period"`
	Date   string `json:"date,omitempty"`
}

// Link names a predecessor by its index.
type Link struct {
	Task int    `json:"task"`
	Type string `json:"type"`
	Lag  int    `json:"lag,omitempty"`
}

func newTask(model *project.Model, index int, p *plan.Plan) Task {
	source := model.Node(index)
	task := Task{
		ID: source.ID, Name: source.Name, Summary: index >= len(model.Tasks) && !source.LevelOfEffort, Effort: source.LevelOfEffort, Parent: source.Parent, Subproject: source.Subproject,
		Due: target(model, source.Due), Deadline: target(model, source.Deadline),
	}
	for _, link := range slices.Concat(source.After, source.Follows) {
		task.After = append(task.After, Link{Task: link.Task, Type: link.Type.String(), Lag: link.Lag})
	}
	if task.Summary {
		return task
	}
	placed, ok := p.Tasks[source.ID]
	if !ok {
		task.Status, task.Reason, task.Length = Blocked, p.Blocked[source.ID], source.Duration
		return task
	}
	task.Status, task.Start, task.Length = placed.Status, placed.Start, placed.Finish-placed.Start
	task.Slack, task.Float, task.Critical, task.WaitsFor = placed.Slack, placed.Float, placed.Critical, placed.WaitsFor
	task.EndsDay, task.Resume = endsDay(model, index), placed.Resume
	if placed.Status == plan.Running && source.Resume > p.Now {
		task.Resume = &source.Resume
	}
	if source.Remaining != project.Unset {
		task.Remaining = &source.Remaining
	}
	if move, ok := p.Moved[source.ID]; ok {
		task.MovedFrom, task.MovedTo, task.MovedFromDate, task.MovedFromMode = &move.From, move.To, move.FromDate, move.FromMode
	}
	return task
}

// endsDay asks the model how it dates a milestone, so the rule stays in one place.
func endsDay(model *project.Model, index int) bool {
	if model.Calendar == nil || model.Timed() || index >= len(model.Tasks) {
		return false
	}
	date, _ := model.Dates(index, 1, 1)
	return date == model.Calendar.Date(0)
}

func target(model *project.Model, period int) *Target {
	if period == project.Unset {
		return nil
	}
	if model.Calendar == nil || period == 0 {
		return &Target{Period: period}
	}
	return &Target{Period: period, Date: model.Calendar.Date(period - 1)}
}
