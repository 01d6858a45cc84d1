package sgs

import (
	"math/bits"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
)

// packed is the portable packed scheme. Resources share 64-bit words, each in a
// field with a guard bit on top, so one subtraction tests them all: a guard
// survives exactly when its resource has enough.
type packed struct {
	table[uint64]
	probing bool
	fields  []field
	demands [][]packedDemand // by variant
}

type field struct {
	plane int // offset of the resource's plane
	shift uint
	mask  uint64
}

type packedDemand struct {
	plane         int
	units, guards uint64
}

func newPacked(p *problem.Problem) *packed {
	w := &packed{fields: make([]field, len(p.Resources)), demands: make([][]packedDemand, p.VariantCount())}
	plane, used := 0, uint(0)
	for r := range p.Resources {
		width := uint(bits.Len64(uint64(p.Resources[r].MaxCeiling)))
		if used+width+1 > 64 {
			plane, used = plane+1, 0
		}
		w.fields[r] = field{plane, used, 1<<width - 1}
		used += width + 1
	}
	w.allocate(p, plane+1, blockPeriods)
	for r := range w.fields {
		w.fields[r].plane *= w.planeCells
	}
	w.put = func(cells []uint64, r int, period int32, amount int64) {
		cells[w.fields[r].plane+int(period)] |= uint64(amount) << w.fields[r].shift
	}
	for _, task := range p.Free {
		for variant := range p.EachMode(task) {
			w.demands[variant] = w.pack(p.Tasks[task].Demands)
		}
	}
	return w
}

func (w *packed) pack(demands []problem.Demand) (packed []packedDemand) {
	for _, d := range demands {
		f := w.fields[d.Resource]
		if len(packed) == 0 || packed[len(packed)-1].plane != f.plane {
			packed = append(packed, packedDemand{plane: f.plane})
		}
		last := &packed[len(packed)-1]
		last.units |= uint64(d.Units) << f.shift
		last.guards |= (f.mask + 1) << f.shift
	}
	return packed
}

func (w *packed) Probe(task int32, notBefore, starts []int32) int32 {
	return w.probe(w, &w.probing, task, notBefore, starts)
}

func (w *packed) Place(order, delays, notBefore, starts []int32) bool {
	p := w.problem.Rigid()
	for _, task := range order {
		ready := p.Tasks[task].Release
		if p.HasModes() {
			ready = p.Ready(task, starts)
		} else {
			for _, arc := range p.Preds[task] {
				ready = max(ready, starts[arc.Task]+p.Gap(arc))
			}
		}
		if task < p.FirstJunction {
			ready = max(ready+delays[task], notBefore[task])
		}
		start, duration := int(ready-p.Now), int(p.Duration(task))
		demands := w.demands[p.Variants[task]]
		for i, agreed := 0, 0; agreed < len(demands); agreed++ {
			d := &demands[i]
			if pushed := d.earliest(w.free[d.plane:d.plane+int(w.horizon)], start, duration); pushed != start {
				start, agreed = pushed, 0
			}
			if i++; i == len(demands) {
				i = 0
			}
		}
		if start+duration > int(w.horizon) {
			return false
		}
		if starts[task] = int32(start) + p.Now; w.probing {
			break
		}
		for _, d := range demands {
			cells := w.free[d.plane+start : d.plane+start+duration]
			for i := range cells {
				cells[i] -= d.units
			}
		}
		w.dirty = w.dirty.with(span{int32(start), int32(start + duration)})
	}
	return true
}

// earliest tests each window from its end, so a conflict skips the whole window before it.
func (d *packedDemand) earliest(free []uint64, start, duration int) int {
	bias, guards := d.guards-d.units, d.guards
	for tested := start; start+duration <= len(free); {
		period := start + duration - 1
		for period >= tested && (free[period]+bias)&guards == guards {
			period--
		}
		if period < tested {
			break
		}
		start, tested = period+1, start+duration
	}
	return start
}

func (w *packed) Levels(makespan int32, levels []profile.Level) {
	periods := int(makespan - w.problem.Now)
	if periods <= 0 {
		clear(levels)
		return
	}
	for r, f := range w.fields {
		top, free := w.top[f.plane:f.plane+periods], w.free[f.plane:f.plane+periods]
		mask := f.mask << f.shift
		low, high := mask, uint64(0)
		for i := range top {
			use := (top[i] - free[i]) & mask
			low, high = min(low, use), max(high, use)
		}
		level, resource := profile.Level{Low: int64(low >> f.shift), High: int64(high >> f.shift)}, &w.problem.Resources[r]
		for i := range top {
			use := int64((top[i] - free[i]) & mask >> (f.shift & 63))
			level.NearLow += profile.Near(use-level.Low, resource.Coarse)
		}
		levels[r] = level
	}
}
