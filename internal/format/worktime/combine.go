package worktime

import (
	"iter"
	"slices"
)

// overlaps yields the stretches from a period on in which neither set changes its piece.
func overlaps(a, b *Set, from int) iter.Seq2[Span, [2]*piece] {
	return func(yield func(Span, [2]*piece) bool) {
		x, y := a.all(), b.all()
		for i, j := at(x, from), at(y, from); from < Never; {
			to := min(end(x, i), end(y, j))
			if !yield(Span{from, to}, [2]*piece{&x[i], &y[j]}) {
				return
			}
			if from = to; end(x, i) == to {
				i++
			}
			if end(y, j) == to {
				j++
			}
		}
	}
}

// combine merges two sets. Where both have a pattern, these are weeks from period 0.
// Beside neutral, a cycle stays as it is; the other trivial one absorbs it.
func combine(a, b *Set, neutral *cycle, merge func(x, y []Span) []Span) *Set {
	s, known := &Set{}, map[[2]*cycle]*cycle{}
	for span, pair := range overlaps(a, b, 0) {
		x, y, phase := pair[0].cycle, pair[1].cycle, pair[0].position(span.From)
		switch key := [2]*cycle{x, y}; {
		case x == y || y == neutral || x.length == 1 && x != neutral:
		case x == neutral || y.length == 1:
			x, phase = y, pair[1].position(span.From)
		case known[key] != nil:
			x = known[key]
		default:
			if both := newCycle(Week, merge(x.spans, y.spans)); !both.equal(x) {
				x = both
			}
			known[key] = x
		}
		s.extend(span.From, x, phase)
	}
	return s.orAll()
}

// Union is the time in which either of two calendars works.
func Union(a, b *Set) *Set {
	return combine(a, b, off, func(x, y []Span) []Span { return slices.Concat(x, y) })
}

// Common is the time in which both of two calendars work.
func Common(a, b *Set) *Set {
	return combine(a, b, on, func(x, y []Span) (both []Span) {
		for len(x) > 0 && len(y) > 0 {
			if both = append(both, Span{max(x[0].From, y[0].From), min(x[0].To, y[0].To)}); x[0].To < y[0].To {
				x = x[1:]
			} else {
				y = y[1:]
			}
		}
		return both
	})
}

// Without returns a calendar less some leave, whose spans may overlap.
func (s *Set) Without(leave []Span) *Set {
	if len(leave) == 0 {
		return s
	}
	present := &Set{}
	present.extend(0, on, 0)
	for _, span := range Merge(slices.Clone(leave)) {
		if present.extend(span.From, off, 0); span.To < Never {
			present.extend(span.To, on, 0)
		}
	}
	rest := Common(s, present)
	if rest != nil {
		rest.usual = &Set{pieces: s.Usual().all()}
		if s != nil {
			rest.usual = s.Usual()
		}
	}
	return rest
}

// Usual is the calendar from which Without took leave, or else the set itself.
func (s *Set) Usual() *Set {
	if s == nil || s.usual == nil {
		return s
	}
	return s.usual.orAll()
}

// Along returns a calendar as it looks to a clock that starts at origin and runs only in the time of axis.
func (s *Set) Along(axis *Set, origin int) *Set {
	along, base, known := &Set{}, axis.Before(origin), map[[2]*cycle]*cycle{}
	for span, pair := range overlaps(s, axis, origin) {
		own, ticking := pair[0], pair[1]
		ticks, worked := ticking.countAt(span.To)-ticking.countAt(span.From), own.countAt(span.To)-own.countAt(span.From)
		c, phase := own.cycle, span.From
		switch key := [2]*cycle{own.cycle, ticking.cycle}; {
		case ticks == 0:
			continue
		case worked == 0:
			c = off
		case worked >= ticks:
			c = on
		case ticking.cycle != on:
			if known[key] == nil {
				known[key] = own.mapped(ticking.total, func(x Span) Span { return Span{ticking.before(x.From), ticking.before(x.To)} })
			}
			c, phase = known[key], ticking.before(span.From%Week)
		}
		along.extend(ticking.countAt(span.From)-base, c, phase)
	}
	return along.orAll()
}

// Coarse returns the set in periods so many times as long. The factor divides its Grain.
func (s *Set) Coarse(factor int) *Set {
	if s == nil || factor == 1 {
		return s
	}
	coarse, known := &Set{}, map[*cycle]*cycle{}
	for _, p := range s.pieces {
		if known[p.cycle] == nil {
			known[p.cycle] = p.mapped(p.length/factor, func(x Span) Span { return Span{x.From / factor, x.To / factor} })
		}
		coarse.extend(int(p.from)/factor, known[p.cycle], int(p.phase)/factor)
	}
	return coarse
}

// Mirror returns the set with time running backwards from until. All time beyond period 0 is work.
func (s *Set) Mirror(until int) *Set {
	if s == nil {
		return nil
	}
	mirror, known := &Set{}, map[*cycle]*cycle{}
	for i := at(s.pieces, until-1); i >= 0; i-- {
		p, to := &s.pieces[i], min(until, end(s.pieces, i))
		if known[p.cycle] == nil {
			known[p.cycle] = p.mapped(p.length, func(x Span) Span { return Span{p.length - x.To, p.length - x.From} })
		}
		mirror.extend(until-to, known[p.cycle], p.length-p.position(to)%p.length)
	}
	mirror.extend(until, on, 0)
	return mirror.orAll()
}
