package simulate

import (
	"encoding/json"
	"fmt"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// speller writes the parts of a model as an ERP would: times as dates, where
// the project has a calendar.
type speller struct {
	*project.Model
	document *project.Document
}

func spell(document *project.Document) speller { return speller{document.Model(), document} }

// working is the project's own working time.
func (s speller) working() *worktime.Set {
	if s.Calendar == nil {
		return nil
	}
	return s.Calendar.Working
}

// hour is the periods in which the simulated crews estimate their work: 1 without hours.
func (s speller) hour() int {
	if s.Timed() {
		return 60
	}
	return 1
}

// day is the periods of work in a day.
func (s speller) day() int {
	if s.Timed() {
		return s.Calendar.DayLength
	}
	return 1
}

// after is when so much of the project's working time, in whole hours, has passed since a period.
func (s speller) after(period, work int) int {
	return finishOf(s.working(), period, (work+s.hour()-1)/s.hour()*s.hour())
}

// finishOf lets work go on round the clock if its working time runs out.
func finishOf(working *worktime.Set, start, work int) int {
	if finish := working.Finish(start, work); finish < worktime.Never {
		return finish
	}
	return start + work
}

func (s speller) length(periods int) any {
	switch {
	case !s.Timed():
		return periods
	case periods%60 == 0:
		return fmt.Sprintf("%dh", periods/60)
	}
	return fmt.Sprintf("%dm", periods)
}

// start spells a time that means the start of a period.
func (s speller) start(period int) any { return s.time(period, period) }

// end spells a time that means the end of the period before.
func (s speller) end(period int) any { return s.time(period, period-1) }

func (s speller) time(period, day int) any {
	if s.Timed() {
		return s.Calendar.Time(period).Format("2006-01-02T15:04")
	}
	if s.Calendar == nil || day < 0 || s.Calendar.Time(day).Year() > 9999 {
		return period
	}
	return s.Calendar.Date(day)
}

// startOf spells a task's start. That of a milestone with links is the end of a day.
func (s speller) startOf(task *project.Task, period int) any {
	if task.Duration == 0 && len(task.After) > 0 {
		return s.end(period)
	}
	return s.start(period)
}

func (s speller) links(task *project.Task) []any {
	if s.Extended { // the model has lost the names of calendars
		var stated struct {
			Tasks map[string]struct{ After []any }
		}
		_ = json.Unmarshal(canonical(s.document), &stated) // it is valid
		return stated.Tasks[task.ID].After
	}
	links := make([]any, len(task.After))
	for i, link := range task.After {
		links[i] = spellLink(s.Tasks[link.Task].ID, link.Type, link.Lag)
	}
	return links
}

func spellLink(task string, kind project.LinkType, lag int) any {
	if kind == project.FinishToStart && lag == 0 {
		return task
	}
	return object{"task": task, "type": kind.String(), "lag": lag}
}

// sequel is a new task that follows another, on the same resources and in the same summary.
func (s speller) sequel(task *project.Task, name string, duration int) object {
	demands := object{}
	for _, demand := range task.Demands {
		demands[s.Resources[demand.Resource].ID] = number(demand.Amount)
	}
	sequel := object{"name": name, "duration": s.length(duration), "demand": demands, "after": []any{task.ID}}
	if task.Parent != project.Unset {
		sequel["parent"] = s.Node(task.Parent).ID
	}
	return sequel
}

// outage returns a resource's windows with half its capacity gone for some days, counted from a period.
// The windows that it has win over the new one, and those that are past go.
func (s speller) outage(resource *project.Resource, period, first, last int) []any {
	from, to := s.after(period, first*s.day()), s.after(period, last*s.day())
	half := resource.Capacity / 2
	if resource.Capacity%project.One == 0 {
		half -= half % project.One
	}
	var windows []any
	for _, w := range append([]project.Window{{From: from, To: to, Capacity: half}}, resource.Windows...) {
		if w.To > s.Now {
			windows = append(windows, object{"from": s.start(w.From), "to": s.end(w.To), "capacity": number(w.Capacity)})
		}
	}
	return windows
}

func number(amount project.Amount) json.Number { return json.Number(amount.String()) }

func title(task *project.Task) string {
	if task.Name != "" {
		return task.Name
	}
	return task.ID
}
