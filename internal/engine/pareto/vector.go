// Package pareto compares objective vectors: Pareto and Lorenz dominance, the
// compromise, and measures of a front's quality.
package pareto

// The objectives, as indexes into a Vector.
const (
	Makespan = iota
	Tardiness
	Imbalance
	Objectives
)

// Vector holds a schedule's objectives exactly: the makespan in periods, the
// tardiness in thousandths and the imbalance in millionths.
type Vector [Objectives]int64

// Unit is what a Vector holds for an objective's value 1.
var Unit = Vector{1, 1_000, 1_000_000}

// Covers reports whether v is no worse than w in any objective.
func (v Vector) Covers(w Vector) bool { return v[0] <= w[0] && v[1] <= w[1] && v[2] <= w[2] }

// Dominates reports whether v is no worse than w in any objective and better in one.
func (v Vector) Dominates(w Vector) bool { return v != w && v.Covers(w) }
