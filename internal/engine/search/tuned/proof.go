package tuned

import (
	"iter"
	"math"
	"slices"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/schedule"
)

// A proof is tried on problems up to this size. It may take proofSchedules before the
// search counts as stalled, where a schedule is as many steps as there are tasks.
const (
	proofTasks     = 14
	proofPeriods   = 256
	proofSchedules = 400_000
)

// proof enumerates a small problem's schedules period by period, and cuts off every
// beginning that the front already beats. Once it is complete, the front is exact.
type proof struct {
	*terrain
	// resume runs until the worker's job is spent, and reports whether work is left.
	resume   func() (struct{}, bool)
	stop     func()
	pause    func(struct{}) bool
	worker   *worker
	steps    int
	complete bool

	starts, bounds []int32
	unplaced       int
	// use and capacity are by resource and period from now; lows[t] are the lowest uses before t.
	use, capacity, lows [][]int64
}

// newProof returns nil for a problem that is too large, or in which tasks may be blocked.
func newProof(t *terrain) *proof {
	periods := int(t.Span())
	if len(t.Free) > proofTasks || periods > proofPeriods || len(t.Resources) > 32 || t.Scarce || !t.uses(Proof) {
		return nil
	}
	p := &proof{terrain: t, starts: t.NewStarts(), bounds: t.NewStarts(), unplaced: len(t.Free)}
	for _, r := range t.Resources {
		use, capacity := make([]int64, periods+1), make([]int64, periods+1)
		for _, step := range r.Steps {
			for period := int(step.From - t.Now); period <= periods; period++ {
				use[period], capacity[period] = step.Used, step.Capacity
			}
		}
		p.use, p.capacity = append(p.use, use), append(p.capacity, capacity)
	}
	for range periods + 2 {
		p.lows = append(p.lows, slices.Repeat([]int64{math.MaxInt64}, len(t.Resources)))
	}
	p.resume, p.stop = iter.Pull(func(pause func(struct{}) bool) {
		p.pause = pause
		p.complete = p.extend(0, 0)
	})
	return p
}

// prove goes on with the job's proof. A schedule that it cannot use goes to a fresh
// plan: a job that spent nothing would be planned again for ever.
func (w *worker) prove() {
	j := w.job
	j.proof.worker = w
	j.proof.resume()
	j.do, j.over = (*worker).sow, j.over || j.proof.complete
}

// extend tries every way to go on in a period: to start one more task, from the
// given place in Free on, or to start no more. It reports false if the search ended.
func (p *proof) extend(period, from int) bool {
	if p.steps++; p.steps%len(p.Free) == 0 {
		if !p.reserve(1) {
			return false
		}
		p.worker.job.spent++
	}
	if p.hopeless(period) {
		return true
	}
	if p.unplaced == 0 {
		return p.offer()
	}
	for i, task := range p.Free[from:] {
		if p.mayStart(task, period) {
			p.take(task, period, 1)
			going := p.extend(period, from+i+1)
			if p.take(task, period, -1); !going {
				return false
			}
		}
	}
	for r, use := range p.use {
		p.lows[period+1][r] = min(p.lows[period][r], use[period])
	}
	return period+2 >= len(p.lows) || p.extend(period+1, 0)
}

// reserve waits for a job that affords so many schedules.
func (p *proof) reserve(schedules int64) bool {
	for !p.worker.affords(schedules) {
		if !p.pause(struct{}{}) {
			return false
		}
	}
	return true
}

func (p *proof) mayStart(task int32, period int) bool {
	t, start := &p.Tasks[task], p.Now+int32(period)
	if p.starts[task] != schedule.Blocked || start < t.Head || period+int(t.Duration) > len(p.lows)-2 {
		return false
	}
	for _, arc := range p.Preds[task] {
		// Only a lead lets a task start before its predecessor.
		if before := p.starts[arc.Task]; before == schedule.Blocked && arc.Gap >= 0 || before != schedule.Blocked && start < before+arc.Gap {
			return false
		}
	}
	for _, d := range t.Demands {
		for at := period; at < period+int(t.Duration); at++ {
			if p.use[d.Resource][at]+d.Units > p.capacity[d.Resource][at] {
				return false
			}
		}
	}
	return true
}

func (p *proof) take(task int32, period, sign int) {
	t := &p.Tasks[task]
	if p.starts[task], p.unplaced = p.Now+int32(period), p.unplaced-sign; sign < 0 {
		p.starts[task] = schedule.Blocked
	}
	for _, d := range t.Demands {
		for at := period; at < period+int(t.Duration); at++ {
			p.use[d.Resource][at] += int64(sign) * d.Units
		}
	}
}

// hopeless reports whether every way to go on breaks a link or is no better than a known plan.
func (p *proof) hopeless(period int) bool {
	for _, task := range p.Free {
		ready := p.Ready(task, p.bounds)
		if p.bounds[task] = p.starts[task]; p.starts[task] == schedule.Blocked {
			p.bounds[task] = max(ready, p.Tasks[task].Head, p.Now+int32(period))
		} else if p.starts[task] < ready {
			return true
		}
	}
	best := p.Timing(p.bounds)
	best.Objectives[pareto.Makespan] = max(best.Objectives[pareto.Makespan], p.ideal.Objectives[pareto.Makespan])
	if end := min(int(best.Objectives[pareto.Makespan]-int64(p.Now)), len(p.lows)-1); end > 0 {
		for r, use := range p.use {
			high, low := max(p.Resources[r].MinCeiling, slices.Max(use[:end])), p.lows[period][r]
			if p.unplaced == 0 {
				low = slices.Min(use[:end])
			}
			best.Objectives[pareto.Imbalance] += p.Resources[r].Cost * max(0, high-low)
		}
	}
	return p.worker.job.harvest.covers(p.terrain, best)
}

func (p *proof) offer() bool {
	if !p.reserve(2) {
		return false
	}
	w := p.worker
	w.adopt(w.plan, schedule.Genes{Order: p.Free})
	w.hold(w.plan, p.starts)
	return true
}
