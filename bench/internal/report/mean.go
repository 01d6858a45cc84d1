package report

import "math"

// Mean is the mean of a measure over the items.
func Mean[T any](items []T, measure func(T) float64) float64 {
	sum := 0.0
	for _, item := range items {
		sum += measure(item)
	}
	return sum / float64(len(items))
}

// Average is the mean of the values.
func Average(values []float64) float64 { return Mean(values, func(v float64) float64 { return v }) }

// StandardError is that of the mean of a measure over the items.
func StandardError[T any](items []T, measure func(T) float64) float64 {
	mean := Mean(items, measure)
	variance := Mean(items, func(item T) float64 { return math.Pow(measure(item)-mean, 2) })
	return math.Sqrt(variance / float64(max(len(items)-1, 1)))
}
