package replan

import (
	"cmp"
	"slices"
	"strconv"
	"unicode/utf8"

	"evenkeel/internal/engine/explain"
	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// The most bytes that the parts of a message take as JSON, apart from the users'
// text and the periods in them.
const (
	frameBytes     = 1220 // the envelope and the fields that come once
	eventBytes     = len(`{"source":"","id":""},`)
	taskBytes      = len(`"":{"start":,"finish":,"status":"planned","waits_for":{"kind":"resource","task":"","resource":""},"slack":,"critical":false,"float":-1000000000},"",`)
	labelBytes     = len(`"name":"",`)
	dateBytes      = len(`"finish_date":"1002027-03-01",`)
	stampBytes     = len(`"finish_at":"2027-03-01T08:00+01:00",`)
	pausedBytes    = len(`"resume":,"as_late_as_possible"`) + dateBytes + stampBytes
	moveBytes      = len(`"":{"from":,"to":},`)
	resourceBytes  = len(`"":{"peak":,"mean":},`) + 2*numberBytes
	budgetBytes    = len(`"":{"spent":,"total":},{"kind":"budget","budget":"","by":},`) + 3*numberBytes
	modeBytes      = len(`"mode":"","from_mode":"","to_mode":"",`)
	violationBytes = len(`{"kind":"overload","resource":"","from":,"to":,"by":},`)
	warningBytes   = len(`{"code":"waits_out_windows","field":"","message":""},`)
	reasonBytes    = 160
	frontPlanBytes = len(`{"objectives":{"makespan":,"tardiness":,"imbalance":},"starts":[],"finishes":[],"modes":[],"eligible":false,"lorenz":false},`) + 3*numberBytes
	numberBytes    = 21
)

// plansThatFit is how many plans of a front the message has room for. The front
// is thinned before the schedule is chosen, so this counts the most that any
// choice could take.
func (r *round) plansThatFit(found []problem.Solution, events []plan.EventRef) int {
	_, worst := pareto.Bounds(problem.ObjectivesOf(found))
	// The stable schedule may be longer than any found so far.
	digits := len(strconv.FormatInt(2*worst[pareto.Makespan], 10))
	perTask := digits + 1
	if r.problem.Model.Extended {
		perTask *= 2
	}
	room := cmp.Or(r.MaxBytes, DefaultMaxBytes) - frameBytes - r.scheduleBytes(found[0].Starts, digits)
	for _, e := range events {
		room -= eventBytes + textBytes(e.Source) + textBytes(e.ID)
	}
	perPlan, hasModes := frontPlanBytes+len(r.problem.Model.Tasks)*perTask, r.problem.Model.HasModes()
	for i := 0; i < len(r.problem.Model.Tasks) && hasModes; i++ {
		perPlan += len(`null,`) + longestMode(&r.problem.Model.Tasks[i])
	}
	return max(pareto.Objectives, room/perPlan)
}

func longestMode(task *project.Task) (longest int) {
	for mode := range task.EachMode() {
		longest = max(longest, textBytes(mode.Mode))
	}
	return longest
}

// scheduleBytes bounds all of a plan that grows with the project, except the front's plans.
func (r *round) scheduleBytes(starts []int32, digits int) (total int) {
	model := r.whole.Model
	total = labelBytes + textBytes(model.Name)
	var longestTask, longestResource int
	for node := range model.Nodes() {
		longestTask = max(longestTask, textBytes(model.Node(node).ID))
	}
	for i := range model.Summaries { // each takes less than a task would, and may miss a deadline
		total += r.rowBytes(&model.Summaries[i], digits) + violationBytes + longestTask
	}
	for i := range model.Resources {
		longestResource = max(longestResource, textBytes(model.Resources[i].ID))
	}
	total += len(model.Resources) * (resourceBytes + longestResource)
	total += len(explain.Overloads(r.whole)) * (violationBytes + longestResource + 3*digits)
	for _, budget := range model.Budgets {
		total += budgetBytes + 2*textBytes(budget.ID)
	}
	for _, warning := range slices.Concat(r.warnings, r.freeze.broken) {
		total += warningBytes + textBytes(warning.Field) + textBytes(warning.Message)
	}
	if slices.ContainsFunc(model.Resources, func(r project.Resource) bool { return len(r.Closures()) > 0 }) {
		// These depend on the schedule. Quoting may make an id six times as long.
		total += min(len(starts), project.MaxWarnings) * (warningBytes + 2*reasonBytes + 6*(longestTask+longestResource))
	}
	for i, start := range starts[:len(model.Tasks)] {
		total += longestTask + longestResource // what the task waits for, or what blocks it
		if model.Tasks[i].Mode != "" {
			total += modeBytes + 2*longestMode(&model.Tasks[i]) + textBytes(r.earlier.modeOf(i))
		}
		if start == problem.Blocked {
			total += textBytes(model.Tasks[i].ID) + reasonBytes
		} else {
			total += r.plannedBytes(i, digits) + r.mostViolations(i)*(violationBytes+2*longestTask+numberBytes)
		}
	}
	return total
}

func (r *round) rowBytes(task *project.Task, digits int) int {
	model, total := r.problem.Model, taskBytes+2*textBytes(task.ID)+3*digits
	if task.Paused || task.AsLateAsPossible || task.LevelOfEffort {
		total += pausedBytes + digits
	}
	if model.Timed() {
		total += 2 * stampBytes
	}
	for _, label := range []string{task.Name, string(task.Meta)} {
		if label != "" {
			total += labelBytes + textBytes(label)
		}
	}
	if model.Calendar != nil {
		total += 2 * dateBytes
	}
	return total
}

func (r *round) plannedBytes(i, digits int) int {
	model := r.whole.Model
	id, total := textBytes(model.Tasks[i].ID), r.rowBytes(&model.Tasks[i], digits)
	if e := r.earlier; e != nil && e.index[i] != absent {
		total += moveBytes + id + digits + len(strconv.Itoa(int(e.Starts[e.index[i]])))
		if model.Timed() || e.model.Timed() {
			total += 2 * stampBytes
		}
		if model.Calendar != nil || e.model.Calendar != nil {
			total += 2 * dateBytes
		}
	}
	return total
}

func (r *round) mostViolations(i int) (count int) {
	task := &r.problem.Model.Tasks[i]
	switch r.whole.Tasks[i].State {
	case problem.Done:
		return 0
	case problem.Pinned, problem.Running:
		count = 1 + len(r.whole.Links(int32(i)))
	}
	if task.Deadline != project.Unset {
		count++
	}
	return count
}

// textBytes bounds the length of text in a JSON string, however it is escaped.
func textBytes(text string) (total int) {
	for _, r := range text {
		switch {
		case r < ' ' || r == '<' || r == '>' || r == '&' || r == '\u2028' || r == '\u2029' || r == utf8.RuneError:
			total += len(`\u0000`)
		case r == '"' || r == '\\':
			total += 2
		default:
			total += utf8.RuneLen(r)
		}
	}
	return total
}
