package verify

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"evenkeel/internal/format/project"
)

// usage walks a schedule from edge to edge, so its cost follows the tasks and
// windows, never the number of periods.
type usage struct {
	model   *project.Model
	steps   []capacityStep // in order of time
	edges   []edge
	sorted  []edge
	places  []int // for sorting by counting
	meters  []meter
	touched []int // the resources that changed at the time in hand
}

// meter follows one resource through the walk.
type meter struct {
	use, capacity   project.Amount
	lowest, highest project.Amount
	freeUsers       int
	// held has been the use since the last reading.
	held    project.Amount
	since   int
	touched bool
}

// edge packs a time, the index of a task or window, and whether it starts or
// finishes then, so that edges sort as numbers.
type edge uint64

func newEdge(time, index, starts int) edge { return edge(time)<<32 | edge(index)<<1 | edge(starts) }
func (e edge) time() int                   { return int(e >> 32) }
func (e edge) index() int                  { return int(uint32(e) >> 1) }
func (e edge) sign() int                   { return 2*int(e&1) - 1 }

func newUsage(model *project.Model) *usage {
	u := &usage{model: model, meters: make([]meter, len(model.Resources))}
	for r := range model.Resources {
		u.steps = append(u.steps, capacitySteps(r, &model.Resources[r])...)
	}
	slices.SortStableFunc(u.steps, func(a, b capacityStep) int { return cmp.Compare(a.time, b.time) })
	return u
}

// imbalance sums the weighted ranges of use over [now, makespan). It fails where
// a free task shares a period that is over capacity.
func (u *usage) imbalance(spans []span, roles []role, makespan int) (int64, error) {
	if makespan <= u.model.Now {
		return 0, nil
	}
	u.reset(spans, roles, makespan)
	edges, steps := u.edges, u.steps
	for time := u.model.Now; time < makespan; {
		for ; len(edges) > 0 && edges[0].time() <= time; edges = edges[1:] {
			u.cross(edges[0], !roles[edges[0].index()].fixed)
		}
		for ; len(steps) > 0 && steps[0].time <= time; steps = steps[1:] {
			u.touch(steps[0].resource).capacity = steps[0].capacity
		}
		if err := u.read(time); err != nil {
			return 0, err
		}
		time = makespan
		if len(edges) > 0 {
			time = min(time, edges[0].time())
		}
		if len(steps) > 0 {
			time = min(time, steps[0].time)
		}
	}
	var sum int64
	for r := range u.meters {
		meter := &u.meters[r]
		if u.record(r, makespan); meter.lowest == math.MaxInt64 { // it has no working time
			meter.lowest = 0
		}
		sum += int64(u.model.Resources[r].Weight) * int64(meter.highest-meter.lowest)
	}
	return sum, nil
}

func (u *usage) reset(spans []span, roles []role, makespan int) {
	u.edges, u.touched = u.edges[:0], u.touched[:0]
	for task, span := range spans {
		start, source := max(span.start, u.model.Now, roles[task].idleUntil), &u.model.Tasks[task]
		if start >= span.finish || len(source.Demands) == 0 {
			continue
		}
		for worked := range source.Working.Spans(start, span.finish) {
			u.edges = append(u.edges, newEdge(worked.From, task, 1), newEdge(worked.To, task, 0))
		}
	}
	u.sortEdges(makespan)
	for r := range u.meters {
		u.meters[r] = meter{capacity: u.model.Resources[r].Capacity, lowest: math.MaxInt64, since: u.model.Now}
		u.touch(r)
	}
}

// sortEdges orders the edges by time. Comparing them would be half the cost of a
// check, so they are counted into place when the periods are few.
func (u *usage) sortEdges(makespan int) {
	now := u.model.Now
	periods := makespan - now + 1
	if periods > 8*len(u.edges) {
		slices.Sort(u.edges)
		return
	}
	u.places = slices.Grow(u.places[:0], periods+1)[:periods+1]
	clear(u.places)
	for _, e := range u.edges {
		u.places[e.time()-now+1]++
	}
	for period := range periods {
		u.places[period+1] += u.places[period]
	}
	u.sorted = append(u.sorted[:0], u.edges...)
	for _, e := range u.edges {
		u.sorted[u.places[e.time()-now]] = e
		u.places[e.time()-now]++
	}
	u.edges, u.sorted = u.sorted, u.edges
}

func (u *usage) cross(e edge, free bool) {
	for _, demand := range u.model.Tasks[e.index()].Demands {
		meter := u.touch(demand.Resource)
		meter.use += project.Amount(e.sign()) * demand.Amount
		if free {
			meter.freeUsers += e.sign()
		}
	}
}

func (u *usage) touch(resource int) *meter {
	meter := &u.meters[resource]
	if !meter.touched {
		meter.touched = true
		u.touched = append(u.touched, resource)
	}
	return meter
}

func (u *usage) read(time int) error {
	for _, r := range u.touched {
		meter := &u.meters[r]
		if meter.use > meter.capacity && meter.freeUsers > 0 {
			return fmt.Errorf("resource %q is over its capacity in period %d", u.model.Resources[r].ID, time)
		}
		u.record(r, time)
		meter.held, meter.since, meter.touched = meter.use, time, false
	}
	u.touched = u.touched[:0]
	return nil
}

// record takes in the use that a resource has had until a time. The lowest counts only in its working time.
func (u *usage) record(resource, until int) {
	meter := &u.meters[resource]
	if meter.highest = max(meter.highest, meter.held); meter.held < meter.lowest && worked(u.model.Resources[resource].Working, meter.since, until, 1) > 0 {
		meter.lowest = meter.held
	}
}
