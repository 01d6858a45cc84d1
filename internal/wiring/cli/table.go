package cli

import (
	"slices"
	"strings"
)

// Column is a table's heading and alignment.
type Column struct {
	Title string
	Right bool
}

// Table lines up text by its width on a terminal, which text/tabwriter gets wrong
// for wide characters. A column whose cells are all empty is left out.
type Table struct {
	Columns []Column
	rows    [][]string
}

// Add appends a row with a cell for each column, and makes its text safe.
func (t *Table) Add(cells ...string) {
	row := make([]string, len(cells))
	for i, cell := range cells {
		row[i] = Safe(cell)
	}
	t.rows = append(t.rows, row)
}

// String is the heading and the rows, or nothing if there are no rows.
func (t *Table) String() string {
	if len(t.rows) == 0 {
		return ""
	}
	heading, widths := make([]string, len(t.Columns)), make([]int, len(t.Columns))
	for i, column := range t.Columns {
		for _, row := range t.rows {
			widths[i] = max(widths[i], Width(row[i]))
		}
		if widths[i] > 0 {
			heading[i], widths[i] = column.Title, max(widths[i], Width(column.Title))
		}
	}
	var text strings.Builder
	for _, row := range slices.Concat([][]string{heading}, t.rows) {
		var cells []string
		for i, cell := range row {
			padding := strings.Repeat(" ", widths[i]-Width(cell))
			switch {
			case widths[i] == 0:
			case t.Columns[i].Right:
				cells = append(cells, padding+cell)
			default:
				cells = append(cells, cell+padding)
			}
		}
		text.WriteString(strings.TrimRight(strings.Join(cells, "  "), " ") + "\n")
	}
	return text.String()
}

// Clip shortens text to so many characters, the last of them an ellipsis.
func Clip(text string, most int) string {
	if runes := []rune(text); len(runes) > most {
		return string(runes[:most-1]) + "…"
	}
	return text
}
