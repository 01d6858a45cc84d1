package mspdi

import (
	"cmp"
	"slices"
	"strconv"
	"time"

	"evenkeel/internal/format/draft"
)

type resourceRow struct {
	draft.Resource
	calendar int
	limits   bool
}

type assignmentRow struct {
	task, resource int
	units, work    float64
	irregular      bool
}

// MS Project writes these days for "NA".
var (
	firstDay = draft.DayOf(1984, time.January, 1)
	lastDays = []draft.Day{draft.DayOf(2049, time.December, 31), draft.DayOf(2149, time.December, 31)}
)

func (f *file) readResource(e *element) {
	const work = 1
	uid := e.whole("UID", 0)
	if uid <= 0 || e.flag("IsNull", false) {
		return
	}
	f.resources[uid] = &resourceRow{
		draft.Resource{ID: strconv.Itoa(uid), Name: e.string("Name"), Levels: levels(e)},
		e.whole("CalendarUID", -1), e.whole("Type", work) == work && !e.flag("IsCostResource", false) && !e.flag("IsBudget", false),
	}
	if r := f.resources[uid]; r.limits {
		f.Resources = append(f.Resources, &r.Resource)
	}
}

// levels reads the availability. Outside its periods a resource has none.
func levels(e *element) []draft.Level {
	periods := e.child("AvailabilityPeriods").all("AvailabilityPeriod")
	if len(periods) == 0 {
		periods = []*element{e}
	}
	slices.SortStableFunc(periods, func(a, b *element) int { return cmp.Compare(a.time("AvailableFrom"), b.time("AvailableFrom")) })
	levels := []draft.Level{{}}
	set := func(from draft.Time, units float64) {
		for len(levels) > 0 && levels[len(levels)-1].From >= from {
			levels = levels[:len(levels)-1]
		}
		if len(levels) == 0 || levels[len(levels)-1].Units != units {
			levels = append(levels, draft.Level{From: from, Units: units})
		}
	}
	for _, period := range periods {
		from, to := period.time("AvailableFrom").Day(), period.time("AvailableTo").Day()
		if from <= firstDay {
			from = 0
		}
		// The periods are whole days, whatever times they show.
		if set(from.Start(), period.number("AvailableUnits", e.number("MaxUnits", 1))); to != 0 && !slices.Contains(lastDays, to) {
			set((to + 1).Start(), 0)
		}
	}
	return levels
}

func (f *file) readAssignment(e *element) {
	irregular := e.whole("WorkContour", 0) != 0 || e.number("Delay", 0) != 0 || e.number("LevelingDelay", 0) != 0
	f.assignments = append(f.assignments, assignmentRow{e.whole("TaskUID", -1), e.whole("ResourceUID", -1), e.number("Units", 1), e.minutes("Work"), irregular})
}

func (f *file) assign() {
	for _, row := range f.assignments {
		t, r := f.byUID[row.task], f.resources[row.resource]
		if t == nil || t.inactive {
			continue
		}
		switch t.Irregular = t.Irregular || row.irregular; {
		case r == nil && row.resource > 0:
			f.Note("demand", "assignments to resources that the file lacks were left out", t.ID)
		case r == nil:
		case !r.limits:
			f.Note("demand", "assignments of materials, costs and budgets limit nothing", cmp.Or(r.Name, r.ID))
		default:
			r.Calendar = f.calendar(r.calendar, 0)
			t.Assignments = append(t.Assignments, draft.Assignment{Resource: &r.Resource, Units: row.units, Work: row.work})
		}
	}
}
