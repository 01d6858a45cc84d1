// Package sgs is the serial schedule generation scheme, forward and backward.
package sgs

import (
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
)

// Scheme builds a schedule by the serial scheme: each task in turn starts as early
// as its links and the resources allow. Mark and Rewind let a search try many
// endings of one beginning. Tasks are placed in the problem's present modes, whose demands must be
// within the ceilings. All implementations give the same results.
type Scheme interface {
	// Reset removes every free task and limits each resource's use to its ceiling.
	Reset(ceilings []int64)
	// Place adds the tasks of order, whose predecessors are placed, and writes their
	// starts. A task waits delays[task] beyond what its release and links allow, and
	// until notBefore[task], unless it is a junction. Place reports false if these delays ran off the
	// scheme's horizon; it must then be rewound or reset.
	Place(order, delays, notBefore, starts []int32) bool
	// Probe returns where Place would start a chooser that has no delay, or problem.Blocked if it cannot tell. It takes no resources,
	// but may write over the task's start.
	Probe(task int32, notBefore, starts []int32) int32
	// Mark remembers the tasks placed so far.
	Mark()
	// Rewind removes the tasks placed since the last Mark or Reset.
	Rewind()
	// Levels measures each resource's use from now to the makespan.
	Levels(makespan int32, levels []profile.Level)
}

// Period-by-period schemes win while tasks are short and the table is small.
const (
	vectorPeriodsPerTask = 256
	packedPeriodsPerTask = 24
	maskedPeriodsPerTask = 2048
	maxMaskedBytes       = 16 << 20
	maxTableBytes        = 4 << 20
)

// New returns the fastest scheme that can hold the problem, reset to open ceilings. A problem with modes must be a fork.
func New(p *problem.Problem) Scheme {
	f, tasks := p.Footprint, int64(len(p.Free))+16
	var scheme Scheme
	switch {
	case p.Scarce || len(p.Resources) == 0:
		scheme = newSparse(p)
	case !p.IsRigid() && hasVectors && f.Widest <= 8 && f.Horizon <= maskedPeriodsPerTask*tasks && f.Likely*int64(len(p.Resources)) <= maxMaskedBytes:
		scheme = newMasked(p)
	case !p.IsRigid():
		scheme = newSparse(p)
	case hasVectors && f.Widest <= 8 && f.Horizon <= vectorPeriodsPerTask*tasks && f.Horizon*int64(len(p.Resources)) <= maxTableBytes:
		scheme = newVector(p)
	case f.Widest < 63 && f.Horizon <= packedPeriodsPerTask*tasks && f.Horizon*int64(len(p.Resources)*(f.Widest+1))/8 <= maxTableBytes:
		scheme = newPacked(p)
	default:
		scheme = newSparse(p)
	}
	scheme.Reset(p.OpenCeilings())
	return scheme
}

// prober makes a Probe of a scheme's Place, which takes nothing while a flag is set.
type prober struct {
	one   [1]int32
	zeros []int32
}

func (p *prober) probe(scheme Scheme, probing *bool, task int32, notBefore, starts []int32) int32 {
	if p.zeros == nil {
		p.zeros = make([]int32, len(starts))
	}
	p.one[0], *probing = task, true
	if !scheme.Place(p.one[:], p.zeros, notBefore, starts) {
		starts[task] = problem.Blocked
	}
	*probing = false
	return starts[task]
}
