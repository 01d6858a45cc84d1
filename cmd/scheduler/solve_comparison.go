package main

import (
	"cmp"
	"fmt"
	"strconv"

	"evenkeel/internal/format/draft"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/wiring/cli"
)

const mostOverloadRows = 10

// comparison sets the schedule that a planning tool stored beside the new plan.
func comparison(stored *draft.Stored, p *plan.Plan, ignoresCapacities bool) string {
	if stored == nil {
		return ""
	}
	overloads, still := stored.Overloads(), map[string]bool{}
	for _, v := range p.Violations {
		if v.Kind == plan.OverloadViolation {
			still[v.Resource] = true
		}
	}
	title, left := "LEVELLED", strconv.Itoa(len(still))
	if ignoresCapacities {
		title, left = "NOT LEVELLED", "not counted"
	}
	table := cli.Table{Columns: []cli.Column{{}, {Title: "IN THE FILE"}, {Title: title}}}
	table.Add("finish", cli.Instant(stored.Finish.String(), true), cli.Instant(p.FinishAt(), true))
	table.Add("overloaded resources", strconv.Itoa(len(overloads)), left)
	for i, o := range overloads {
		if i == mostOverloadRows {
			table.Add(fmt.Sprintf("  and %d more", len(overloads)-i), "", "")
			break
		}
		after := fmt.Sprint("peak ", p.Resources[o.ID].Peak)
		if o.Raised {
			after += ", on a raised capacity"
		}
		table.Add("  "+cli.Clip(cmp.Or(o.Name, o.ID), longestName), fmt.Sprintf("needs %v of %v", o.Use, o.Capacity), after)
	}
	return table.String()
}
