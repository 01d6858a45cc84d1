//go:build !purego

package sgs

import (
	"math"
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/worktime"
)

// wordTicks is how many ticks a word of a mask covers. A resource has a byte for each: two AVX2 vectors.
const wordTicks = 64

// masked is the AVX2 scheme for work that pauses. A task's working time is a mask of bits, and
// its resources are tested and taken under that mask. The tables grow with the schedules.
type masked struct {
	problem *problem.Problem
	maskedKernel
	prober
	// The tables hold the resources' bytes for one word side by side, then those for the next.
	saved, empty  []uint8      // use at the last Mark, or nil before the first, and with no task placed
	off           []uint8      // 255 outside the resource's working time
	dirty, marked span         // in words, as in a table
	tasks         []maskedTask // by variant
	finishes      []int32      // of the tasks placed
	masks         map[*worktime.Set]*[]uint64
}

// maskedKernel is what the assembly reads and writes.
type maskedKernel struct {
	use, capacity []uint8
	ceilings      []uint32 // each in all four bytes
	words, stride int
	probing       bool
}

type maskedTask struct {
	mask    *[]uint64
	demands []maskedDemand
}

type maskedDemand struct {
	resource uint32
	units    uint32 // in all four bytes
}

// placeMasked books work at its first fit from a tick on. finish is 0 if the tables end first.
//
//go:noescape
func placeMasked(k *maskedKernel, demands []maskedDemand, mask *uint64, from, work int) (start, finish int)

//go:noescape
func measureMasked(use, off *uint8, stride, ticks int, level *vectorLevel)

const inAllBytes = 0x01010101

func newMasked(p *problem.Problem) Scheme {
	m := &masked{problem: p, tasks: make([]maskedTask, p.VariantCount()), masks: map[*worktime.Set]*[]uint64{}, dirty: noSpan, marked: noSpan}
	m.finishes = make([]int32, len(p.Tasks))
	m.stride, m.ceilings = wordTicks*len(p.Resources), make([]uint32, len(p.Resources))
	for _, task := range p.Free {
		t := &p.Tasks[task]
		for variant := range p.EachMode(task) {
			for _, d := range t.Demands {
				m.tasks[variant].demands = append(m.tasks[variant].demands, maskedDemand{uint32(d.Resource), uint32(d.Units) * inAllBytes})
				if m.masks[t.Working] == nil {
					m.masks[t.Working] = new([]uint64)
				}
			}
			m.tasks[variant].mask = m.masks[t.Working]
		}
	}
	m.grow(1)
	return m
}

// grow makes the tables cover at least so many ticks from now.
func (m *masked) grow(ticks int) {
	p, first := m.problem, m.words
	m.words = max(first+first/2+8, ticks/wordTicks+1)
	now, from, to := int(p.Now), first*wordTicks, m.words*wordTicks
	m.capacity, m.empty = m.widened(m.capacity), m.widened(m.empty)
	for r := range p.Resources {
		end := now + to
		for _, step := range slices.Backward(p.Resources[r].Steps) {
			m.fill(m.capacity, r, max(int(step.From), now+from), end, step.Capacity)
			if step.Used > 0 {
				m.fill(m.empty, r, max(int(step.From), now+from), end, step.Used)
			}
			end = min(end, int(step.From))
		}
	}
	m.use = slices.Concat(m.use, m.empty[len(m.use):])
	if m.saved != nil {
		m.saved = slices.Concat(m.saved, m.empty[len(m.saved):])
	}
	for working, mask := range m.masks {
		*mask = append(*mask, make([]uint64, m.words-first)...)
		for span := range working.Spans(now+from, now+to) {
			for tick, end := span.From-now, span.To-now; tick < end; tick += wordTicks - tick%wordTicks {
				(*mask)[tick/wordTicks] |= (1<<min(end-tick, wordTicks) - 1) << (tick % wordTicks)
			}
		}
	}
}

// widened is a table with room for all words, and no more: in a large project these are most of the memory.
func (m *masked) widened(table []uint8) []uint8 {
	wide := make([]uint8, m.words*m.stride)
	copy(wide, table)
	return wide
}

func (m *masked) fill(table []uint8, resource, from, to int, value int64) {
	for tick := from - int(m.problem.Now); tick < to-int(m.problem.Now); tick++ {
		table[tick/wordTicks*m.stride+resource*wordTicks+tick%wordTicks] = uint8(value)
	}
}

// growOff catches up with the other tables. A backward scheme never needs it.
func (m *masked) growOff() {
	now := int(m.problem.Now)
	from, to := now+len(m.off)/m.stride*wordTicks, now+m.words*wordTicks
	m.off = m.widened(m.off)
	for r := range m.problem.Resources {
		end := from
		for span := range m.problem.Resources[r].Working.Spans(from, to) {
			m.fill(m.off, r, end, span.From, math.MaxUint8)
			end = span.To
		}
		m.fill(m.off, r, end, to, math.MaxUint8)
	}
}

func (m *masked) Reset(ceilings []int64) {
	for r, ceiling := range ceilings {
		m.ceilings[r] = uint32(ceiling) * inAllBytes
	}
	m.copy(m.saved, m.empty, m.marked)
	m.copy(m.use, m.empty, m.marked.with(m.dirty))
	m.dirty, m.marked = noSpan, noSpan
}

func (m *masked) Mark() {
	if m.saved == nil {
		m.saved = slices.Clone(m.empty)
	}
	m.copy(m.saved, m.use, m.dirty)
	m.dirty, m.marked = noSpan, m.marked.with(m.dirty)
}

func (m *masked) Rewind() {
	if m.saved == nil {
		m.copy(m.use, m.empty, m.dirty)
	} else {
		m.copy(m.use, m.saved, m.dirty)
	}
	m.dirty = noSpan
}

func (m *masked) copy(to, from []uint8, words span) {
	if words.from < words.to {
		copy(to[int(words.from)*m.stride:], from[int(words.from)*m.stride:int(words.to)*m.stride])
	}
}

func (m *masked) Place(order, delays, notBefore, starts []int32) bool {
	p := m.problem
	for _, task := range order {
		ready, t := p.ReadyAfter(task, starts, m.finishes), &m.tasks[p.Variants[task]]
		if ready == problem.Blocked { // by a delay to the end of time
			return false
		}
		if task < p.FirstJunction {
			ready = max(ready+delays[task], notBefore[task])
		}
		if int64(ready-p.Now) > p.Footprint.Horizon {
			return false
		}
		if t.demands == nil {
			starts[task] = int32(p.Tasks[task].Working.First(int(ready)))
			m.finishes[task] = p.Finish(task, starts[task])
			continue
		}
		for from := int(ready - p.Now); ; m.grow(from) {
			if start, finish := placeMasked(&m.maskedKernel, t.demands, &(*t.mask)[0], from, int(p.Work(task))); finish > 0 {
				starts[task], m.dirty = int32(start)+p.Now, m.dirty.with(span{int32(start / wordTicks), int32((finish-1)/wordTicks + 1)})
				m.finishes[task] = int32(finish) + p.Now
				break
			}
		}
	}
	return true
}

func (m *masked) Probe(task int32, notBefore, starts []int32) int32 {
	return m.probe(m, &m.probing, task, notBefore, starts)
}

func (m *masked) Levels(makespan int32, levels []profile.Level) {
	ticks := int(makespan - m.problem.Now)
	if clear(levels); ticks <= 0 {
		return
	}
	if ticks > m.words*wordTicks {
		m.grow(ticks)
	}
	if len(m.off) < len(m.use) {
		m.growOff()
	}
	for r := range levels {
		resource := &m.problem.Resources[r]
		measured := vectorLevel{coarse: uint64(resource.Coarse)}
		measureMasked(&m.use[r*wordTicks], &m.off[r*wordTicks], m.stride, ticks, &measured)
		if levels[r].High = int64(measured.high); measured.nearLow > 0 { // else it has no working time
			levels[r].Low, levels[r].NearLow = int64(measured.low), measured.nearLow
		}
	}
}
