package plan

// LastDay is the latest finish date, or "" without a calendar.
func (p *Plan) LastDay() (last string) {
	for _, task := range p.Tasks {
		last = Later(last, task.FinishDate)
	}
	return last
}

// Later returns the later of two dates. A year past 9999 has a longer date.
func Later(a, b string) string {
	if len(b) > len(a) || len(b) == len(a) && b > a {
		return b
	}
	return a
}

// FinishAt is the last finish of a timed project, or else "".
func (p *Plan) FinishAt() string {
	var last Task
	for _, task := range p.Tasks {
		if task.Finish >= last.Finish && !task.LevelOfEffort {
			last = task
		}
	}
	return last.FinishAt
}
