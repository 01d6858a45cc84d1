package pareto

import (
	"encoding/json"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Decimals spells a vector, or a difference of two, in exact decimals.
func Decimals(v Vector) plan.Objectives {
	decimal := func(k int) json.Number { return json.Number(project.AppendDecimal(nil, v[k], Unit[k])) }
	return plan.Objectives{Makespan: decimal(Makespan), Tardiness: decimal(Tardiness), Imbalance: decimal(Imbalance)}
}
