package replan

import (
	"context"

	"evenkeel/internal/engine/pareto"
	"evenkeel/internal/engine/problem"
	"evenkeel/internal/engine/search"
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

// adoption is a plan that is being adopted, spelled out.
type adoption struct {
	event.Adoption
	front []pareto.Vector // that it was chosen from, or nil if the project has moved on
}

// adopt takes in a plan.adopted event.
func (b *Batch) adopt(e event.Event) error {
	a, err := event.ReadAdoption(e.Data)
	if err != nil {
		return err
	}
	if a.Plan == nil {
		b.next.Adopted = nil
		return nil
	}
	var front []pareto.Vector
	switch last := b.before.Plan; {
	case a.Version > b.before.Version:
		return project.Faultf(project.Invalid, "version: %d has not been published; the last is %d", a.Version, b.before.Version)
	case b.before.Last == nil:
		return project.Faultf(project.Stale, "version: the project was closed after %d; adopt from its next plan", a.Version)
	case a.Version == b.before.Version && b.Len() == 0 && last != nil:
		if a, err = event.AdoptionOf(last, *a.Plan); err != nil {
			return err
		}
		for _, member := range last.Front.Plans {
			front = append(front, pareto.VectorOf(member.Objectives))
		}
	case a.Objectives == nil || a.Starts == nil:
		return project.Faultf(project.Stale, "version: the project has moved on since %d; adopt from its latest plan, or send the plan's objectives, starts and modes too", a.Version)
	}
	b.next.Adopted, b.adoption = &Adopted{Adopted: plan.Adopted{Version: a.Version, Plan: *a.Plan}}, &adoption{a, front}
	return nil
}

// inPlaceOf returns the last plan with the adopted starts and modes instead of its own.
func (a *adoption) inPlaceOf(last *earlier, model *project.Model) *earlier {
	guide := *last
	guide.times, guide.modes = make([]int32, len(model.Tasks)), make([]string, len(model.Tasks))
	for task := range model.Tasks {
		start, placed := a.Starts[model.Tasks[task].ID]
		if guide.times[task], guide.modes[task] = int32(start), a.Modes[model.Tasks[task].ID]; !placed {
			guide.times[task] = problem.Blocked
		}
	}
	return &guide
}

// anyQuality is a stability under which only movement counts.
const anyQuality = 1e12

// adopt publishes the adopted plan, repaired if the project has moved on, and finds its place on the front.
func (r *round) adopt(ctx context.Context, found search.Result) choice {
	a, p := r.adopting, r.problem
	wished := pareto.VectorOf(*a.Objectives)
	if a.front != nil {
		r.place(wished, a.front)
		if exact, feasible := r.guide.score(p, r.decoder); feasible {
			chosen := r.keep(exact, found.Front)
			chosen.tasks = r.rightShift(exact)
			return chosen
		}
	}
	chosen := r.stabilise(ctx, found.Front, anyQuality, r.allowance.forStability(found.Schedules))
	// The repair tells how the plan's times have drifted, but may spoil an evenness that was the reason to choose it.
	today := chosen.tasks.Objectives
	today[pareto.Imbalance] = min(today[pareto.Imbalance], wished[pareto.Imbalance])
	r.place(today, problem.ObjectivesOf(chosen.front))
	return chosen
}

func (r *round) place(v pareto.Vector, front []pareto.Vector) {
	r.adopted = &Adopted{r.adopted.Adopted, r.preference.PlaceOf(v, front)}
	r.preference.Adopted = &r.adopted.Place
}
