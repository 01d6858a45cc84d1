package main

import (
	"fmt"
	"strings"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/wiring/cli"
)

// mostLorenzRows keeps a broad Lorenz set from pushing the schedule off the screen.
const mostLorenzRows = 8

// frontTable shows the compromise, the best plan in each objective, and a few other Lorenz plans.
func frontTable(model *project.Model, p *plan.Plan) string {
	plans := p.Front.Plans
	if len(plans) < 2 {
		return ""
	}
	notes := make([][]string, len(plans))
	notes[p.Front.Compromise] = []string{"compromise"}
	for objective, note := range []string{"shortest", "least late", "most even"} {
		if best, differs := bestIn(plans, objective); differs && numbers(p.Options.Weights)[objective] > 0 {
			notes[best] = append(notes[best], note)
		}
	}
	eligible := 0
	for i, member := range plans {
		if member.Eligible {
			eligible++
		} else if notes[i] != nil {
			notes[i] = append(notes[i], "not eligible")
		}
	}
	table := cli.Table{Columns: []cli.Column{
		{Title: "MAKESPAN", Right: true}, {Title: "TARDINESS", Right: true}, {Title: "IMBALANCE", Right: true},
		{Title: fmt.Sprintf("FRONT OF %d PLANS, %d ELIGIBLE (STRETCH %v, LATENESS %v)", len(plans), eligible, p.Options.Stretch, p.Options.Lateness)},
	}}
	if model.Timed() {
		table.Columns[0].Title = "FINISH"
	}
	lorenzRows := 0
	for i, member := range plans {
		if member.Lorenz && i != p.Front.Compromise && lorenzRows < mostLorenzRows {
			notes[i], lorenzRows = append(notes[i], "Lorenz"), lorenzRows+1
		}
		if o := member.Objectives; notes[i] != nil {
			table.Add(instant(model, p, o.End()), cli.Periods(p, o.Tardiness), o.Imbalance.String(), strings.Join(notes[i], ", "))
		}
	}
	return table.String()
}

// bestIn returns the first plan that is best in an objective, and whether any is worse.
func bestIn(plans []plan.FrontPlan, objective int) (best int, differs bool) {
	for i, member := range plans {
		value, lowest := numbers(member.Objectives)[objective], numbers(plans[best].Objectives)[objective]
		if differs = differs || value != lowest; value < lowest {
			best = i
		}
	}
	return best, differs
}

func numbers(o plan.Objectives) (values [3]float64) {
	values[0], _ = o.Makespan.Float64()
	values[1], _ = o.Tardiness.Float64()
	values[2], _ = o.Imbalance.Float64()
	return values
}
