package simulate

import (
	"math"
	"slices"

	"evenkeel/internal/format/project"
)

// progress starts the work that is ready and has room, and moves now on to the
// next finish. Each such change so brings the project nearer its end.
func (c *change) progress() {
	used, finishes := make([]project.Amount, len(c.Resources)), map[*project.Task]int{}
	run := func(task *project.Task, start int) {
		finishes[task] = max(start+task.Duration, c.Now+1)
		for _, demand := range task.Demands {
			used[demand.Resource] += demand.Amount
		}
	}
	for i := range c.Tasks {
		if task := &c.Tasks[i]; started(task) && !finished(task) {
			run(task, task.ActualStart)
		}
	}
	next := math.MaxInt
	for i := range c.Tasks {
		task := &c.Tasks[i]
		if started(task) || !c.ready(task) {
			continue
		}
		// Something must start even if nothing fits, or the project would never end.
		if from := max(task.Release, task.Pinned); from > c.Now {
			next = min(next, from)
		} else if len(finishes) == 0 || c.fits(task, used) {
			c.patch.task(task.ID)["actual_start"] = c.startOf(task, c.Now)
			if task.Duration > 0 {
				run(task, c.Now)
			}
		}
	}
	for _, finish := range finishes {
		next = min(next, finish)
	}
	for task, finish := range finishes {
		if finish == next {
			c.patch.task(task.ID)["actual_finish"] = c.end(finish)
		}
	}
	if next != math.MaxInt {
		c.patch["now"] = c.start(next)
	}
}

// ready takes no notice of lags: crews are not that exact.
func (c *change) ready(task *project.Task) bool {
	return !slices.ContainsFunc(task.After, func(link project.Link) bool {
		before := &c.Tasks[link.Task]
		return !started(before) || link.Type.FromFinish() && !finished(before)
	})
}

func (c *change) fits(task *project.Task, used []project.Amount) bool {
	return !slices.ContainsFunc(task.Demands, func(d project.Demand) bool {
		return used[d.Resource]+d.Amount > c.Resources[d.Resource].Capacity
	})
}
