package api

import (
	"cmp"
	"encoding/csv"
	"io"
	"math"
	"regexp"
	"strconv"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// byteOrderMark makes Excel read the file as UTF-8.
const byteOrderMark = "\uFEFF"

// Readers may count on these columns and their order: add new ones at the end.
var csvColumns = []string{
	"task", "name", "status", "start", "finish", "start_date", "finish_date",
	"late_by", "slack", "critical", "waits_for", "waits_for_id", "moved_from", "blocked_because",
	"start_at", "finish_at", "resume", "resume_at", "parent", "subproject", "mode", "moved_from_mode", "spends", "float",
}

// writeCSV writes a row for each task and summary: in the outline's order, then by start, with the blocked ones last.
func writeCSV(w io.Writer, model *project.Model, p *plan.Plan) error {
	model = p.InModes(model)
	start := func(node int) int {
		if place, placed := p.Place(model, node); placed {
			return place.Start
		}
		return math.MaxInt
	}
	nodes, late, rows := model.Outline(func(a, b int) int { return cmp.Compare(start(a), start(b)) }), p.Late(model), [][]string{csvColumns}
	for _, node := range nodes {
		cells := csvCells(model, node, p, late[node])
		if cells == nil {
			continue
		}
		row := make([]string, len(csvColumns))
		for i, column := range csvColumns {
			row[i] = cells[column]
		}
		rows = append(rows, row)
	}
	if _, err := io.WriteString(w, byteOrderMark); err != nil {
		return err
	}
	sheet := csv.NewWriter(w)
	sheet.UseCRLF = true
	return sheet.WriteAll(rows)
}

// csvCells returns nil for a summary that the plan leaves out.
func csvCells(model *project.Model, node int, p *plan.Plan, late int) map[string]string {
	task, isSummary := model.Node(node), node >= len(model.Tasks) && !model.Node(node).LevelOfEffort
	cells := map[string]string{"task": inert(task.ID), "name": inert(task.Name), "subproject": inert(task.Subproject)}
	if task.Parent != project.Unset {
		cells["parent"] = inert(model.Node(task.Parent).ID)
	}
	placed, ok := p.Place(model, node)
	if !ok && isSummary {
		return nil
	} else if !ok {
		cells["status"], cells["blocked_because"] = "blocked", inert(p.Blocked[task.ID])
		return cells
	}
	cells["status"] = string(placed.Status)
	cells["start"], cells["finish"] = strconv.Itoa(placed.Start), strconv.Itoa(placed.Finish)
	cells["start_date"], cells["finish_date"] = placed.StartDate, placed.FinishDate
	cells["start_at"], cells["finish_at"] = placed.StartAt, placed.FinishAt
	if task.Due != project.Unset {
		cells["late_by"] = strconv.Itoa(late)
	}
	if isSummary {
		cells["status"] = "summary"
		return cells
	}
	cells["slack"], cells["critical"] = strconv.Itoa(placed.Slack), strconv.FormatBool(placed.Critical)
	cells["mode"], cells["spends"] = inert(placed.Mode), inert(plan.Spending(model, task))
	if placed.Float != nil {
		cells["float"] = strconv.Itoa(*placed.Float)
	}
	if placed.Resume != nil {
		cells["resume"], cells["resume_at"] = strconv.Itoa(*placed.Resume), placed.ResumeAt
	}
	if wait := placed.WaitsFor; wait != nil {
		cells["waits_for"], cells["waits_for_id"] = string(wait.Kind), inert(cmp.Or(wait.Resource, wait.Task))
	}
	if move, ok := p.Moved[task.ID]; ok {
		cells["moved_from"], cells["moved_from_mode"] = strconv.Itoa(move.From), inert(move.FromMode)
	}
	return cells
}

// formulaStart finds a sign that opens a formula wherever a cell could begin. A
// spreadsheet set to semicolons or tabs ignores our quoting and splits there too.
var formulaStart = regexp.MustCompile(`(^|[;\t\r\n])([ "\p{Z}\p{Cf}\x00-\x08\v\f\x0e-\x1f]*[=+\-@＝＋－＠])`)

// inert keeps a sender's text from being run, by the apostrophe that marks text in a spreadsheet.
func inert(text string) string { return formulaStart.ReplaceAllString(text, "$1'$2") }
