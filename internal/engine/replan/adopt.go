package replan

import (
	"evenkeel/internal/format/event"
	"evenkeel/internal/format/plan"
	"evenkeel/internal/format/project"
)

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
	adopted, last := &Adopted{Adopted: plan.Adopted{Version: a.Version, Plan: *a.Plan}}, b.before.Plan
	switch {
	case a.Version > b.before.Version:
		return project.Faultf(project.Invalid, "version: %d has not been published; the last is %d", a.Version, b.before.Version)
	case a.Version == b.before.Version && b.Len() == 0 && last != nil:
		if a, err = event.AdoptionOf(last, *a.Plan); err != nil {
			return err
		}
	case a.Objectives == nil || a.Starts == nil:
		return project.Faultf(project.Stale, "version: the project has moved on since %d; adopt from its latest plan, or send the plan's objectives, starts and modes too", a.Version)
	}
	b.next.Adopted, b.adoption = adopted, &a
	return nil
}
