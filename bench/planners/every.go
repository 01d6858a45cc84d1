package main

import (
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
	"evenkeel/internal/format/worktime"
)

// everyChange lists each single change at the largest size that docs/planners.md allows, whatever anything waits for.
// It shares only the writing of patches with the advice. The plan gives the modes, the work left and the end.
func everyChange(document *project.Document, p *plan.Plan) (patches [][]byte) {
	open, model := document.Model(), p.InModes(document.Model())
	var working *worktime.Set
	if model.Timed() {
		working = model.Calendar.Working
	}
	sized := func(periods int, patch func(int) []byte) {
		if model.Timed() && periods > 60 {
			periods -= periods % 60
		}
		if periods > 0 {
			patches = append(patches, patch(periods))
		}
	}
	for node := range model.Nodes() {
		source, work := model.Node(node), workLeft(model, p, node)
		if node < len(model.Tasks) && !source.Finished() {
			sized(min((work+3)/4, work-1), func(by int) []byte { return document.Shorter(source, by) })
		}
		for i, link := range source.After {
			overlap := 0
			if link.Type == project.FinishToStart {
				overlap = min(work, workLeft(model, p, link.Task)) / 2
			}
			give, _ := link.Give(overlap)
			sized(give, func(by int) []byte { return document.Looser(node, i, by) })
		}
		if source.Release > model.Now {
			sized((working.Count(model.Now, source.Release)+1)/2, func(by int) []byte { return document.Released(node, working.Start(source.Release, by)) })
		}
	}

	units, dearer := make([]project.Amount, len(model.Resources)), make([]project.Amount, len(model.Budgets))
	for i := range open.Tasks {
		for mode := range open.Tasks[i].EachMode() {
			for _, d := range mode.Demands {
				units[d.Resource] = worktime.GCD(units[d.Resource], d.Amount)
			}
			for _, s := range mode.Spends {
				if !mode.Started() {
					dearer[s.Budget] = max(dearer[s.Budget], s.Amount-model.Tasks[i].Spends.Of(s.Budget))
				}
			}
		}
	}
	for i, resource := range model.Resources {
		patches = append(patches, document.MoreCapacity(i, worktime.Span{From: model.Now, To: max(p.Objectives.End(), model.Now+1)}, max(units[i], project.One)))
		for _, leave := range resource.Leave {
			if leave.From >= model.Now && leave.To < worktime.Never {
				patches = append(patches, document.WithoutLeave(i, leave))
			}
		}
	}
	for i, budget := range model.Budgets {
		over := project.Amount(p.Budgets[budget.ID].Spent*float64(project.One)) - budget.Total
		patches = append(patches, document.MoreBudget(i, max(over, 0)+dearer[i]))
	}
	return patches
}

func workLeft(model *project.Model, p *plan.Plan, node int) int {
	place, _ := p.Place(model, node)
	from := max(place.Start, model.Now, model.Node(node).Resume)
	if place.Resume != nil {
		from = *place.Resume
	}
	return model.Node(node).Working.Count(from, max(from, place.Finish))
}
