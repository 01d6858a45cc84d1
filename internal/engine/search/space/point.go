package space

import (
	"cmp"

	"evenkeel/internal/engine/pareto"
)

// Point is an objective vector in floating point.
type Point [pareto.Objectives]float64

// Dot is the scalar product.
func (p Point) Dot(q Point) float64 { return p[0]*q[0] + p[1]*q[1] + p[2]*q[2] }

func pointOf(v pareto.Vector) Point { return Point{float64(v[0]), float64(v[1]), float64(v[2])} }

// Compare ranks two individuals for breeding, with p as the weight vector.
func (p Point) Compare(a, b *Individual) int {
	if order := a.CompareRank(b.Score); order != 0 {
		return order
	}
	return cmp.Compare(p.Dot(a.bred), p.Dot(b.bred))
}
