package simulate

import "evenkeel/internal/format/project"

// addLeave keeps the leave that is past, as it tells how far running tasks have come.
func (c *change) addLeave() {
	if len(c.Resources) == 0 {
		return
	}
	resource, from := &c.Resources[c.rng.IntN(len(c.Resources))], c.after(c.Now, c.rng.IntN(outageNotice+1)*c.day())
	leave := []any{object{"from": c.start(from), "to": c.end(c.after(from, (1+c.rng.IntN(outageLength))*c.day()))}}
	for _, span := range resource.Leave {
		leave = append(leave, object{"from": c.start(span.From), "to": c.end(span.To)})
	}
	c.patch.at("resources", resource.ID)["leave"] = leave
}

func isRunning(t *project.Task) bool { return t.Started() && !t.Finished() && !t.Paused }

// left is the work that a running task has still to do, and at least 1.
func (c *change) left(task *project.Task) int {
	return max(1, task.Working.Count(max(c.Now, task.Resume), c.finish(task)))
}

func (c *change) remaining() {
	if task := c.pick(isRunning); task != nil {
		c.patch.at("tasks")[task.ID] = object{"remaining": c.length(c.nudgeWork(c.left(task))), "resume": c.start(c.Now)}
	}
}

func (c *change) pause() {
	if task := c.pick(isRunning); task != nil {
		c.patch.at("tasks")[task.ID] = object{"remaining": c.length(c.left(task)), "paused": true}
	}
}

func (c *change) regroup() {
	if task := c.open(isWork); task != nil && len(c.Summaries) > 0 {
		c.patch.task(task.ID)["parent"] = c.Summaries[c.rng.IntN(len(c.Summaries))].ID
	}
}
