package project

import "evenkeel/internal/format/worktime"

// progress fits the facts and pins of each task to its working time, which needs the effective now.
func (r *resolver) progress() error {
	for i := 0; i < len(r.model.Tasks) && r.model.Extended; i++ {
		task := &r.model.Tasks[i]
		for mode := range task.EachMode() {
			if !r.fit(mode, r.document.tasks[i].value) {
				return Faultf(Invalid, "%s: has started or is pinned, but the project's calendar has no time left for it", r.model.Field(i))
			}
		}
		if modes := task.Modes; modes != nil {
			*task = modes[0]
			task.Modes = modes
		}
	}
	return nil
}

func (r *resolver) fit(task *Task, spec *taskSpec) bool {
	if !holds(task, r.model.Now) {
		if task.Working = r.named[projectCalendar].working; !holds(task, r.model.Now) {
			return false
		}
	}
	if !r.model.Timed() {
		return true
	}
	start, finish := actualEdges(task)
	if spec.actualStart.kind == asDate {
		task.ActualStart = workedEdge(task.Working, task.ActualStart, start)
	}
	if spec.actualFinish.kind == asDate {
		task.ActualFinish = workedEdge(task.Working, task.ActualFinish, finish)
	}
	if task.ActualFinish != Unset {
		task.ActualFinish = max(task.ActualFinish, task.ActualStart)
	}
	return true
}

// holds reports whether a running or pinned task's working time has room for it. Others may be blocked instead.
func holds(task *Task, now int) bool {
	from, work := max(now, task.Pinned), task.Duration
	switch {
	case task.Working.Endless() || task.Finished() || task.Paused || !task.AtWork || !task.Started() && task.Pinned == Unset:
		return true
	case task.Remaining != Unset:
		from, work = max(now, task.Resume, task.ActualStart), task.Remaining
		if task.Resume != Unset && task.Resume < now {
			work -= task.Working.Count(max(task.Resume, task.ActualStart), from)
		}
	case task.Started():
		from, work = max(now, task.Resume, task.ActualStart), work-task.Working.Count(min(task.ActualStart, now), now)
	}
	return task.Working.Finish(from, max(work, 1)) < worktime.Never
}

// workedEdge moves a day's start or end to that of its working time, if it has any.
func workedEdge(working *worktime.Set, midnight int, at edge) int {
	if at == endOfDay && working.Count(max(0, midnight-worktime.Day), midnight) > 0 {
		return working.Reach(working.Before(midnight))
	}
	if first := working.First(midnight); at == startOfDay && first < midnight+worktime.Day {
		return first
	}
	return midnight
}
