package sgs

import (
	"math"
	"slices"

	"evenkeel/internal/engine/problem"
)

// blockPeriods is the granularity at which a table is copied: one AVX2 vector of bytes.
const blockPeriods = 32

// span is a range of periods, counted from now.
type span struct{ from, to int32 }

var noSpan = span{from: math.MaxInt32}

func (s span) with(other span) span { return span{min(s.from, other.from), max(s.to, other.to)} }

// table stores what is free in each period for the packed schemes. Resources are
// packed into planes, and a plane is a row of blocks of blockPeriods periods.
type table[Cell uint8 | uint64] struct {
	problem *problem.Problem
	prober
	free  []Cell
	saved []Cell // free at the last Mark
	empty []Cell // free with no task placed
	top   []Cell // the use is top - free
	// dirty is where free differs from saved, and marked where saved differs from empty.
	dirty, marked span
	ceilings      []int64
	horizon       int32 // no task ends later; two spare blocks follow for reads ahead
	blockCells    int
	planeCells    int
	// put adds a resource's amount in one period to cells.
	put func(cells []Cell, resource int, period int32, amount int64)
}

func (t *table[Cell]) allocate(p *problem.Problem, planes, blockCells int) {
	t.problem, t.horizon, t.blockCells = p, int32(p.Footprint.Horizon), blockCells
	t.planeCells = (int(t.horizon)/blockPeriods + 3) * blockCells
	size := planes * t.planeCells
	// Allocations this large are aligned, which keeps vectors within cache lines.
	all := make([]Cell, max(4*size, 1024))
	t.free, t.saved, t.empty, t.top = all[:size], all[size:2*size], all[2*size:3*size], all[3*size:4*size]
}

func (t *table[Cell]) Reset(ceilings []int64) {
	if !slices.Equal(t.ceilings, ceilings) {
		t.ceilings = append(t.ceilings[:0], ceilings...)
		t.fill()
		copy(t.saved, t.empty)
		copy(t.free, t.empty)
	} else {
		t.copy(t.saved, t.empty, t.marked)
		t.copy(t.free, t.empty, t.marked.with(t.dirty))
	}
	t.dirty, t.marked = noSpan, noSpan
}

// fill writes top and empty period by period until the steps are steady, then repeats the last block.
func (t *table[Cell]) fill() {
	p := t.problem
	blocks := (int(p.Footprint.SteadyAfter)+blockPeriods-1)/blockPeriods + 1
	written := blocks * t.blockCells
	for plane := 0; plane < len(t.top); plane += t.planeCells {
		clear(t.top[plane : plane+written])
		clear(t.empty[plane : plane+written])
	}
	for r := range p.Resources {
		end := int32(blocks * blockPeriods)
		for _, step := range slices.Backward(p.Resources[r].Steps) {
			top := step.Top(t.ceilings[r])
			for period := step.From - p.Now; period < end; period++ {
				t.put(t.top, r, period, top)
				t.put(t.empty, r, period, top-step.Used)
			}
			end = step.From - p.Now
		}
	}
	for plane := 0; plane < len(t.top); plane += t.planeCells {
		repeat(t.top[plane+written-t.blockCells:plane+t.planeCells], t.blockCells)
		repeat(t.empty[plane+written-t.blockCells:plane+t.planeCells], t.blockCells)
	}
}

// repeat fills cells with copies of its first n.
func repeat[Cell any](cells []Cell, n int) {
	for ; n < len(cells); n *= 2 {
		copy(cells[n:], cells[:n])
	}
}

func (t *table[Cell]) Mark() {
	t.copy(t.saved, t.free, t.dirty)
	t.dirty, t.marked = noSpan, t.marked.with(t.dirty)
}

func (t *table[Cell]) Rewind() {
	t.copy(t.free, t.saved, t.dirty)
	t.dirty = noSpan
}

func (t *table[Cell]) copy(to, from []Cell, s span) {
	if s.from >= s.to {
		return
	}
	first, end := int(s.from)/blockPeriods*t.blockCells, (int(s.to-1)/blockPeriods+1)*t.blockCells
	for plane := 0; plane < len(to); plane += t.planeCells {
		copy(to[plane+first:plane+end], from[plane+first:plane+end])
	}
}
