package problem

import "math/bits"

// Footprint is how much room a period-by-period profile of a problem needs.
type Footprint struct {
	SteadyAfter int32 // periods from now until every resource is in its last step
	Span        int64 // see Span
	Horizon     int64 // periods from now that hold any schedule without delays, and some with
	Widest      int   // bits of the largest amount, in units
}

func (p *Problem) measure() Footprint {
	var f Footprint
	for i := range p.Resources {
		r := &p.Resources[i]
		f.SteadyAfter = max(f.SteadyAfter, r.Steps[len(r.Steps)-1].From-p.Now)
		f.Widest = max(f.Widest, bits.Len64(uint64(r.MaxCeiling)))
	}
	waits := max(f.SteadyAfter, int32(p.fixed.Objectives[0])-p.Now)
	var work int64
	for _, task := range p.Free {
		waits = max(waits, p.Tasks[task].Release-p.Now)
		longest := p.Tasks[task].work
		for _, arc := range p.Succs[task] {
			longest = max(longest, arc.gap)
		}
		work += int64(longest)
	}
	f.Span = int64(waits) + work
	f.Horizon = f.Span + work/2 + 64
	return f
}

// Span is the periods from now in which the free tasks could run one after another
// once nothing else holds them back. A longer schedule only has idle periods more.
func (p *Problem) Span() int64 { return p.Footprint.Span }
