package explain

import (
	"math"
	"slices"
	"sort"

	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/profile"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// load is one resource's use from now on. Its last level never ends.
type load []level

// level holds from a period until the next level. Amounts are in the resource's units.
type level struct {
	from          int32
	freedBy       int32 // the task that gives most of the resource back at from, or nobody
	use, capacity int64
}

const nobody = -1

// change is a task taking a resource, or with negative units giving it back.
type change struct {
	time, task int32
	units      int64
}

func measureLoads(p *problem.Problem, starts []int32) []load {
	counts := make([]int, len(p.Resources))
	edges := make([]uint64, 0, 2*len(starts)) // the time, then the task, to sort as numbers
	for task, start := range starts {
		if demands := p.Tasks[task].Demands; start != problem.Blocked && len(demands) > 0 {
			edges = append(edges, uint64(max(start, p.Now))<<32|uint64(task), uint64(p.Finish(int32(task), start))<<32|uint64(task))
			for _, d := range demands {
				counts[d.Resource] += 2
			}
		}
	}
	slices.Sort(edges)
	changes := make([][]change, len(p.Resources))
	for r, count := range counts {
		changes[r] = make([]change, 0, count)
	}
	for _, edge := range edges {
		time, task := int32(edge>>32), int32(edge)
		for _, d := range p.Tasks[task].Demands {
			if time == p.Finish(task, starts[task]) {
				d.Units = -d.Units
			}
			changes[d.Resource] = append(changes[d.Resource], change{time, task, d.Units})
		}
	}
	loads := make([]load, len(p.Resources))
	for r := range loads {
		loads[r] = merge(p.Resources[r].Steps, changes[r])
	}
	return loads
}

// merge lays a resource's changes of use over its steps of capacity.
func merge(steps []profile.Step, changes []change) load {
	var levels load
	var current level
	for len(steps) > 0 || len(changes) > 0 {
		current.from, current.freedBy = math.MaxInt32, nobody
		if len(changes) > 0 {
			current.from = changes[0].time
		}
		if len(steps) > 0 && steps[0].From <= current.from {
			current.from, current.capacity, steps = steps[0].From, steps[0].Capacity, steps[1:]
		}
		for freed := int64(0); len(changes) > 0 && changes[0].time == current.from; changes = changes[1:] {
			if current.use += changes[0].units; -changes[0].units > freed {
				current.freedBy, freed = changes[0].task, -changes[0].units
			}
		}
		levels = append(levels, current)
	}
	return levels
}

// at returns the level that holds a period, which is not before now.
func (l load) at(period int32) level {
	return l[sort.Search(len(l), func(i int) bool { return l[i].from > period })-1]
}

// Use returns a resource's peak and mean use from now to the makespan, to thousandths.
func (s *Schedule) Use(resource int) plan.Resource {
	periods := s.makespan - s.problem.Now
	if periods <= 0 {
		return plan.Resource{}
	}
	var peak int64
	var work float64
	levels := s.loads[resource]
	for i, level := range levels[:len(levels)-1] { // nothing runs in the last
		peak = max(peak, level.use)
		work += float64(level.use) * float64(levels[i+1].from-level.from)
	}
	unit := float64(s.problem.Resources[resource].Unit)
	return plan.Resource{
		Peak: float64(peak) * unit / float64(project.One),
		Mean: math.Round(work*unit/float64(periods)) / float64(project.One),
	}
}
