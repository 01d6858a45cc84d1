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
	Overspent int64 // in thousandths, over all budgets
	Missed    int64 // periods missed on deadlines and on links into pinned tasks
	Makespan  int64 // in periods
	Tardiness int64 // in thousandths
	Imbalance int64 // in millionths
}

// Verifier checks schedules of one project. It is not safe for concurrent use.
type Verifier struct {
	// model has each task in the mode of the schedule at hand, and open has the choices.
	model, open *project.Model
	spent       []project.Amount
	roles       []role
	// These are by node, for the schedule checked last.
	spans []span
	// under says what lies under a summary. It spans the tasks that are not blocked.
	under []members
	// limits are what a summary's links, and those above it, ask of the tasks under it.
	limits []limit
	usage  *usage
}

// span runs from the start that the search chose, which for a paused task is where it resumes.
type span struct{ start, finish int }

type members struct{ planned, blocked, unfinished bool }

type limit struct {
	known, blocked bool
	start          int
}

// role is what facts and pins decide about a task.
type role struct {
	span
	fixed, pinned, finished bool
	// idleUntil is when a running task that has been put down from now on goes on.
	idleUntil int
}

// New prepares to check schedules of a model, whose started tasks must have been given their modes.
func New(model *project.Model) *Verifier {
	n, open := model.Nodes(), model
	model = open.InModes(func(int) string { return "" })
	v := &Verifier{model: model, open: open, spent: make([]project.Amount, len(model.Budgets)), roles: make([]role, len(model.Tasks)), spans: make([]span, n), under: make([]members, n), limits: make([]limit, n), usage: newUsage(model)}
	for i := range model.Tasks {
		v.roles[i] = roleOf(&model.Tasks[i], model.Now)
	}
	return v
}

// SetMode gives a task its mode for the schedules that follow. It is "" for one that has none.
func (v *Verifier) SetMode(task int, id string) error {
	if v.model.Tasks[task].Mode == id {
		return nil
	}
	open := &v.open.Tasks[task]
	mode, found := open.ModeIndex(id)
	if !found {
		return fmt.Errorf("task %q cannot take the mode %q", open.ID, id)
	}
	v.model.Tasks[task] = open.Modes[mode]
	v.roles[task] = roleOf(&open.Modes[mode], v.model.Now)
	return nil
}

func roleOf(task *project.Task, now int) role {
	start := task.ActualStart
	switch {
	case task.ActualFinish != project.Unset:
		if start == project.Unset {
			start = startOf(task.Working, task.ActualFinish, task.Duration)
		}
		return role{span: span{start, task.ActualFinish}, fixed: true, finished: true}
	case start != project.Unset && task.Duration == 0:
		return role{span: span{start, start}, fixed: true, finished: true}
	case task.Paused:
		return role{}
	case start != project.Unset:
		return role{span: span{start, runsUntil(task, now)}, fixed: true, idleUntil: task.Resume}
	case task.Pinned != project.Unset:
		if start = max(task.Pinned, now); task.AtWork {
			start = firstOf(task.Working, start)
		}
		return role{span: span{start, finishOf(task.Working, start, task.Duration)}, fixed: true, pinned: true}
	}
	return role{}
}

func runsUntil(task *project.Task, now int) int {
	from, work, resume := task.ActualStart, task.Duration, task.Resume
	if resume == project.Unset {
		resume = now
	}
	switch {
	case task.Remaining != project.Unset:
		from, work = max(from, resume), task.Remaining
	case resume > now:
		from, work = max(from, resume), work-worked(task.Working, from, now, work)
	}
	return max(finishOf(task.Working, from, work), finishOf(task.Working, max(now, resume), 1))
}

// Schedule checks one start for each task of the model, -1 for a blocked one,
// and works out its objectives from scratch. The error names the broken rule.
func (v *Verifier) Schedule(starts []int32) (Report, error) {
	var report Report
	if len(starts) != len(v.roles) {
		return report, fmt.Errorf("%d starts for %d tasks", len(starts), len(v.roles))
	}
	clear(v.under)
	clear(v.limits)
	for i, start := range starts {
		if err := v.place(i, int(start)); err != nil {
			return report, fmt.Errorf("task %q %w", v.model.Tasks[i].ID, err)
		}
		v.summarise(i)
	}
	for i := range starts {
		if err := v.checkLinks(i, &report); err != nil {
			return report, fmt.Errorf("task %q %w", v.model.Tasks[i].ID, err)
		}
	}
	for node, under := range v.under {
		v.account(node, under, &report)
	}
	clear(v.spent)
	for i, start := range starts {
		for _, spending := range v.model.Tasks[i].Spends {
			if start != blocked {
				v.spent[spending.Budget] += spending.Amount
			}
		}
	}
	for i, budget := range v.model.Budgets {
		report.Overspent += int64(max(0, v.spent[i]-budget.Total))
	}
	var err error
	report.Imbalance, err = v.usage.imbalance(v.spans[:len(starts)], v.roles, int(report.Makespan))
	return report, err
}

func (v *Verifier) place(i, start int) error {
	task, role := &v.model.Tasks[i], &v.roles[i]
	work, release := task.Duration, v.model.Now
	if task.Paused {
		work, release = task.Remaining, max(release, task.ActualStart, task.Resume)
	}
	for holder := range v.model.Lineage(i) {
		release = max(release, v.model.Node(holder).Release)
	}
	switch {
	case role.fixed && start != role.start:
		return fmt.Errorf("starts at %d but is fixed at %d", start, role.start)
	case role.fixed:
		v.spans[i] = role.span
	case start == blocked:
		v.spans[i] = span{blocked, blocked}
	case start < release:
		return fmt.Errorf("starts at %d, before now or its release", start)
	case task.AtWork && firstOf(task.Working, start) != start:
		return fmt.Errorf("starts at %d, outside its working time", start)
	default:
		if v.spans[i] = (span{start, finishOf(task.Working, start, work)}); v.spans[i].finish == never {
			return errors.New("runs out of working time")
		}
	}
	return nil
}

// whole is a node's span from its first start.
func (v *Verifier) whole(node int) span {
	if task := v.model.Node(node); task.Paused && v.spans[node].start != blocked {
		return span{task.ActualStart, v.spans[node].finish}
	}
	return v.spans[node]
}

// summarise counts a task in with itself and with the summaries above it.
func (v *Verifier) summarise(task int) {
	own := v.whole(task)
	for node := range v.model.Lineage(task) {
		under := &v.under[node]
		switch {
		case own.start == blocked:
			under.blocked = true
			continue
		case node == task:
		case under.planned:
			v.spans[node] = span{min(v.spans[node].start, own.start), max(v.spans[node].finish, own.finish)}
		default:
			v.spans[node] = own
		}
		under.planned, under.unfinished = true, under.unfinished || !v.roles[task].finished
	}
}

// account adds a task or summary to the report.
func (v *Verifier) account(node int, under members, report *Report) {
	own, finish := v.model.Node(node), v.spans[node].finish
	if under.blocked && node < len(v.roles) {
		report.Blocked++
	}
	if under.blocked || !under.planned {
		return
	}
	report.Makespan = max(report.Makespan, int64(finish))
	if own.Due != project.Unset {
		report.Tardiness += int64(own.Weight) * int64(max(0, finish-own.Due))
	}
	if own.Deadline != project.Unset && under.unfinished {
		report.Missed += int64(max(0, finish-own.Deadline))
	}
}
