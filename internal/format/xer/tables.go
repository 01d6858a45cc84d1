package xer

import (
	"cmp"
	"errors"
	"fmt"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/project"
)

// file holds the tables that bear on the schedule. They may come in any order, so references stay ids until the end.
type file struct {
	draft.Project
	projects    []*projectRow
	known       map[string]bool // ids of all projects, chosen or not
	options     map[string]optionsRow
	calendars   map[string]*calendarRow
	nodes       []*wbsRow
	activities  []*activityRow
	byID        map[string]*activityRow
	links       []linkRow
	resources   []*resourceRow
	rates       map[string][]draft.Level
	assignments []assignmentRow

	exceptions int // days of them inherited
	fault      error
}

type projectRow struct {
	id, name, calendar string
	dataDate, start    draft.Time
	summary            *draft.Task // among several
}

type optionsRow struct {
	lagCalendar                        string
	retained, override, expectedFinish bool
}

type wbsRow struct {
	id, project, parent, code, name string
	sequence                        float64
	isRoot                          bool
}

type activityRow struct {
	draft.Task
	project, wbs, calendar, kind string
	expected, external           draft.Time
	owner                        *projectRow // nil if its project is not taken
}

type linkRow struct {
	from, to string
	kind     project.LinkType
	lag      int
}

type resourceRow struct {
	draft.Resource
	id, calendar string
	limits       bool
}

type assignmentRow struct {
	activity, resource                           string
	planned, plannedRate, remaining, currentRate float64
	curved                                       bool
}

func (f *file) readers() map[string]func(*row) {
	return map[string]func(*row){
		"PROJECT": func(r *row) {
			f.projects = append(f.projects, &projectRow{
				id: r.required("proj_id"), name: cmp.Or(r.string("proj_short_name"), r.string("proj_id")), calendar: r.key("clndr_id"),
				dataDate: cmp.Or(r.time("last_recalc_date"), r.time("plan_start_date")), start: r.time("plan_start_date"),
			})
		},
		"SCHEDOPTIONS": func(r *row) {
			f.options[r.key("proj_id")] = optionsRow{
				r.key("sched_calendar_on_relationship_lag"),
				r.key("sched_retained_logic") != "N", r.key("sched_progress_override") == "Y", r.key("sched_use_expect_end_flag") != "N",
			}
		},
		"CALENDAR": func(r *row) {
			f.calendars[r.required("clndr_id")] = &calendarRow{line: r.line, name: r.string("clndr_name"), base: r.key("base_clndr_id"), data: r.key("clndr_data"), isDefault: r.key("default_flag") == "Y"}
		},
		"PROJWBS": func(r *row) {
			f.nodes = append(f.nodes, &wbsRow{
				r.required("wbs_id"), r.key("proj_id"), r.key("parent_wbs_id"), r.string("wbs_short_name"), r.string("wbs_name"), r.number("seq_num", 0), r.key("proj_node_flag") == "Y",
			})
		},
		"TASK":     f.readActivity,
		"TASKPRED": f.readLink,
		"RSRC": func(r *row) {
			resource := draft.Resource{ID: cmp.Or(r.string("rsrc_short_name"), r.string("rsrc_id")), Name: r.string("rsrc_name"), Levels: []draft.Level{{Units: r.number("def_qty_per_hr", 1)}}}
			f.resources = append(f.resources, &resourceRow{resource, r.required("rsrc_id"), r.key("clndr_id"), r.key("rsrc_type") != "RT_Mat"})
		},
		"RSRCRATE": func(r *row) {
			if units := r.number("max_qty_per_hr", -1); units >= 0 {
				f.rates[r.key("rsrc_id")] = append(f.rates[r.key("rsrc_id")], draft.Level{From: r.time("start_date"), Units: units})
			}
		},
		"TASKRSRC": func(r *row) {
			f.assignments = append(f.assignments, assignmentRow{
				r.required("task_id"), r.key("rsrc_id"), r.number("target_qty", -1), r.number("target_qty_per_hr", 0),
				r.number("remain_qty", -1), r.number("remain_qty_per_hr", 0), r.key("curv_id") != "",
			})
		},
	}
}

// constraints gives the bounds of each type. Start On and Finish On give way to links.
var constraints = map[string][]draft.Constraint{
	"":             nil,
	"CS_ALAP":      nil,
	"CS_MSO":       {{Bound: draft.NotBefore}, {Bound: draft.NotAfter}},
	"CS_MSOA":      {{Bound: draft.NotBefore}},
	"CS_MSOB":      {{Bound: draft.NotAfter}},
	"CS_MANDSTART": {{Bound: draft.Exactly}},
	"CS_MEO":       {{Bound: draft.NotBefore, OnFinish: true}, {Bound: draft.NotAfter, OnFinish: true}},
	"CS_MEOA":      {{Bound: draft.NotBefore, OnFinish: true}},
	"CS_MEOB":      {{Bound: draft.NotAfter, OnFinish: true}},
	"CS_MANDFIN":   {{Bound: draft.Exactly, OnFinish: true}},
}

func (f *file) readActivity(r *row) {
	id := r.required("task_id")
	a := &activityRow{
		project: r.key("proj_id"), wbs: r.key("wbs_id"), calendar: r.key("clndr_id"), kind: r.key("task_type"),
		expected: r.time("expect_end_date"), external: r.time("external_early_start_date"),
		Task: draft.Task{
			ID: cmp.Or(r.string("task_code"), r.string("task_id")), Name: r.string("task_name"), Duration: r.minutes("target_drtn_hr_cnt"), Remaining: r.minutes("remain_drtn_hr_cnt"),
			ActualStart: r.time("act_start_date"), ActualFinish: r.time("act_end_date"), Resume: r.time("resume_date"),
		},
	}
	if len(r.raw("remain_drtn_hr_cnt")) == 0 {
		a.Remaining = a.Duration
	}
	a.Start = cmp.Or(a.ActualStart, r.time("restart_date"), r.time("early_start_date"), r.time("target_start_date"))
	a.Finish = cmp.Or(a.ActualFinish, r.time("reend_date"), r.time("early_end_date"), r.time("target_end_date"))
	if r.key("status_code") == "TK_Complete" {
		a.ActualFinish = cmp.Or(a.ActualFinish, a.ActualStart, a.Finish)
	}
	for _, n := range []string{"", "2"} {
		kind := r.key("cstr_type" + n)
		bounds, known := constraints[kind]
		if a.AsLateAsPossible = a.AsLateAsPossible || kind == "CS_ALAP"; !known {
			f.Note("tasks", "constraints of an unknown type were left out", a.ID)
		}
		for _, bound := range bounds {
			bound.At = r.time("cstr_date" + n)
			a.Constraints = append(a.Constraints, bound)
		}
	}
	if f.byID[id] != nil {
		r.check("task_id", errors.New("an earlier row has this id"))
	}
	f.activities, f.byID[id] = append(f.activities, a), a
}

var linkTypes = map[string]project.LinkType{
	"": project.FinishToStart, "PR_FS": project.FinishToStart, "PR_SS": project.StartToStart, "PR_FF": project.FinishToFinish, "PR_SF": project.StartToFinish,
}

func (f *file) readLink(r *row) {
	name := r.key("pred_type")
	kind, known := linkTypes[name[:min(len(name), len("PR_FS"))]] // some versions add a digit
	if !known {
		r.check("pred_type", fmt.Errorf("%s is not a link type", project.Quote(name)))
	}
	f.links = append(f.links, linkRow{r.required("pred_task_id"), r.required("task_id"), kind, r.minutes("lag_hr_cnt")})
}
