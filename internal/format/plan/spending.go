package plan

import (
	"strings"

	"evenkeel/internal/format/project"
)

// Spending words what a task takes of budgets, for a cell of a table: "fuel 20, money 1800".
func Spending(model *project.Model, task *project.Task) string {
	parts := make([]string, len(task.Spends))
	for i, s := range task.Spends {
		parts[i] = model.Budgets[s.Budget].ID + " " + s.Amount.String()
	}
	return strings.Join(parts, ", ")
}
