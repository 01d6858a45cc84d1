package main

import (
	"cmp"
	"fmt"
	"io"
	"maps"
	"slices"
	"strconv"
	"strings"

	"evenkeel/internal/engine/stop"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

const longestName = 40

// printPlan ends with what matters most, since a long schedule scrolls away.
func printPlan(w io.Writer, opening string, model *project.Model, p *plan.Plan) error {
	sections := []string{opening, taskTable(model, p), resourceTable(model, p), budgetTable(model, p), frontTable(model, p), troubleTable(model, p), summary(model, p), adviceTable(p)}
	_, err := io.WriteString(w, strings.Join(slices.DeleteFunc(sections, func(s string) bool { return s == "" }), "\n"))
	return err
}

// instant words a period. It has a year only in a plan that has several.
func instant(model *project.Model, p *plan.Plan, period int) string {
	if !model.Timed() {
		return strconv.Itoa(period)
	}
	return cli.Instant(model.Stamp(period), model.Calendar.Time(0).Year() != model.Calendar.Time(max(period, p.Objectives.End())).Year())
}

// taskTable lists the tasks and summaries that have a place, indented as the outline is.
func taskTable(model *project.Model, p *plan.Plan) string {
	table, late := cli.Table{Columns: []cli.Column{
		{Title: "TASK"}, {Title: "NAME"}, {Title: "MODE"}, {Title: "START", Right: true}, {Title: "FINISH", Right: true},
		{Title: "FIRST DAY"}, {Title: "LAST DAY"}, {Title: "LATE", Right: true}, {Title: "SLACK", Right: true}, {Title: "WAITS FOR"},
	}}, p.Late(model)
	for _, node := range p.Outline(model) {
		task, placed := p.Place(model, node)
		if !placed {
			continue
		}
		indent, lateBy, slack, wait := strings.Repeat("  ", model.Depth(node)), "", "", ""
		if late[node] > 0 {
			lateBy = cli.Periods(p, late[node])
		}
		if task.LevelOfEffort {
			wait = "(level of effort)"
		} else if node < len(model.Tasks) {
			wait = describeWait(task)
			if task.Critical {
				slack = "critical"
			} else if task.Status != plan.Done {
				slack = cli.Periods(p, task.Slack)
			}
		}
		if task.Resume != nil {
			wait = fmt.Sprintf("%s (paused until %s)", wait, instant(model, p, *task.Resume))
		}
		if model.Timed() {
			task.StartDate, task.FinishDate = "", ""
		}
		table.Add(indent+model.Node(node).ID, cli.Clip(task.Name, longestName), task.Mode, instant(model, p, task.Start), instant(model, p, task.Finish),
			task.StartDate, task.FinishDate, lateBy, slack, wait)
	}
	return table.String()
}

func describeWait(task plan.Task) string {
	switch wait := task.WaitsFor; {
	case wait == nil:
		return "(" + string(task.Status) + ")"
	case wait.Kind == plan.WaitsForLink:
		return "task " + wait.Task
	case wait.Kind == plan.WaitsForResource && wait.Task != "":
		return fmt.Sprintf("resource %s, held by %s", wait.Resource, wait.Task)
	case wait.Kind == plan.WaitsForResource:
		return "resource " + wait.Resource
	case wait.Kind == plan.WaitsForLeave:
		return "leave of " + wait.Resource
	case wait.Kind == plan.WaitsAsLateAsPossible:
		return "(as late as possible)"
	case wait.Kind == plan.WaitsForNow:
		return "nothing"
	default:
		return string(wait.Kind)
	}
}

func resourceTable(model *project.Model, p *plan.Plan) string {
	table := cli.Table{Columns: []cli.Column{
		{Title: "RESOURCE"}, {Title: "NAME"}, {Title: "CAPACITY", Right: true}, {Title: "PEAK", Right: true}, {Title: "MEAN", Right: true},
	}}
	for _, resource := range model.Resources {
		use, capacity := p.Resources[resource.ID], resource.Capacity.String()
		if len(resource.Windows) > 0 {
			capacity += " (varies)"
		}
		table.Add(resource.ID, cli.Clip(resource.Name, longestName), capacity, decimal(use.Peak), fmt.Sprintf("%.2f", use.Mean))
	}
	return table.String()
}

func budgetTable(model *project.Model, p *plan.Plan) string {
	table := cli.Table{Columns: []cli.Column{{Title: "BUDGET"}, {Title: "NAME"}, {Title: "TOTAL", Right: true}, {Title: "SPENT", Right: true}}}
	for _, budget := range model.Budgets {
		table.Add(budget.ID, cli.Clip(budget.Name, longestName), budget.Total.String(), decimal(p.Budgets[budget.ID].Spent))
	}
	return table.String()
}

func decimal(amount float64) string { return strconv.FormatFloat(amount, 'f', -1, 64) }

func troubleTable(model *project.Model, p *plan.Plan) string {
	table := cli.Table{Columns: []cli.Column{{Title: "TROUBLE"}, {Title: "WITH"}, {Title: "CAUSE"}}}
	for _, id := range slices.Sorted(maps.Keys(p.Blocked)) {
		table.Add("blocked", id, p.Blocked[id])
	}
	for _, v := range p.Violations {
		var cause string
		periods := count(int64(v.By), "period")
		if model.Timed() {
			periods = cli.Periods(p, int(v.By))
		}
		switch v.Kind {
		case plan.LinkViolation:
			cause = fmt.Sprintf("comes %s too early for its link from %s", periods, v.After)
		case plan.DeadlineViolation:
			cause = "finishes " + periods + " after its deadline"
		case plan.PinViolation:
			cause = "starts " + periods + " after its pin"
		case plan.BudgetViolation:
			cause = "is overspent by " + decimal(v.By)
		case plan.OverloadViolation:
			cause = fmt.Sprintf("started and pinned tasks take more than its capacity from %s to %s", instant(model, p, *v.From), instant(model, p, *v.To))
		}
		table.Add(string(v.Kind), v.Task+v.Resource+v.Budget, cause)
	}
	for _, warning := range p.Warnings {
		table.Add("warning", warning.Field, warning.Message)
	}
	return table.String()
}

var stopReasons = map[stop.Reason]string{
	stop.Converged: "converged", stop.OutOfTime: "used its budget", stop.Schedules: "reached its limit",
	stop.Generations: "ran all its generations", stop.Cancelled: "was interrupted",
}

func summary(model *project.Model, p *plan.Plan) string {
	lastDay := p.LastDay()
	if lastDay != "" {
		lastDay = ", last day " + lastDay
	}
	finish := fmt.Sprintf("makespan %s (lower bound %d%s)", p.Objectives.Makespan, p.LowerBound, lastDay)
	if model.Timed() {
		finish = fmt.Sprintf("%s (lower bound %s)", cli.Finish(p), instant(model, p, p.LowerBound))
	}
	return fmt.Sprintf("%s: %s, tardiness %s, imbalance %s\nThe %s search %s: %s in %d ms.\n",
		cli.Safe(cli.Clip(cmp.Or(model.Name, "Plan"), longestName)), finish, cli.Periods(p, p.Objectives.Tardiness), p.Objectives.Imbalance,
		p.Options.Algorithm, stopReasons[stop.Reason(p.Search.Stopped)], count(p.Search.Schedules, "schedule"), p.Search.ElapsedMS)
}

func count(n int64, noun string) string {
	if n == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", n, noun)
}
