package plan

import (
	"cmp"
	"math"

	"evenkeel/internal/format/project"
)

// InModes returns the model with each task in the mode that the plan gives it.
func (p *Plan) InModes(model *project.Model) *project.Model {
	return model.InModes(func(task int) string { return p.Tasks[model.Tasks[task].ID].Mode })
}

// Place returns the span and dates of a node of the model. A blocked task has none.
func (p *Plan) Place(model *project.Model, node int) (place Task, placed bool) {
	id := model.Node(node).ID
	if s, placed := p.Summaries[id]; placed {
		return Task{Start: s.Start, Finish: s.Finish, StartDate: s.StartDate, FinishDate: s.FinishDate, StartAt: s.StartAt, FinishAt: s.FinishAt, Name: s.Name}, true
	}
	place, placed = p.Tasks[id]
	return place, placed
}

// Outline returns the model's nodes for display. Siblings without an order go by time, and blocked ones last.
func (p *Plan) Outline(model *project.Model) []int {
	spans := make([][2]int, model.Nodes())
	for node := range spans {
		spans[node] = [2]int{math.MaxInt32, 0}
		if place, placed := p.Place(model, node); placed {
			spans[node] = [2]int{place.Start, place.Finish}
		}
	}
	return model.Outline(func(a, b int) int {
		// Shorter ids go first, so that job 9 comes before job 10.
		return cmp.Or(spans[a][0]-spans[b][0], spans[a][1]-spans[b][1], len(model.Node(a).ID)-len(model.Node(b).ID))
	})
}

// Late returns how far each node ends after its due date. A summary with a blocked task has no finish to be late with.
func (p *Plan) Late(model *project.Model) []int {
	late := make([]int, model.Nodes())
	for node := range late {
		if place, placed := p.Place(model, node); placed && model.Node(node).Due != project.Unset {
			late[node] = max(0, place.Finish-model.Node(node).Due)
		}
	}
	for id := range p.Blocked {
		task, _ := model.TaskIndex(id)
		for node := range model.Lineage(task) {
			late[node] = 0
		}
	}
	return late
}
