// Package worktime counts work on endless sets of periods. A set is a few stretches,
// each with a pattern that repeats, so its cost follows its exceptions and not its length.
package worktime

import (
	"iter"
	"sort"
)

// Never is later than any period. It is the answer where a set has too little work.
const Never = 1 << 30

// Span is the periods from From up to To.
type Span struct{ From, To int }

// Set is working time from period 0 on. It is immutable, and nil is all time.
// Periods before 0 all count as work, so that estimates may run into the past.
type Set struct {
	pieces []piece // the first is from 0, and the last never ends
	usual  *Set    // without leave; nil if there is none
	// counts and ends hold Before and Reach for small arguments, if the set is Tabled.
	counts, ends []int32
}

// piece follows one cycle until the next piece.
type piece struct {
	*cycle
	from, count int32 // count is the work before from
	// phase is the position in the cycle at from, and skipped the cycle's work before it.
	phase, skipped int32
}

func (p *piece) position(t int) int { return int(p.phase) + t - int(p.from) }

func (p *piece) countAt(t int) int { return int(p.count) + p.before(p.position(t)) - int(p.skipped) }

// extend lets a cycle follow from a period on, which is not before the last piece.
func (s *Set) extend(from int, c *cycle, phase int) {
	phase %= c.length
	next := piece{cycle: c, from: int32(from), phase: int32(phase), skipped: int32(c.before(phase))}
	if last := len(s.pieces) - 1; last >= 0 && s.pieces[last].from == next.from {
		s.pieces = s.pieces[:last]
	}
	if len(s.pieces) > 0 {
		last := &s.pieces[len(s.pieces)-1]
		if last.equal(c) && last.position(from)%c.length == phase {
			return
		}
		next.count = int32(last.countAt(from))
	}
	s.pieces = append(s.pieces, next)
}

// orAll returns nil for a set that is all time.
func (s *Set) orAll() *Set {
	if len(s.pieces) == 1 && s.pieces[0].cycle == on {
		return nil
	}
	return s
}

var always = []piece{{cycle: on}}

func (s *Set) all() []piece {
	if s == nil {
		return always
	}
	return s.pieces
}

// end is where piece i of a list ends.
func end(pieces []piece, i int) int {
	if i+1 == len(pieces) {
		return Never
	}
	return int(pieces[i+1].from)
}

func at(pieces []piece, t int) int {
	return sort.Search(len(pieces), func(i int) bool { return int(pieces[i].from) > t }) - 1
}

func (s *Set) Before(t int) int {
	if s != nil && uint(t) < uint(len(s.counts)) {
		return int(s.counts[t])
	}
	return s.before(t)
}

func (s *Set) before(t int) int {
	if s == nil || t <= 0 {
		return t
	}
	return s.pieces[at(s.pieces, t)].countAt(t)
}

// Reach is the earliest time with so many working periods before it, or Never.
func (s *Set) Reach(work int) int {
	if s != nil && uint(work) < uint(len(s.ends)) {
		return int(s.ends[work])
	}
	return s.reach(work)
}

func (s *Set) reach(work int) int {
	if s == nil || work <= 0 {
		return min(work, Never)
	}
	p := &s.pieces[sort.Search(len(s.pieces), func(i int) bool { return int(s.pieces[i].count) >= work })-1]
	if p.cycle == off {
		return Never
	}
	return min(int(p.from)+p.reach(work-int(p.count)+int(p.skipped))-int(p.phase), Never)
}

// Period is the working period that has so many before it, or Never.
func (s *Set) Period(before int) int {
	if reached := s.Reach(before + 1); reached < Never {
		return reached - 1
	}
	return Never
}

// First is the first working period at or after t, or Never.
func (s *Set) First(t int) int {
	if reached, tabled := s.lookUp(t, 1); tabled {
		return reached - 1
	}
	return s.Period(s.Before(t))
}

// lookUp answers Finish from the tables, if they reach that far.
func (s *Set) lookUp(start, work int) (finish int, tabled bool) {
	if s != nil && uint(start) < uint(len(s.counts)) {
		if work += int(s.counts[start]); work < len(s.ends) {
			return int(s.ends[work]), true
		}
	}
	return 0, false
}

// Finish is when work that begins at start is done, or Never.
func (s *Set) Finish(start, work int) int {
	if work == 0 {
		return start
	}
	if finish, tabled := s.lookUp(start, work); tabled {
		return finish
	}
	return s.Reach(s.Before(start) + work)
}

// Start is the latest start of work that is done by finish. It may be below 0.
func (s *Set) Start(finish, work int) int {
	if work == 0 {
		return finish
	}
	return s.Period(s.Before(finish) - work)
}

// Count is the working periods in [from, to).
func (s *Set) Count(from, to int) int { return s.Before(to) - s.Before(from) }

// Spans yields the unbroken stretches of work in [from, to), in order. from is not below 0.
func (s *Set) Spans(from, to int) iter.Seq[Span] {
	return func(yield func(Span) bool) {
		pieces, pending := s.all(), Span{from, from}
		add := func(span Span) bool {
			if span.From >= span.To {
				return true
			}
			if span.From > pending.To {
				if pending.From < pending.To && !yield(pending) {
					return false
				}
				pending.From = span.From
			}
			pending.To = span.To
			return true
		}
		for i := at(pieces, from); i < len(pieces) && int(pieces[i].from) < to; i++ {
			p := &pieces[i]
			first, last := max(from, int(p.from)), min(to, end(pieces, i))
			if p.cycle == on && !add(Span{first, last}) {
				return
			}
			for round := first - p.position(first)%p.length; p.length > 1 && round < last; round += p.length {
				for _, span := range p.spans {
					if !add(Span{max(first, round+span.From), min(last, round+span.To)}) {
						return
					}
				}
			}
		}
		if pending.From < pending.To {
			yield(pending)
		}
	}
}

// Tabled returns the set with tables that answer at once for times before horizon.
func (s *Set) Tabled(horizon int) *Set {
	if s == nil {
		return nil
	}
	t := &Set{pieces: s.pieces, counts: make([]int32, horizon+1), ends: make([]int32, 1, s.Before(horizon)+1)}
	for span := range s.Spans(0, horizon) {
		for period := span.From; period < span.To; period++ {
			t.counts[period+1], t.ends = 1, append(t.ends, int32(period+1))
		}
	}
	for i := range horizon {
		t.counts[i+1] += t.counts[i]
	}
	return t
}
