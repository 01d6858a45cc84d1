package stability

import (
	"cmp"
	"math"
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
)

// extremes says where the current schedule uses a resource least and most. Those
// few periods decide the imbalance, and a blind move seldom meets them.
type extremes struct {
	known          bool
	users          []int32 // the free tasks that need the resource, by start
	troughs, peaks []profile.Span
}

// anyExtremes picks a resource and returns its extremes, or nil if no free task needs it.
func (s *searcher) anyExtremes() (resource int, _ *extremes) {
	if len(s.extremes) == 0 {
		return 0, nil
	}
	resource = s.rng.IntN(len(s.extremes))
	r := &s.extremes[resource]
	if !r.known {
		s.findExtremes(resource, r)
	}
	if len(r.users) == 0 {
		return 0, nil
	}
	return resource, r
}

func (s *searcher) forgetExtremes() {
	for r := range s.extremes {
		s.extremes[r].known = false
	}
}

func (s *searcher) findExtremes(resource int, r *extremes) {
	p, c := s.Problem, s.current
	r.known, r.users, r.troughs, r.peaks = true, r.users[:0], r.troughs[:0], r.peaks[:0]
	s.timeline = s.timeline.Reset(p.Resources[resource].Steps, math.MaxInt64)
	for _, task := range c.Order {
		if units, start := p.Tasks[task].Units(int32(resource)), c.Starts[task]; units > 0 && start != problem.Blocked {
			r.users, s.timeline = append(r.users, task), s.timeline.TakeIn(p.Tasks[task].Working, start, p.Finish(task, start), units)
		}
	}
	for span, use := range s.timeline.Uses(c.End) {
		switch {
		case p.Resources[resource].Working.Count(int(span.From), int(span.To)) == 0 && use < c.levels[resource].High:
		case use == c.levels[resource].Low:
			r.troughs = append(r.troughs, span)
		case use == c.levels[resource].High:
			r.peaks = append(r.peaks, span)
		}
	}
}

// userNear returns one of the users that start around a period.
func (s *searcher) userNear(r *extremes, period int32) int32 {
	at, _ := slices.BinarySearchFunc(r.users, period, func(task, period int32) int { return cmp.Compare(s.current.Starts[task], period) })
	reach := 2 << s.rng.IntN(3)
	from, to := max(0, at-reach-1), min(len(r.users), at+reach)
	return r.users[from+s.rng.IntN(to-from)]
}
