package main

import (
	"strconv"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/wiring/cli"
)

// adviceTable is empty unless advice was sought.
func adviceTable(p *plan.Plan) string {
	if p.Advice != nil && len(p.Advice) == 0 {
		return "No single change was found that would help.\n"
	}
	table := cli.Table{Columns: []cli.Column{{Right: true}, {Title: "ADVICE (--json HAS THE PATCHES)"}}}
	for i, advice := range p.Advice {
		table.Add(strconv.Itoa(i+1), advice.Text)
	}
	return table.String()
}
