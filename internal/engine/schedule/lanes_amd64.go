//go:build !purego

package schedule

import (
	"unsafe"

	"golang.org/x/sys/cpu"
)

var hasLanes = cpu.X86.HasAVX2 && cpu.X86.HasBMI1 && cpu.X86.HasBMI2

// A plane holds four resources. Its block is four vectors, each a byte a period.
const (
	planeResources = 4
	laneBlockBytes = planeResources * blockPeriods
)

// lanes is the AVX2 profile. It tests 64 periods at once and always loads and stores
// whole aligned vectors, so that the processor can forward one task's stores to the next.
type lanes struct {
	table[uint8]
	kernel kernel
}

// kernel is what the assembly reads and writes.
type kernel struct {
	tasks   []laneTask
	arcs    []Arc
	demands []laneDemand
	free    []uint8
	now     int32
	horizon int32
	dirty   span
}

// laneTask fills one cache line. Its first predecessors are padded to a fixed
// number, which spares most tasks an unpredictable loop.
type laneTask struct {
	preds                  [4]Arc
	release, duration      int32
	arcsFrom, arcsTo       int32 // byte offsets of further predecessors
	demandsFrom, demandsTo int32 // byte offsets; never empty
	// shifts reduce a mask of free periods to the starts of long enough runs.
	shifts [8]uint8
}

// laneDemand is a task's demand on one plane, each amount in all four bytes of a word.
type laneDemand struct {
	plane int32
	units [planeResources]uint32
}

type laneLevel struct {
	coarse    uint64 // read, not written
	nearLow   int64
	low, high int32
}

//go:noescape
func placeLanes(k *kernel, order []int32, lags, notBefore, starts *int32) bool

//go:noescape
func measureLanes(top, free *uint8, periods int, levels *[planeResources]laneLevel)

func newLanes(p *Problem) Profile {
	l := &lanes{}
	l.allocate(p, (len(p.Resources)+planeResources-1)/planeResources, laneBlockBytes)
	l.put = func(cells []uint8, r int, period int32, amount int64) {
		block := r/planeResources*l.planeCells + int(period/blockPeriods)*laneBlockBytes
		cells[block+r%planeResources*blockPeriods+int(period%blockPeriods)] = uint8(amount)
	}
	l.kernel = kernel{tasks: make([]laneTask, len(p.Tasks)), free: l.free, now: p.Now, horizon: l.horizon}
	for task := range p.Tasks {
		l.kernel.tasks[task] = l.pack(int32(task))
	}
	return l
}

func (l *lanes) pack(task int32) laneTask {
	const never = -1 << 30
	k, t := &l.kernel, &l.problem.Tasks[task]
	packed := laneTask{release: t.Release, duration: t.Duration}
	for i := range packed.preds {
		packed.preds[i].Gap = never
	}
	preds := l.problem.Preds[task]
	packed.arcsFrom = bytesOf(k.arcs)
	k.arcs = append(k.arcs, preds[copy(packed.preds[:], preds):]...)
	packed.arcsTo = bytesOf(k.arcs)

	packed.demandsFrom = bytesOf(k.demands)
	k.demands = append(k.demands, laneDemand{})
	for i, d := range t.Demands {
		plane := d.Resource / planeResources * int32(l.planeCells)
		if i > 0 && k.demands[len(k.demands)-1].plane != plane {
			k.demands = append(k.demands, laneDemand{})
		}
		last := &k.demands[len(k.demands)-1]
		last.plane, last.units[d.Resource%planeResources] = plane, uint32(d.Units)*0x01010101
	}
	packed.demandsTo = bytesOf(k.demands)

	for i, run := 0, int32(1); run < min(t.Duration, 2*blockPeriods); i++ {
		shift := min(run, t.Duration-run)
		packed.shifts[i], run = uint8(shift), run+shift
	}
	if t.Duration > 2*blockPeriods { // no run within one mask is long enough
		packed.shifts[5] = 63
	}
	return packed
}

func bytesOf[T any](items []T) int32 {
	var item T
	return int32(len(items)) * int32(unsafe.Sizeof(item))
}

func (l *lanes) Place(order, lags, notBefore, starts []int32) bool {
	if len(order) == 0 {
		return true
	}
	// The assembly checks each task against this length, and no slice's.
	last := len(l.kernel.tasks) - 1
	_, _, _ = lags[last], notBefore[last], starts[last]
	l.kernel.dirty = l.dirty
	fits := placeLanes(&l.kernel, order, &lags[0], &notBefore[0], &starts[0])
	l.dirty = l.kernel.dirty
	return fits
}

func (l *lanes) Levels(makespan int32, levels []Level) {
	periods := int(min(makespan-l.problem.Now, l.horizon))
	if periods <= 0 {
		clear(levels)
		return
	}
	var measured [planeResources]laneLevel
	for r := range levels {
		if r%planeResources == 0 {
			plane := r / planeResources * l.planeCells
			for i := r; i < min(len(levels), r+planeResources); i++ {
				measured[i-r].coarse = uint64(l.problem.Resources[i].Coarse)
			}
			measureLanes(&l.top[plane], &l.free[plane], periods, &measured)
		}
		m := measured[r%planeResources]
		levels[r] = Level{int64(m.low), int64(m.high), m.nearLow}
	}
}
