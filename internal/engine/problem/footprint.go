package problem

import "math/bits"

// Footprint is how much room a period-by-period profile of a problem needs.
type Footprint struct {
	SteadyAfter int32 // periods from now until every resource is in its last step
	Span        int64 // see Span
	Horizon     int64 // periods from now that hold any schedule without delays, and some with
	Likely      int64 // ticks from now that a schedule under the lowest ceilings may well take
	Widest      int   // bits of the largest amount, in units
}

func (p *Problem) measure() Footprint {
	var f Footprint
	for i := range p.Resources {
		r := &p.Resources[i]
		f.SteadyAfter = max(f.SteadyAfter, r.Steps[len(r.Steps)-1].From-p.Now)
		f.Widest = max(f.Widest, bits.Len64(uint64(r.MaxCeiling)))
	}
	waits := max(f.SteadyAfter, p.fixed.End-p.Now)
	var work int64
	for _, task := range p.Free {
		var most int64
		for range p.EachMode(task) {
			waits = max(waits, p.Tasks[task].Release-p.Now)
			working := p.Tasks[task].Working
			waits = max(waits, int32(working.Steady())-p.Now)
			longest, lag := int32(working.Longest(int(p.Work(task)))), 0
			for i := 0; i < len(p.Succs[task]) && p.constantGaps; i++ {
				longest = max(longest, p.Succs[task][i].gap)
			}
			for i := 0; i < len(p.Preds[task]) && !p.constantGaps; i++ {
				if l := &p.links[p.Preds[task][i].gap]; l.lag > 0 {
					waits, lag = max(waits, int32(l.calendar.Steady())-p.Now), max(lag, l.calendar.Longest(int(l.lag)))
				}
			}
			most = max(most, int64(longest)+int64(lag))
		}
		work += most
	}
	f.Span = int64(waits) + work
	var total float64
	for _, task := range p.Free {
		total, f.Likely = total+float64(p.Work(task)), max(f.Likely, int64(p.Tasks[task].Head-p.Now))
	}
	for _, r := range p.Resources {
		f.Likely = max(f.Likely, int64(waits)+int64(r.Load/float64(max(1, r.MinCeiling, r.MaxDemand))*float64(work)/max(1, total)))
	}
	f.Horizon = f.Span + work/2 + 64
	return f
}

// Span is the periods from now in which the free tasks could run one after another
// once nothing else holds them back. A longer schedule only has idle periods more.
func (p *Problem) Span() int64 { return p.Footprint.Span }
