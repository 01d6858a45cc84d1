package api

import (
	"cmp"
	"encoding/csv"
	"io"
	"math"
	"regexp"
	"slices"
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
}

// writeCSV writes a row for each task, by start, with the blocked ones last.
func writeCSV(w io.Writer, model *project.Model, p *plan.Plan) error {
	start := func(task project.Task) int {
		if placed, ok := p.Tasks[task.ID]; ok {
			return placed.Start
		}
		return math.MaxInt
	}
	rows := [][]string{csvColumns}
	for _, task := range slices.SortedStableFunc(slices.Values(model.Tasks), func(a, b project.Task) int { return cmp.Compare(start(a), start(b)) }) {
		cells := csvCells(&task, p)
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

func csvCells(task *project.Task, p *plan.Plan) map[string]string {
	cells := map[string]string{"task": inert(task.ID), "name": inert(task.Name)}
	placed, ok := p.Tasks[task.ID]
	if !ok {
		cells["status"], cells["blocked_because"] = "blocked", inert(p.Blocked[task.ID])
		return cells
	}
	cells["status"] = string(placed.Status)
	cells["start"], cells["finish"] = strconv.Itoa(placed.Start), strconv.Itoa(placed.Finish)
	cells["start_date"], cells["finish_date"] = placed.StartDate, placed.FinishDate
	cells["slack"], cells["critical"] = strconv.Itoa(placed.Slack), strconv.FormatBool(placed.Critical)
	if task.Due != project.Unset {
		cells["late_by"] = strconv.Itoa(max(0, placed.Finish-task.Due))
	}
	if wait := placed.WaitsFor; wait != nil {
		cells["waits_for"], cells["waits_for_id"] = string(wait.Kind), inert(cmp.Or(wait.Resource, wait.Task))
	}
	if move, ok := p.Moved[task.ID]; ok {
		cells["moved_from"] = strconv.Itoa(move.From)
	}
	return cells
}

// formulaStart finds a sign that opens a formula wherever a cell could begin. A
// spreadsheet set to semicolons or tabs ignores our quoting and splits there too.
var formulaStart = regexp.MustCompile(`(^|[;\t\r\n])([ "\p{Z}\p{Cf}\x00-\x08\v\f\x0e-\x1f]*[=+\-@＝＋－＠])`)

// inert keeps a sender's text from being run, by the apostrophe that marks text in a spreadsheet.
func inert(text string) string { return formulaStart.ReplaceAllString(text, "$1'$2") }
