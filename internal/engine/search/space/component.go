package space

// Component is a set of parts of the search.
type Component uint

// The parts that can be switched off, to measure what each gives.
const (
	Ceilings Component = 1 << iota
	Justification
	Islands
	Spacing
	Migration
	DenseStretches
	FrontBreeding
	Annealing
	Beams
	Delays
	Smoothing
	LorenzFocus
	BranchAndBound
	Subprojects
	Relaxation
)
