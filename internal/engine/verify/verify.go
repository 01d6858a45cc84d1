// Package verify checks schedules against the rules before they are published.
// It reads only the project's model and shares no code with the search, so that
// one mistake cannot sit in both.
package verify

import (
	"errors"
	"fmt"

	"evenkeel/internal/format/project"
)

// blocked is the start of a task that is not planned.
const blocked = -1

// Report is what a valid schedule comes to.
type Report struct {
	Blocked   int   // tasks left out
	Missed    int64 // periods missed on deadlines and on links into pinned tasks
	Makespan  int64 // in periods
	Tardiness int64 // in thousandths
	Imbalance int64 // in millionths
}

// Verifier checks schedules of one project. It is not safe for concurrent use.
type Verifier struct {
	model *project.Model
	roles []role
	spans []span // of the schedule checked last
	usage *usage
}

type span struct{ start, finish int }

// role is what facts and pins decide about a task.
type role struct {
	span
	fixed, pinned, finished bool
}

// New prepares to check schedules of a model.
func New(model *project.Model) *Verifier {
	v := &Verifier{model: model, roles: make([]role, len(model.Tasks)), spans: make([]span, len(model.Tasks)), usage: newUsage(model)}
	for i := range model.Tasks {
		v.roles[i] = roleOf(&model.Tasks[i], model.Now)
	}
	return v
}

func roleOf(task *project.Task, now int) role {
	start := task.ActualStart
	switch {
	case task.ActualFinish != project.Unset:
		if start == project.Unset {
			start = max(0, task.ActualFinish-task.Duration)
		}
		return role{span: span{start, task.ActualFinish}, fixed: true, finished: true}
	case start != project.Unset && task.Duration == 0:
		return role{span: span{start, start}, fixed: true, finished: true}
	case start != project.Unset:
		return role{span: span{start, max(start+task.Duration, now+1)}, fixed: true}
	case task.Pinned != project.Unset:
		start = max(task.Pinned, now)
		return role{span: span{start, start + task.Duration}, fixed: true, pinned: true}
	}
	return role{}
}

// Schedule checks one start for each task of the model, -1 for a blocked one,
// and works out its objectives from scratch. The error names the broken rule.
func (v *Verifier) Schedule(starts []int32) (Report, error) {
	var report Report
	if len(starts) != len(v.spans) {
		return report, fmt.Errorf("%d starts for %d tasks", len(starts), len(v.spans))
	}
	for i, start := range starts {
		if err := v.place(i, int(start)); err != nil {
			return report, err
		}
	}
	for i := range starts {
		if err := v.account(i, &report); err != nil {
			return report, fmt.Errorf("task %q %w", v.model.Tasks[i].ID, err)
		}
	}
	var err error
	report.Imbalance, err = v.usage.imbalance(v.spans, v.roles, int(report.Makespan))
	return report, err
}

func (v *Verifier) place(i, start int) error {
	task, role := &v.model.Tasks[i], &v.roles[i]
	switch {
	case role.fixed && start != role.start:
		return fmt.Errorf("task %q starts at %d but is fixed at %d", task.ID, start, role.start)
	case role.fixed:
		v.spans[i] = role.span
	case start == blocked:
		v.spans[i] = span{blocked, blocked}
	case start < max(v.model.Now, task.Release):
		return fmt.Errorf("task %q starts at %d, before now or its release", task.ID, start)
	default:
		v.spans[i] = span{start, start + task.Duration}
	}
	return nil
}

// account checks a task's links and adds the task to the report.
func (v *Verifier) account(i int, report *Report) error {
	task, role, own := &v.model.Tasks[i], &v.roles[i], v.spans[i]
	if own.start == blocked {
		report.Blocked++
		return v.checkCause(task)
	}
	report.Makespan = max(report.Makespan, int64(own.finish))
	if task.Due != project.Unset {
		report.Tardiness += int64(task.Weight) * int64(max(0, own.finish-task.Due))
	}
	if task.Deadline != project.Unset && !role.finished {
		report.Missed += int64(max(0, own.finish-task.Deadline))
	}
	if role.fixed && !role.pinned {
		return nil
	}
	for _, link := range task.After {
		before := v.spans[link.Task]
		switch short := shortfall(before, link, own); {
		case before.start == blocked && !role.pinned:
			return fmt.Errorf("is planned behind blocked task %q", v.model.Tasks[link.Task].ID)
		case before.start == blocked || short <= 0:
		case role.pinned:
			report.Missed += int64(short)
		default:
			return fmt.Errorf("breaks its %s link after %q by %d", link.Type, v.model.Tasks[link.Task].ID, short)
		}
	}
	return nil
}

// shortfall is the number of periods by which a successor comes too early.
func shortfall(before span, link project.Link, after span) int {
	from, to := before.start, after.start
	if link.Type.FromFinish() {
		from = before.finish
	}
	if link.Type.ToFinish() {
		to = after.finish
	}
	return from + link.Lag - to
}

// checkCause refuses to leave out a task that would fit once all windows have passed.
func (v *Verifier) checkCause(task *project.Task) error {
	for _, demand := range task.Demands {
		if demand.Amount > v.model.Resources[demand.Resource].Capacity {
			return nil
		}
	}
	for _, link := range task.After {
		if v.spans[link.Task].start == blocked {
			return nil
		}
	}
	return errors.New("is blocked without cause")
}
