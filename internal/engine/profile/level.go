package profile

// Level is a resource's lowest and highest use from now to the makespan, in units.
type Level struct {
	Low, High int64
	// NearLow counts the periods at the lowest use as 255 each, and those just above
	// it for less. It shows a search that it is about to raise the lowest use.
	NearLow int64
}

// Closeness is what a period adds to NearLow, by its distance from the lowest use.
var Closeness = [16]uint8{255, 77, 23, 7, 2, 1}

// Near is the closeness of a distance in units, less its coarse lowest bits.
func Near(distance int64, coarse uint8) int64 {
	return int64(Closeness[min(uint64(distance)>>(coarse&63), 15)])
}
