//go:build !purego

package sgs

import (
	"unsafe"

	"golang.org/x/sys/cpu"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
)

var hasVectors = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

var closeness = profile.Closeness //nolint:unused // the assembly reads it

// A plane holds four resources. Its block is four vectors, each a byte a period.
const (
	planeResources   = 4
	vectorBlockBytes = planeResources * blockPeriods
)

// vector is the AVX2 scheme. It tests 64 periods at once and always loads and stores
// whole aligned vectors, so that the processor can forward one task's stores to the next.
type vector struct {
	table[uint8]
	kernel kernel
}

// kernel is what the assembly reads and writes.
type kernel struct {
	tasks         []vectorTask // by variant
	variants      []int32      // the problem's
	ends          []int32      // the start and the finish of each task placed, if there are modes
	arcs          []vectorArc
	demands       []vectorDemand
	free          []uint8
	now           int32
	horizon       int32
	firstJunction int32
	dirty         span
	hasModes      bool
	probing       bool // the first task only finds its start
}

type vectorArc struct{ end, gap int32 }

// vectorTask fills one cache line. Its first predecessors are padded to a fixed
// number, which spares most tasks an unpredictable loop.
type vectorTask struct {
	preds                  [4]vectorArc
	release, duration      int32
	arcsFrom, arcsTo       int32 // byte offsets of further predecessors
	demandsFrom, demandsTo int32 // byte offsets; never empty
	// shifts reduce a mask of free periods to the starts of long enough runs.
	shifts [8]uint8
}

// vectorDemand is a task's demand on one plane, each amount in all four bytes of a word.
type vectorDemand struct {
	plane int32
	units [planeResources]uint32
}

type vectorLevel struct {
	coarse    uint64 // read, not written
	nearLow   int64
	low, high int32
}

//go:noescape
func placeVectors(k *kernel, order []int32, delays, notBefore, starts *int32) bool

//go:noescape
func measureVectors(top, free *uint8, periods int, levels *[planeResources]vectorLevel)

func newVector(p *problem.Problem) Scheme {
	v := &vector{}
	v.allocate(p, (len(p.Resources)+planeResources-1)/planeResources, vectorBlockBytes)
	v.put = func(cells []uint8, r int, period int32, amount int64) {
		block := r/planeResources*v.planeCells + int(period/blockPeriods)*vectorBlockBytes
		cells[block+r%planeResources*blockPeriods+int(period%blockPeriods)] = uint8(amount)
	}
	v.kernel = kernel{
		tasks: make([]vectorTask, p.VariantCount()), variants: p.Variants, hasModes: p.HasModes(), ends: make([]int32, 2*len(p.Tasks)),
		free: v.free, now: p.Now, firstJunction: p.FirstJunction, horizon: v.horizon,
	}
	for task := range int32(len(p.Tasks)) {
		for variant := range p.EachMode(task) {
			v.kernel.tasks[variant] = v.pack(task)
		}
	}
	return v
}

func (v *vector) pack(task int32) vectorTask {
	const never = -1 << 30
	k, t, p := &v.kernel, &v.problem.Tasks[task], v.problem.Rigid()
	packed := vectorTask{release: t.Release, duration: p.Duration(task)}
	for i := range packed.preds {
		packed.preds[i].gap = never
	}
	var preds []vectorArc
	for _, arc := range v.problem.Preds[task] {
		fromFinish, toFinish, lag := p.Link(arc)
		preds = append(preds, vectorArc{arc.Task<<oneIf(p.HasModes()) + oneIf(fromFinish), lag - oneIf(toFinish)*packed.duration})
	}
	packed.arcsFrom = bytesOf(k.arcs)
	k.arcs = append(k.arcs, preds[copy(packed.preds[:], preds):]...)
	packed.arcsTo = bytesOf(k.arcs)

	packed.demandsFrom = bytesOf(k.demands)
	k.demands = append(k.demands, vectorDemand{})
	for i, d := range t.Demands {
		plane := d.Resource / planeResources * int32(v.planeCells)
		if i > 0 && k.demands[len(k.demands)-1].plane != plane {
			k.demands = append(k.demands, vectorDemand{})
		}
		last := &k.demands[len(k.demands)-1]
		last.plane, last.units[d.Resource%planeResources] = plane, uint32(d.Units)*0x01010101
	}
	packed.demandsTo = bytesOf(k.demands)

	for i, run := 0, int32(1); run < min(packed.duration, 2*blockPeriods); i++ {
		shift := min(run, packed.duration-run)
		packed.shifts[i], run = uint8(shift), run+shift
	}
	if packed.duration > 2*blockPeriods { // no run within one mask is long enough
		packed.shifts[5] = 63
	}
	return packed
}

func oneIf(condition bool) int32 {
	if condition {
		return 1
	}
	return 0
}

func bytesOf[T any](items []T) int32 {
	var item T
	return int32(len(items)) * int32(unsafe.Sizeof(item))
}

func (v *vector) Place(order, delays, notBefore, starts []int32) bool {
	if len(order) == 0 {
		return true
	}
	// The assembly checks each task against this length, and no slice's.
	last := len(v.kernel.variants) - 1
	_, _, _ = delays[last], notBefore[last], starts[last]
	v.kernel.dirty = v.dirty
	fits := placeVectors(&v.kernel, order, &delays[0], &notBefore[0], &starts[0])
	v.dirty = v.kernel.dirty
	return fits
}

func (v *vector) Probe(task int32, notBefore, starts []int32) int32 {
	return v.probe(v, &v.kernel.probing, task, notBefore, starts)
}

func (v *vector) Levels(makespan int32, levels []profile.Level) {
	periods := int(min(makespan-v.problem.Now, v.horizon))
	if periods <= 0 {
		clear(levels)
		return
	}
	var measured [planeResources]vectorLevel
	for r := range levels {
		if r%planeResources == 0 {
			plane := r / planeResources * v.planeCells
			for i := r; i < min(len(levels), r+planeResources); i++ {
				measured[i-r].coarse = uint64(v.problem.Resources[i].Coarse)
			}
			measureVectors(&v.top[plane], &v.free[plane], periods, &measured)
		}
		m := measured[r%planeResources]
		levels[r] = profile.Level{Low: int64(m.low), High: int64(m.high), NearLow: m.nearLow}
	}
}
