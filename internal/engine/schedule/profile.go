package schedule

import "math/bits"

// Profile builds a schedule by the serial scheme: each task in turn starts as early
// as its links and the resources allow. Mark and Rewind let a search try many
// endings of one beginning. All implementations give the same results.
type Profile interface {
	// Reset removes every free task and limits each resource's use to its ceiling.
	Reset(ceilings []int64)
	// Place adds the tasks of order, whose predecessors are placed, and writes their
	// starts. A task waits lags[task] beyond what its release and links allow, and
	// until notBefore[task]. Place reports false if these delays ran off the
	// profile's horizon; it must then be rewound or reset.
	Place(order, lags, notBefore, starts []int32) bool
	// Mark remembers the tasks placed so far.
	Mark()
	// Rewind removes the tasks placed since the last Mark or Reset.
	Rewind()
	// Levels measures each resource's use from now to the makespan.
	Levels(makespan int32, levels []Level)
}

// footprint is how much room a period-by-period profile of a problem needs.
type footprint struct {
	settles int32 // periods from now until every resource is in its last step
	span    int64 // see Span
	horizon int64 // periods from now that hold any schedule without delays, and some with
	widest  int   // bits of the largest amount, in units
}

func (p *Problem) measure() footprint {
	var f footprint
	for i := range p.Resources {
		r := &p.Resources[i]
		f.settles = max(f.settles, r.Steps[len(r.Steps)-1].From-p.Now)
		f.widest = max(f.widest, bits.Len64(uint64(r.MaxCeiling)))
	}
	waits := max(f.settles, int32(p.settled.Objectives[0])-p.Now)
	var work int64
	for _, task := range p.Free {
		waits = max(waits, p.Tasks[task].Release-p.Now)
		longest := p.Tasks[task].Duration
		for _, arc := range p.Succs[task] {
			longest = max(longest, arc.Gap)
		}
		work += int64(longest)
	}
	f.span = int64(waits) + work
	f.horizon = f.span + work/2 + 64
	return f
}

// Span is the periods from now in which the free tasks could run one after another
// once nothing else holds them back. A longer schedule only has idle periods more.
func (p *Problem) Span() int64 { return p.footprint.span }

// Period-by-period profiles win while tasks are short and the table is small.
const (
	lanePeriodsPerTask = 256
	wordPeriodsPerTask = 24
	maxTableBytes      = 4 << 20
)

// NewProfile returns the fastest profile that can hold the problem, reset to open ceilings.
func NewProfile(p *Problem) Profile {
	f, tasks := p.footprint, int64(len(p.Free))+16
	var profile Profile
	switch {
	case p.Scarce || len(p.Resources) == 0:
		profile = newSparse(p)
	case hasLanes && f.widest <= 8 && f.horizon <= lanePeriodsPerTask*tasks && f.horizon*int64(len(p.Resources)) <= maxTableBytes:
		profile = newLanes(p)
	case f.widest < 63 && f.horizon <= wordPeriodsPerTask*tasks && f.horizon*int64(len(p.Resources)*(f.widest+1))/8 <= maxTableBytes:
		profile = newWords(p)
	default:
		profile = newSparse(p)
	}
	profile.Reset(p.OpenCeilings())
	return profile
}
