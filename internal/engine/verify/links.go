package verify

import (
	"errors"
	"fmt"

	"evenkeel/internal/format/project"
)

// checkLinks holds a free task to its links and those of its summaries, and counts what a pinned one misses.
func (v *Verifier) checkLinks(i int, report *Report) error {
	task, role, own := &v.model.Tasks[i], &v.roles[i], v.spans[i]
	switch {
	case role.pinned:
		for holder := range v.model.Lineage(i) {
			for _, link := range v.model.Node(holder).After {
				if under := v.under[link.Task]; under.planned && !under.blocked {
					report.Missed += int64(v.shortfall(link, task, own))
				}
			}
		}
		return nil
	case role.fixed:
		return nil
	case own.start == blocked:
		for mode := range v.open.Tasks[i].EachMode() {
			if err := v.checkCause(mode); err != nil {
				return err
			}
		}
		return nil
	}
	for _, link := range task.After {
		if under, name := v.under[link.Task], v.model.Node(link.Task).ID; under.blocked {
			return fmt.Errorf("is planned behind blocked task %q", name)
		} else if !under.planned {
			continue
		} else if short := v.shortfall(link, task, own); short > 0 {
			return fmt.Errorf("breaks its %s link after %q by %d", link.Type, name, short)
		}
	}
	if inherited := v.limitOf(task.Parent); inherited.blocked || own.start < inherited.start {
		return errors.New("breaks a link of a summary above it")
	}
	return nil
}

func (v *Verifier) limitOf(summary int) limit {
	if summary == project.Unset {
		return limit{}
	}
	if !v.limits[summary].known {
		own := v.model.Node(summary)
		l := v.limitOf(own.Parent)
		for _, link := range own.After {
			under := v.under[link.Task]
			if l.blocked = l.blocked || under.blocked; under.planned && !under.blocked {
				l.start = max(l.start, v.required(link))
			}
		}
		l.known = true
		v.limits[summary] = l
	}
	return v.limits[summary]
}

// required is the earliest that a link lets its end of the successor be.
func (v *Verifier) required(link project.Link) int {
	before := v.whole(link.Task)
	from := before.start
	if link.Type.FromFinish() {
		from = before.finish
	}
	if link.Calendar == nil || link.Lag > 0 {
		return finishOf(link.Calendar, from, link.Lag)
	}
	// It is the end of the last working period before those that the lead gives.
	if last := startOf(link.Calendar, from, 1-link.Lag); worked(link.Calendar, last, from, never) == 1-link.Lag {
		return last + 1
	}
	return 0
}

// shortfall is the number of periods by which a task comes too early for a link.
func (v *Verifier) shortfall(link project.Link, task *project.Task, own span) int {
	required := v.required(link)
	switch {
	case !link.Type.ToFinish():
		return max(0, required-own.start)
	case required <= own.finish, v.model.Timed() && task.Duration > 0 && worked(task.Working, own.finish, required, 1) == 0:
		return 0
	}
	return required - own.finish
}

// checkCause refuses to leave out a task that would fit once all windows have passed.
func (v *Verifier) checkCause(task *project.Task) error {
	for _, demand := range task.Demands {
		if demand.Amount > v.model.Resources[demand.Resource].Capacity {
			return nil
		}
	}
	for _, link := range task.After {
		if v.under[link.Task].blocked || !link.Calendar.Endless() {
			return nil
		}
	}
	if inherited := v.limitOf(task.Parent); inherited.blocked || inherited.start == never || task.AtWork && !task.Working.Endless() {
		return nil
	}
	return errors.New("is blocked without cause")
}
