package draft

import (
	"maps"
	"slices"
)

// Stored is the schedule as the planning tool left it.
type Stored struct {
	Finish Time
	writer *writer
}

// Overload is a resource's worst excess over the capacity that the file gives it.
type Overload struct {
	ID, Name      string
	Use, Capacity float64
	Raised        bool // by the import
}

func (w *writer) stored() *Stored {
	s := &Stored{writer: w}
	for _, t := range w.Tasks {
		if !t.Summary && !t.LevelOfEffort {
			s.Finish = max(s.Finish, t.Finish)
		}
	}
	if s.Finish == 0 {
		return nil
	}
	return s
}

// Overloads lists the resources that the unfinished work overloads at its stored dates.
func (s *Stored) Overloads() (overloads []Overload) {
	const rounding = 1e-6
	w := s.writer
	for _, r := range w.order {
		changes := map[int]float64{}
		for _, u := range w.uses[r] {
			if t := u.task; t.Open() && t.Start != 0 {
				for span := range u.working.Spans(w.period(max(t.Start, t.Resume, w.Now)), w.period(t.Finish)) {
					changes[span.From] += u.units
					changes[span.To] -= u.units
				}
			}
		}
		for _, level := range r.Levels {
			changes[w.period(level.From)] += 0
		}
		_, raised := w.raised(r)
		worst, use := Overload{ID: r.ID, Name: r.Name, Raised: raised}, 0.0
		for _, period := range slices.Sorted(maps.Keys(changes)) {
			use += changes[period]
			if capacity := r.Levels[levelAt(r.Levels, w.instant(period))].Units; use-capacity > worst.Use-worst.Capacity+rounding {
				worst.Use, worst.Capacity = thousandths(use), thousandths(capacity)
			}
		}
		if worst.Use > worst.Capacity {
			overloads = append(overloads, worst)
		}
	}
	return overloads
}
