package project

var taskFields = []string{
	"duration", "demand", "after", "release", "due", "weight", "deadline", "pinned",
	"actual_start", "actual_finish", "name", "meta",
}

func (r *reader) tasks(old table[*taskSpec]) table[*taskSpec] {
	tasks, removed := readTable(r, old, MaxTasks, "tasks", func(id string, present *taskSpec) *taskSpec {
		task := r.task(id, present)
		if task.duration == Unset && r.fault == nil {
			r.missing("duration", adviceIfNew("task", id, old))
		}
		r.measure(id, task)
		return task
	})
	if r.fault != nil {
		return nil
	}
	r.settleNumberedLinks(tasks, old)
	if len(removed) > 0 {
		r.dropLinks(tasks, removed)
	}
	return tasks
}

func (r *reader) measure(id string, task *taskSpec) {
	r.scratch = task.appendRow(r.scratch[:0], id)
	task.bytes = len(r.scratch)
}

func (r *reader) task(id string, old *taskSpec) *taskSpec {
	task := taskSpec{terms: terms{duration: Unset, weight: Unset}}
	if old != nil {
		task = *old
	}
	for field := range r.members() {
		switch field {
		case "name":
			task.name = r.name()
		case "meta":
			task.meta = r.meta(task.meta)
		case "duration":
			if task.duration = Unset; !r.null() {
				task.duration = int(r.whole(0, MaxPeriod))
			}
		case "demand":
			task.demand = r.demand(task.demand)
		case "after":
			task.after = r.links(id)
		case "weight":
			task.weight = r.amount()
		case "release":
			task.release = r.moment()
		case "due":
			task.due = r.moment()
		case "deadline":
			task.deadline = r.moment()
		case "pinned":
			task.pinned = r.moment()
		case "actual_start":
			task.actualStart = r.moment()
		case "actual_finish":
			task.actualFinish = r.moment()
		default:
			r.unknownField(field, taskFields)
		}
	}
	return &task
}

func (r *reader) demand(old table[Amount]) table[Amount] {
	if r.null() {
		return nil
	}
	demand, _ := readTable(r, old, MaxResources, "resources", func(string, Amount) Amount { return r.amount() })
	r.seen.demands += len(demand)
	r.check(r.seen.check())
	return demand
}
