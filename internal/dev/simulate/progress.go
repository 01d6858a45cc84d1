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
	run := func(task *project.Task, finish int) {
		finishes[task] = finish
		for _, demand := range task.Demands {
			used[demand.Resource] += demand.Amount
		}
	}
	for i := range c.Tasks {
		if task := &c.Tasks[i]; isRunning(task) {
			run(task, c.finish(task))
		}
	}
	next, ready := math.MaxInt, c.readiness()
	for i := range c.Tasks {
		task := &c.Tasks[i]
		if !task.Paused && (task.Started() || !ready(i)) {
			continue
		}
		// Something must start even if nothing fits, or the project would never end.
		switch from := c.earliest(i); {
		case from > c.Now:
			next = min(next, from)
		case len(finishes) > 0 && !c.fits(task, used):
		case task.Paused:
			c.patch.at("tasks")[task.ID] = object{"paused": nil, "resume": c.start(c.Now)}
			run(task, finishOf(task.Working, c.Now, task.Remaining))
		default:
			if c.patch.task(task.ID)["actual_start"] = c.startOf(task, c.Now); task.Duration > 0 {
				run(task, finishOf(task.Working, c.Now, task.Duration))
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

// finish is when a running task is expected to end.
func (c *change) finish(task *project.Task) int {
	start, work := task.ActualStart, task.Duration
	if task.Remaining != project.Unset {
		start, work = max(start, task.Resume), task.Remaining
	}
	return max(finishOf(task.Working, start, work), finishOf(task.Working, c.Now, 1))
}

// earliest is when a task may begin or resume, its links aside.
func (c *change) earliest(task int) int {
	t := &c.Tasks[task]
	from := max(c.Now, t.Pinned, t.Resume)
	for node := range c.Lineage(task) {
		from = max(from, c.Node(node).Release)
	}
	if !t.AtWork {
		return from
	}
	return finishOf(t.Working, from, 1) - 1
}

// readiness tells whether a task's links, and its summaries', let it start. It takes no notice of lags: crews are not that exact.
func (c *change) readiness() func(task int) bool {
	begun, open := make([]bool, c.Nodes()), make([]bool, c.Nodes())
	for task := range c.Tasks {
		for node := range c.Lineage(task) {
			begun[node], open[node] = begun[node] || c.Tasks[task].Started(), open[node] || !c.Tasks[task].Finished()
		}
	}
	holds := func(link project.Link) bool { return open[link.Task] && (!begun[link.Task] || link.Type.FromFinish()) }
	return func(task int) bool {
		for node := range c.Lineage(task) {
			if slices.ContainsFunc(c.Node(node).After, holds) {
				return false
			}
		}
		return true
	}
}

func (c *change) fits(task *project.Task, used []project.Amount) bool {
	return !slices.ContainsFunc(task.Demands, func(d project.Demand) bool {
		return used[d.Resource]+d.Amount > c.Resources[d.Resource].Capacity
	})
}
