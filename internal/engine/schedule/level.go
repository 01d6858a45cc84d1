package schedule

// Level is a resource's lowest and highest use from now to the makespan, in units.
type Level struct {
	Low, High int64
	// NearLow counts the periods at the lowest use as 255 each, and those just above
	// it for less. It shows a search that it is about to raise the lowest use.
	NearLow int64
}

// closeness is what a period adds to NearLow, by its distance from the lowest use.
var closeness = [16]uint8{255, 77, 23, 7, 2, 1}

// near is the closeness of a distance in units.
func (r *Resource) near(distance int64) int64 {
	return int64(closeness[min(uint64(distance)>>(r.Coarse&63), 15)])
}

// Imbalance weighs and sums the levels of all resources.
func (p *Problem) Imbalance(levels []Level) int64 {
	var sum int64
	for i, level := range levels {
		sum += p.Resources[i].Cost * (level.High - level.Low)
	}
	return sum
}
