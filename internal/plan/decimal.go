package plan

import (
	"encoding/json"

	"evenkeel/internal/front"
	"evenkeel/internal/project"
)

// ObjectivesOf spells a vector, or a difference of two, in exact decimals.
func ObjectivesOf(v front.Vector) Objectives {
	decimal := func(k int) json.Number { return json.Number(project.AppendDecimal(nil, v[k], front.Unit[k])) }
	return Objectives{Makespan: decimal(front.Makespan), Tardiness: decimal(front.Tardiness), Imbalance: decimal(front.Imbalance)}
}
