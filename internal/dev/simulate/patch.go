package simulate

import (
	"encoding/json"

	"evenkeel/internal/format/project"
)

// object is a JSON object, and at the top a merge patch.
type object map[string]any

// at returns the object under a path, and adds what is missing of it.
func (o object) at(path ...string) object {
	for _, key := range path {
		inner, ok := o[key].(object)
		if !ok {
			inner = object{}
			o[key] = inner
		}
		o = inner
	}
	return o
}

func (o object) task(id string) object { return o.at("tasks", id) }

// encode panics on what JSON cannot hold, which only a bug can put in.
func (o object) encode() []byte {
	data, err := json.Marshal(o)
	if err != nil {
		panic(err)
	}
	return data
}

// speller writes the parts of a model as an ERP would: times as dates, where
// the project has a calendar.
type speller struct{ *project.Model }

// start spells a time that means the start of a period.
func (s speller) start(period int) any { return s.time(period, period) }

// end spells a time that means the end of the period before.
func (s speller) end(period int) any { return s.time(period, period-1) }

func (s speller) time(period, day int) any {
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

func (s speller) demands(task *project.Task) object {
	demands := object{}
	for _, demand := range task.Demands {
		demands[s.Resources[demand.Resource].ID] = number(demand.Amount)
	}
	return demands
}

// outage returns a resource's windows with half its capacity gone for a while.
// The windows that it has win over the new one, and those that are past go.
func (s speller) outage(resource *project.Resource, from, to int) []any {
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
