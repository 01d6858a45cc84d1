package pareto

import (
	"encoding/json"
	"math"

	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// Decimals spells a vector, or a difference of two, in exact decimals.
func Decimals(v Vector) plan.Objectives {
	decimal := func(k int) json.Number { return json.Number(project.AppendDecimal(nil, v[k], Unit[k])) }
	return plan.Objectives{Makespan: decimal(Makespan), Tardiness: decimal(Tardiness), Imbalance: decimal(Imbalance)}
}

// VectorOf reads what Decimals wrote, to the precision of a float64.
func VectorOf(o plan.Objectives) (v Vector) {
	for k, number := range []json.Number{o.Makespan, o.Tardiness, o.Imbalance} {
		value, _ := number.Float64()
		v[k] = int64(min(max(-1<<62, math.Round(value*float64(Unit[k]))), 1<<62))
	}
	return v
}
