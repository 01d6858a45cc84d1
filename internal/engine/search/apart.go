package search

import (
	"cmp"
	"context"
	"maps"
	"slices"
	"sync"
	"time"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search/space"
	"evenkeel/internal/engine/search/tuned"
	"evenkeel/internal/engine/sgs"
	"evenkeel/internal/engine/stop"
)

// A child of a large portfolio gains in some subprojects and loses in others, so breeding barely advances.
// Where they share little, each is first searched alone, and their plans together seed the search of the whole.
const (
	leastTasksApart = 500
	apartShare      = 0.6 // of the limit
)

// looselyTied returns the subprojects that have free tasks, if they are many and no shared resource is far busier than their own.
func looselyTied(p *problem.Problem) []string {
	if len(p.Free) < leastTasksApart || len(p.Model.Summaries) == 0 {
		return nil
	}
	tasks, users := map[string]bool{}, make([]map[string]bool, len(p.Resources))
	for _, task := range p.Free {
		if task >= p.FirstJunction {
			continue
		}
		for mode := range p.Model.Tasks[task].EachMode() {
			tasks[mode.Subproject] = true
			for _, d := range mode.Demands {
				if users[d.Resource] == nil {
					users[d.Resource] = map[string]bool{}
				}
				users[d.Resource][mode.Subproject] = true
			}
		}
	}
	busiest := map[bool]float64{} // by whether the resource is shared
	for r, resource := range p.Resources {
		shared := len(users[r]) > 1
		busiest[shared] = max(busiest[shared], resource.Load/float64(max(1, resource.MaxCeiling)))
	}
	if len(tasks) < 3 || busiest[true] > 2*busiest[false] {
		return nil
	}
	return slices.Sorted(maps.Keys(tasks))
}

// searchApart returns seeds for the whole, and what they cost in schedules of the whole.
func searchApart(ctx context.Context, r Request, subprojects []string) (seeds []sgs.Genes, schedules int64) {
	parts, placements := make([]*Population, len(subprojects)), make([]int64, len(subprojects))
	threads := min(r.Threads, len(subprojects))
	deadline := time.Now().Add(time.Duration(apartShare * float64(time.Until(r.Limit.Deadline))))
	var workers sync.WaitGroup
	failures := make([]any, threads)
	for thread := range threads {
		workers.Go(func() {
			defer func() { failures[thread] = recover() }()
			for i := thread; i < len(subprojects); i += threads {
				limit := stop.Limit{Deadline: r.Limit.Deadline, Schedules: int64(apartShare * float64(r.Limit.Schedules))}
				if left := (len(subprojects) - i + threads - 1) / threads; limit.Schedules == 0 {
					limit.Deadline = time.Now().Add(time.Until(deadline) / time.Duration(left))
				}
				parts[i], placements[i] = searchAlone(ctx, r, subprojects[i], limit)
			}
		})
	}
	workers.Wait()
	if failure := cmp.Or(failures...); failure != nil {
		panic(failure)
	}
	for _, placed := range placements {
		schedules += placed
	}
	return joined(parts).repair(r.Problem), min(schedules/int64(len(r.Problem.Free)), cmp.Or(int64(apartShare*float64(r.Limit.Schedules)), schedules))
}

// searchAlone returns a subproject's least late plan, its compromise and its shortest plan.
func searchAlone(ctx context.Context, r Request, subproject string, limit stop.Limit) (_ *Population, placements int64) {
	p := problem.Compile(r.Problem.Model.Alone(subproject))
	preference := p.Preference(r.Options)
	found := tuned.Search(ctx, p, tuned.Config{Preference: preference, Seed: r.Options.Seed, Limit: limit, Cores: r.Cores, Threads: 1, Without: r.Without})
	best := func(objective int) *space.Individual {
		return slices.MinFunc(found.Front, func(a, b *space.Individual) int {
			return cmp.Or(cmp.Compare(a.Objectives[objective], b.Objectives[objective]), pareto.Compare(a.Objectives, b.Objectives))
		})
	}
	pop := newPopulation(p)
	for _, plan := range []*space.Individual{best(pareto.Tardiness), found.Front[preference.Choose(space.ObjectivesOf(found.Front)).Compromise], best(pareto.Makespan)} {
		pop.add(p, plan.Starts, plan.Genes())
	}
	return pop, found.Schedules * int64(len(p.Free))
}

// joined lays populations of equally many members side by side. A resource that several have gets no ceiling.
func joined(parts []*Population) *Population {
	whole := &Population{members: make([]member, parts[0].Len())}
	users := map[string]int{}
	for _, part := range parts {
		whole.tasks, whole.resources = append(whole.tasks, part.tasks...), append(whole.resources, part.resources...)
		whole.modes = append(append(whole.modes, part.modes...), make([][]string, len(part.tasks)-len(part.modes))...)
		for _, id := range part.resources {
			users[id]++
		}
		for i, m := range part.members {
			w := &whole.members[i]
			w.starts, w.delays, w.ceilings = append(w.starts, m.starts...), append(w.delays, m.delays...), append(w.ceilings, m.ceilings...)
			w.modes = append(append(w.modes, m.modes...), make([]problem.Mode, len(part.tasks)-len(m.modes))...)
		}
	}
	for r, id := range whole.resources {
		for i := 0; i < len(whole.members) && users[id] > 1; i++ {
			whole.members[i].ceilings[r] = 0
		}
	}
	return whole
}
