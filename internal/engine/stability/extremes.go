package stability

import (
	"cmp"
	"slices"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
)

// stretch is a range of periods.
type stretch struct{ from, to int32 }

// extremes says where the current schedule uses a resource least and most. Those
// few periods decide the imbalance, and a blind move seldom meets them.
type extremes struct {
	known          bool
	users          []int32 // the free tasks that need the resource, by start
	troughs, peaks []stretch
}

// edge is a change in a resource's use.
type edge struct {
	at    int32
	units int64
}

// anyExtremes picks a resource and returns its extremes, or nil if no free task needs it.
func (s *searcher) anyExtremes() (resource int, _ *extremes) {
	if len(s.extremes) == 0 {
		return 0, nil
	}
	resource = s.rng.IntN(len(s.extremes))
	r := &s.extremes[resource]
	if !r.known {
		r.known, r.users, r.troughs, r.peaks = true, r.users[:0], r.troughs[:0], r.peaks[:0]
		r.trace(s.edgesOf(resource), s.current.levels[resource], s.current.makespan())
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

// edgesOf also lists the resource's users.
func (s *searcher) edgesOf(resource int) []edge {
	r, edges, used := &s.extremes[resource], s.edges[:0], int64(0)
	for _, step := range s.Problem.Resources[resource].Steps {
		edges, used = append(edges, edge{step.From, step.Used - used}), step.Used
	}
	for _, task := range s.current.Order {
		t, start := &s.Problem.Tasks[task], s.current.Starts[task]
		for _, d := range t.Demands {
			if int(d.Resource) == resource && start != problem.Blocked {
				r.users, edges = append(r.users, task), append(edges, edge{start, d.Units}, edge{s.Problem.Finish(task, start), -d.Units})
			}
		}
	}
	slices.SortFunc(edges, func(a, b edge) int { return cmp.Compare(a.at, b.at) })
	s.edges = append(edges, edge{at: s.current.makespan()})
	return s.edges
}

func (r *extremes) trace(edges []edge, level profile.Level, end int32) {
	var use int64
	for i, e := range edges[:len(edges)-1] {
		use += e.units
		if here := (stretch{e.at, min(end, edges[i+1].at)}); here.from < here.to && use == level.Low {
			r.troughs = append(r.troughs, here)
		} else if here.from < here.to && use == level.High {
			r.peaks = append(r.peaks, here)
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
