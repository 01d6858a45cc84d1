package draft

import (
	"cmp"
	"maps"
	"math"
	"slices"

	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

type resourceJSON struct {
	Name     string       `json:"name,omitzero"`
	Capacity float64      `json:"capacity"`
	Windows  []windowJSON `json:"windows,omitzero"`
	Calendar string       `json:"calendar"`
}

type windowJSON struct {
	From     Time    `json:"from"`
	To       Time    `json:"to"`
	Capacity float64 `json:"capacity"`
}

// use is what a task takes of one resource.
type use struct {
	task    *Task
	working *worktime.Set
	units   float64
}

// thousandths rounds down, so that shares that fill a resource still fit.
func thousandths(units float64) float64 {
	return math.Floor(min(max(units, 0), float64(project.MaxAmount/project.One))*1000+1e-6) / 1000
}

// dropIdleAssignments drops those of rows that do no work of their own.
func (w *writer) dropIdleAssignments() {
	for _, t := range w.Tasks {
		if t.LevelOfEffort && len(t.Assignments) > 0 {
			w.Note("demand", "level-of-effort activities hold no resources", t.ID)
		}
		if t.Summary && len(t.Assignments) > 0 {
			w.Note("demand", "assignments to summaries were left out", t.ID)
		}
		if t.Summary || t.LevelOfEffort || t.Duration == 0 {
			t.Assignments = nil
		}
	}
}

// dropExcessResources keeps those that most tasks compete for.
func (w *writer) dropExcessResources() {
	users := map[*Resource]int{}
	for _, t := range w.Tasks {
		for _, a := range t.Assignments {
			users[a.Resource]++
		}
	}
	if len(users) <= project.MaxResources {
		return
	}
	ranked := slices.SortedFunc(maps.Keys(users), func(a, b *Resource) int { return cmp.Or(users[b]-users[a], cmp.Compare(a.ID, b.ID)) })
	for _, r := range ranked[project.MaxResources:] {
		w.Note("resources", "the least used resources, past the limit of 500, were left out", r.ID)
		delete(users, r)
	}
	for _, t := range w.Tasks {
		t.Assignments = slices.DeleteFunc(t.Assignments, func(a Assignment) bool { return users[a.Resource] == 0 })
	}
}

func (w *writer) demands(t *Task, working *worktime.Set) map[string]float64 {
	demands := map[string]float64{}
	for _, a := range t.Assignments {
		over := t.Duration
		if a.Left {
			over = t.Remaining
		}
		if mean := a.Work / float64(over); a.Work >= 0 && over > 0 && (a.Units <= 0 || mean < 0.99*a.Units) {
			if a.Units > 0 && a.Work > 0 {
				w.Note("demand", "assignments shorter than their tasks were spread over them", t.ID)
			}
			a.Units = mean
		}
		if a.Units > 0 {
			demands[a.Resource.ID] += a.Units
		}
	}
	for _, a := range t.Assignments {
		r, uses := a.Resource, w.uses[a.Resource]
		if units := demands[r.ID]; units > 0 && (len(uses) == 0 || uses[len(uses)-1].task != t) {
			if demands[r.ID] = max(0.001, thousandths(units)); len(uses) == 0 {
				w.order = append(w.order, r)
			}
			w.uses[r] = append(uses, use{t, working, demands[r.ID]})
		}
	}
	return demands
}

func (w *writer) resources() map[string]*resourceJSON {
	resources := map[string]*resourceJSON{}
	for _, r := range w.Resources {
		if w.uses[r] == nil {
			w.Note("resources", "resources that no task needs were left out", cmp.Or(r.Name, r.ID))
		}
	}
	for _, r := range w.order {
		out := &resourceJSON{Name: r.Name, Calendar: w.adopt(r.Calendar).id}
		from := w.start.Start()
		levels, raised := w.raised(r)
		if raised {
			w.Note("capacity", "capacities were raised to what a single task needs", cmp.Or(r.Name, r.ID))
		}
		for i, level := range levels {
			if out.Capacity = thousandths(level.Units); i+1 < len(levels) && levels[i+1].From > from {
				out.Windows, from = append(out.Windows, windowJSON{from, levels[i+1].From, out.Capacity}), levels[i+1].From
			}
		}
		resources[r.ID] = out
	}
	return resources
}

// raised returns a resource's levels, lifted where a task could never get what it needs at or after its stored dates.
func (w *writer) raised(r *Resource) (_ []Level, lifted bool) {
	levels := slices.Clone(r.Levels)
	// most is the highest level from each on.
	most := make([]float64, len(levels)+1)
	for i, level := range slices.Backward(levels) {
		most[i] = max(most[i+1], thousandths(level.Units))
	}
	var needed float64
	first := len(levels)
	for _, u := range w.uses[r] {
		if u.task.Open() && u.units > most[levelAt(levels, max(u.task.Finish-1, w.Now))] {
			needed, first = max(needed, u.units), min(first, levelAt(levels, max(u.task.Start, w.Now)))
		}
	}
	for i := first; i < len(levels); i++ {
		if levels[i].Units > 0 || i == first || i+1 == len(levels) { // absences between stay
			levels[i].Units = max(levels[i].Units, needed)
		}
	}
	return levels, needed > 0
}

func levelAt(levels []Level, t Time) int {
	after, _ := slices.BinarySearchFunc(levels, t+1, func(l Level, t Time) int { return cmp.Compare(l.From, t) })
	return max(0, after-1)
}
