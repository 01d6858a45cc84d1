package pareto

import (
	"cmp"
	"slices"
)

// Reference is the corner from which Hypervolume measures, on each scaled axis.
// It lies beyond the nadir so that a front's extremes count.
const Reference = 1.1

// Hypervolume is the volume that the vectors dominate up to Reference, with
// each objective scaled so that ideal is 0 and nadir is 1. A span below the
// objective's Unit counts as one Unit.
func Hypervolume(vectors []Vector, ideal, nadir Vector) float64 {
	var points [][Objectives]float64
	for _, v := range vectors {
		if point := normalised(v, ideal, nadir); slices.Max(point[:]) < Reference {
			points = append(points, point)
		}
	}
	slices.SortFunc(points, func(a, b [Objectives]float64) int { return cmp.Compare(a[2], b[2]) })
	var floor Staircase[float64]
	volume, covered := 0.0, 0.0
	for _, point := range points {
		if floor.Covers(point[0], point[1]) {
			continue
		}
		before := covered
		floor.Add(point[0], point[1])
		covered = area(floor)
		volume += (covered - before) * (Reference - point[2])
	}
	return volume
}

// HypervolumeShare is the hypervolume of the vectors over that of a reference
// front, on the reference front's scale. It passes 1 where they beat it.
func HypervolumeShare(vectors, reference []Vector) float64 {
	ideal, nadir := Bounds(reference)
	return Hypervolume(vectors, ideal, nadir) / Hypervolume(reference, ideal, nadir)
}

// CMetric is the share of own that some vector of other dominates: lower is
// better for own. An empty front has nothing dominated.
func CMetric(own, other []Vector) float64 {
	dominated := 0
	for _, v := range own {
		if slices.ContainsFunc(other, func(w Vector) bool { return w.Dominates(v) }) {
			dominated++
		}
	}
	return float64(dominated) / float64(max(len(own), 1))
}

func area(steps Staircase[float64]) float64 {
	total, ceiling := 0.0, Reference
	for _, step := range steps {
		total += (Reference - step.X) * (ceiling - step.Y)
		ceiling = step.Y
	}
	return total
}

func normalised(v, ideal, nadir Vector) (point [Objectives]float64) {
	for k := range v {
		point[k] = float64(v[k]-ideal[k]) / float64(max(nadir[k]-ideal[k], Unit[k]))
	}
	return point
}
