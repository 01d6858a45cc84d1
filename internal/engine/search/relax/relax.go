// Package relax looks for a plan that is a tick shorter than the best, among schedules that may break links,
// capacities and budgets. An augmented Lagrangian makes what stays broken ever dearer. Where budgets are
// tight, that finds the many changes of mode that must come together, which breeding does not.
package relax

import (
	"math"
	"slices"

	"evenkeel/internal/engine/search/space"
)

// These come from an evolution strategy on MMLIB instances. The result is flat around them.
const (
	// An excess costs its square times a weight: in mean demands, in mean differences of spending, or in fifths of a task.
	resourceWeight, budgetWeight = 4.3, 1.5
	// In each sweep a margin grows by a share of the excess, and fades. Slack lowers it at a share of that rate.
	resourceRate, otherRate = 0.16, 0.3
	fading, slackShare      = 0.993, 0.14
	noise                   = 1.5
	// sweepSchedules is how many schedules take as long as a sweep.
	sweepSchedules = 3
)

// Suits reports whether the method can be used on a problem, and may pay: a move costs a task's length.
func Suits(s *space.Space) bool {
	return len(s.Choosing) > 0 && s.IsRigid() && !s.Scarce && s.TypicalDuration <= 32 && s.Footprint.Likely*int64(len(s.Resources)) <= 1<<18
}

// Run is one such search. It moves from worker to worker with its job.
type Run struct {
	// Origin is the plan to start from, until the run has begun.
	Origin *space.Individual
	// End is the makespan to beat. Hopeless says that the links alone rule that out.
	End      int32
	Hopeless bool
	Sweeps   int

	model
	// costs and tense are room for a move.
	costs []float32
	tense []pull
}

// Continue sweeps until the worker's job is nearly spent or nothing is broken, and then decodes where the run stands.
func (r *Run) Continue(w *space.Worker) {
	const decoding = 3
	if r.Origin != nil {
		r.Hopeless, r.Sweeps = !r.build(w, r.Origin, r.End-1), 0
		r.Origin, r.costs = nil, make([]float32, r.End-w.Now+1)
	}
	for broken := !r.Hopeless; broken && w.Affords(sweepSchedules+decoding); r.Sweeps++ {
		w.Spent += sweepSchedules
		slices.Reverse(r.order)
		for _, id := range r.order {
			r.move(w, &r.tasks[id])
		}
		broken = tighten(r.links, otherRate)+tighten(r.budgets, otherRate)+tighten(r.use, resourceRate) > 0
	}
	if x := w.Trial; !r.Hopeless && w.Affords(1) {
		for _, id := range r.order {
			w.Keys[id], x.Modes[id] = r.tasks[id].start, r.tasks[id].mode.id
		}
		copy(x.Order, w.Free)
		w.SortByKeys(x.Order)
		clear(x.Delays)
		copy(x.Ceilings, w.Open)
		w.KeepBudgets(x)
		w.Decode(x)
		w.Polish(x)
	}
	w.Over = true
}

// tighten moves the margins, and counts the limits that are broken.
func tighten(limits []limit, rate float32) (broken int) {
	for i := range limits {
		l := &limits[i]
		if l.excess > 0 {
			l.margin, broken = l.margin*fading+rate*l.excess, broken+1
		} else if l.margin = l.margin*fading + rate*slackShare*l.excess; l.margin < 1e-6 { // also spares denormal numbers
			l.margin = 0
		}
	}
	return broken
}

// pull is a link's cost as a function of a task's start.
type pull struct{ offset, sign float32 }

// move gives a task its cheapest mode and start, with the others where they are.
func (r *Run) move(w *space.Worker, t *task) {
	r.book(t, -1)
	best, bestStart, least := t.mode, t.start, float32(math.Inf(1))
	for i := range t.modes {
		m := &t.modes[i]
		var cost float32
		for _, s := range m.spends {
			cost += s.weight * r.budgets[s.at].rise(s.size)
		}
		if cost >= least {
			continue
		}
		from, to := r.window(t, m)
		costs := r.costs[:to-from+m.duration+1]
		clear(costs)
		for _, d := range m.demands {
			for tick, l := range r.use[d.at+from : d.at+to+m.duration] {
				costs[tick] += d.weight * l.rise(d.size)
			}
		}
		for _, c := range costs[:m.duration] {
			cost += c
		}
		for start := from; start <= to; start++ {
			if total := cost; total < least {
				for _, p := range r.tense {
					total += r.linkWeight * squared(p.offset+p.sign*float32(start))
				}
				if total < least {
					if total += noise * w.Rand.Float32(); total < least {
						best, bestStart, least = m, start, total
					}
				}
			}
			cost += costs[start-from+m.duration] - costs[start-from]
		}
	}
	t.mode, t.start = best, bestStart
	r.book(t, 1)
}

// window returns the starts that keep a task's links in a mode, and one more on each side. It lists the links that cost anything there.
func (r *Run) window(t *task, m *mode) (from, to int32) {
	low, high, duration := float32(m.first), float32(m.last), float32(m.duration)
	for _, e := range t.links[:t.successors] {
		high = min(high, -r.links[e.link].excess-e.finish*duration)
	}
	for _, e := range t.links[t.successors:] {
		low = max(low, r.links[e.link].excess-e.finish*duration)
	}
	from, to = max(m.first, int32(min(low, high))-1), min(m.last, int32(max(low, high))+1)
	r.tense = r.tense[:0]
	for _, e := range t.links {
		l := r.links[e.link]
		if p := (pull{l.excess + l.margin + e.sign*e.finish*duration, e.sign}); p.offset+max(p.sign*float32(from), p.sign*float32(to)) > 0 {
			r.tense = append(r.tense, p)
		}
	}
	return from, to
}
