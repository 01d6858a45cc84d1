package project

import "slices"

func (r *resolver) tasks() error {
	tasks, old := r.document.tasks, r.before.tasks
	reusable := r.sameCalendar() && r.document.resources.sameIDs(r.before.resources)
	newIndex := renumbering(old, tasks)
	r.model.Tasks = make([]Task, len(tasks))
	at := 0 // walks old in step with tasks
	for i, row := range tasks {
		for newIndex != nil && at < len(old) && newIndex[at] < i {
			at++
		}
		var earlier *taskSpec
		if newIndex == nil {
			at, earlier = i, old[i].value
		} else if at < len(old) && newIndex[at] == i {
			earlier = old[at].value
		}
		task := &r.model.Tasks[i]
		if reusable && earlier == row.value {
			*task = r.before.model.Tasks[at]
			task.After = renumbered(task.After, newIndex)
			continue
		}
		if err := r.task(task, row.id, row.value); err != nil {
			return err
		}
		if earlier == nil || !slices.Equal(earlier.after, row.value.after) {
			r.relinked = append(r.relinked, i)
		}
	}
	return nil
}

// renumbering maps indexes of old to those of tasks, with -1 for a removed task.
// It is nil when no task came or went.
func renumbering(old, tasks table[*taskSpec]) []int {
	if old.sameIDs(tasks) {
		return nil
	}
	newIndex, at := make([]int, len(old)), 0
	for i, row := range old {
		for at < len(tasks) && tasks[at].id < row.id {
			at++
		}
		if newIndex[i] = -1; at < len(tasks) && tasks[at].id == row.id {
			newIndex[i] = at
		}
	}
	return newIndex
}

func renumbered(links []Link, newIndex []int) []Link {
	if newIndex == nil || !slices.ContainsFunc(links, func(link Link) bool { return newIndex[link.Task] != link.Task }) {
		return links
	}
	links = slices.Clone(links)
	for i := range links {
		links[i].Task = newIndex[links[i].Task]
	}
	return links
}

func (r *resolver) task(task *Task, id string, spec *taskSpec) error {
	*task = Task{ID: id, Name: spec.name, Meta: spec.meta, Duration: spec.duration, Weight: weightOrOne(spec.weight)}
	if err := r.demands(task, spec); err != nil {
		return err
	}
	if err := r.links(task, spec); err != nil {
		return err
	}
	if err := r.times(task, spec); err != nil {
		return Faultf(Invalid, "tasks.%s.%s", label(id), err)
	}
	return nil
}

func (r *resolver) demands(task *Task, spec *taskSpec) error {
	for _, demand := range spec.demand {
		resource, found := r.document.resources.find(demand.id)
		if !found {
			advice := hint(demand.id, r.document.resources.ids())
			if r.before.resources.has(demand.id) {
				advice = "; remove its demands in the patch that removes it"
			}
			return Faultf(UnknownReference, "tasks.%s.demand.%s: there is no resource %s%s",
				label(task.ID), label(demand.id), Quote(demand.id), advice)
		}
		if demand.value > 0 && task.Duration > 0 {
			if task.Demands == nil {
				task.Demands = make([]Demand, 0, len(spec.demand))
			}
			task.Demands = append(task.Demands, Demand{resource, demand.value})
		}
	}
	return nil
}

func (r *resolver) links(task *Task, spec *taskSpec) error {
	task.After = slices.Grow(task.After, len(spec.after))
	for i, link := range spec.after {
		predecessor, found := r.document.tasks.find(link.task)
		if !found {
			others := func(yield func(string) bool) {
				r.document.tasks.ids()(func(id string) bool { return id == task.ID || yield(id) })
			}
			return Faultf(UnknownReference, "%s: there is no task %s%s", linkPlace{task.ID, i}, Quote(link.task), hint(link.task, others))
		}
		task.After = append(task.After, Link{predecessor, link.kind, int(link.lag)})
	}
	return nil
}

func (r *resolver) times(task *Task, spec *taskSpec) (err error) {
	start, finish := startOfDay, endOfDay
	if task.Duration == 0 { // a milestone is one instant
		if len(task.After) > 0 {
			start = endOfDay
		}
		finish = start
	}
	for _, field := range [...]struct {
		name   string
		stated moment
		at     edge
		actual bool
		period *int
	}{
		{"release", spec.release, start, false, &task.Release},
		{"due", spec.due, endOfDay, false, &task.Due},
		{"deadline", spec.deadline, endOfDay, false, &task.Deadline},
		{"pinned", spec.pinned, start, false, &task.Pinned},
		{"actual_start", spec.actualStart, start, true, &task.ActualStart},
		{"actual_finish", spec.actualFinish, finish, true, &task.ActualFinish},
	} {
		if *field.period, err = r.period(field.stated, field.at); err != nil {
			return within(field.name, err)
		}
		if field.actual && field.stated.kind == asDate && day(field.stated.value) < r.model.Calendar.start {
			return Faultf(Invalid, "%s: %s is before calendar.start, %s", field.name, field.stated, r.model.Calendar.start)
		}
	}
	if task.ActualFinish != Unset && task.ActualFinish < task.ActualStart {
		return Faultf(Invalid, "actual_finish: %s is before actual_start, %s", spec.actualFinish, spec.actualStart)
	}
	return nil
}
